"""A flexible riser: a line of any shape in its plane, whose layers stick and slip as it bends."""
