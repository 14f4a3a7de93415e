"""Joint models of the sea state, and their marginal and conditional distributions."""
