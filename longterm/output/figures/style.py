"""The colours and line styles of all plots."""

from typing import Any

# Okabe and Ito (2008): told apart with any common colour blindness.
BLUE, ORANGE, GREEN, RED, PURPLE, SKY = "#0072B2", "#E69F00", "#009E73", "#D55E00", "#CC79A7", "#56B4E9"
COLOURS = (BLUE, RED, GREEN, ORANGE, PURPLE, SKY)
DASHES = ("-", "--", "-.", ":")  # so that lines differ in more than colour
BAND: dict[str, Any] = {"color": BLUE, "alpha": 0.18, "lw": 0}
STAR: dict[str, Any] = {"markersize": 14, "mec": "white"}
STILL_WATER: dict[str, Any] = {"color": "grey", "linewidth": 0.8, "linestyle": ":", "label": "Still water"}
