"""The views of a wave climate."""
