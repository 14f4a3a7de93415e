"""Design codes for steel risers."""
