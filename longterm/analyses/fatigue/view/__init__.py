"""The views of a fatigue analysis."""
