"""Simplified methods: the contour method and its corrections, the design storm and the design wave."""
