"""Responses whose distribution in a sea state has a closed form."""
