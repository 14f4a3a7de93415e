"""`longterm compare`: a measured series against a calculated one."""
