"""`longterm fatigue`: from a study to its yearly damage and its life."""
