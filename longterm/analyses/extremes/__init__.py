"""`longterm gumbel`, `extremes` and `seeds`: the extreme in one sea state."""
