"""Keeps each finished run in the output folder, and knows when it may be used again."""

FILE_NAME = "runs.sqlite"
