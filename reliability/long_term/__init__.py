"""The long-term distribution of a response, and its uncertainty."""
