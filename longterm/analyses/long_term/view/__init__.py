"""A long-term result as a reader sees it."""
