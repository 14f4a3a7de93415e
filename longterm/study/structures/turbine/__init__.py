"""The keys of a floating turbine."""
