"""`longterm run` and `longterm plan`: design values at annual exceedance probabilities."""
