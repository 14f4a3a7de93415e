"""`longterm pipe`: a cross-section under given loads."""
