"""The keys of a flexible riser."""
