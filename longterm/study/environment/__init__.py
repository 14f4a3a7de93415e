"""The [environment] table."""
