"""Runs made by a simulator outside Longterm."""
