"""The keys of a top-tensioned riser."""
