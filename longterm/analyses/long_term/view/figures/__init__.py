"""The figures of a long-term analysis."""
