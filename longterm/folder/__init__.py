"""The output folder: which files are Longterm's, and how they are replaced."""
