"""The [response] tables of the built-in responses."""
