"""Fetch public wave records into a folder that is also their cache."""
