"""The files and packages that a user's code reads."""
