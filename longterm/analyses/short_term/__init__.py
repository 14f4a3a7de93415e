"""`longterm inspect` and `longterm simulate`: a structure at rest, or in one sea state."""
