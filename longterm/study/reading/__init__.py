"""Reads TOML, and checks tables of keys."""
