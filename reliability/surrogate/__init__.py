"""Smooth short-term distributions over (Hs, Tp), fitted to all of a simulator's runs together."""
