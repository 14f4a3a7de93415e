"""Mooring lines without inertia or drag: springs and elastic catenaries."""
