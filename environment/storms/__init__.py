"""Storms in a record."""
