"""The [analysis] table."""
