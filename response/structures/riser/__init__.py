"""A planar top-tensioned riser."""
