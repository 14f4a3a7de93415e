"""Wave spectra, their moments and their periods."""
