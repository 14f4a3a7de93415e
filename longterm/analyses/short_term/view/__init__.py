"""The views of a structure at rest, and in one sea state or wave."""
