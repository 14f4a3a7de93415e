"""The names and units of a spar's responses and series."""

import numpy as np

UNITS = {"surge": "m", "heave": "m", "pitch_deg": "deg", "line_tension": "N"}
MOTIONS = ("surge", "heave", "pitch_deg")
PER_MOTION = np.array([1, 1, 180 / np.pi])  # from SI to those units


def line_name(position: int) -> str:
    return f"line_tension_{position + 1}"
