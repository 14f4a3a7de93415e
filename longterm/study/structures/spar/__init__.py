"""The keys of a spar."""
