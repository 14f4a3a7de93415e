"""A column that stands on the seabed."""
