"""A user's program as a simulator."""
