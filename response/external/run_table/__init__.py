"""A table of runs that the user makes."""
