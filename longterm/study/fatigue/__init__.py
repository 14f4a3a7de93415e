"""The [fatigue] table."""
