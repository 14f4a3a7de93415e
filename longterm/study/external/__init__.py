"""The [response] tables of a user's own simulators."""
