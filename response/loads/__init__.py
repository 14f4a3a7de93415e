"""Loads on a structure from the water and from its mooring."""
