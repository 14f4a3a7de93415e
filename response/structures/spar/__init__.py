"""A moored spar in surge, heave and pitch."""
