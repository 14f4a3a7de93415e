"""Makes runs on the workers of a dask scheduler. Only `connection` imports dask, and only when it connects."""
