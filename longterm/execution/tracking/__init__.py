"""Tracks the inputs of a set of runs, so that none is reused after a change."""
