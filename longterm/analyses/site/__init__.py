"""`longterm records` and `longterm contour`: a site's wave climate."""
