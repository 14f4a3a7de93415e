"""Constants, in SI."""

GRAVITY = 9.81
WATER_DENSITY = 1025.0
HOURS_PER_YEAR = 365.25 * 24
GOLDEN = (5**0.5 - 1) / 2  # its multiples, modulo 1, fill an interval evenly
