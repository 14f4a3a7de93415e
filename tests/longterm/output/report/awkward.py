"""A study whose words a page, a plot, a terminal, a spreadsheet or a file system would each like to act on."""

import numpy as np

from longterm.examples.synthetic import MODEL

FORMULA, MARKUP, UNIT = "=1+1", "<script>$x^$[bold]/CON:", "@<b>$"
FUNCTION = f"""
import numpy as np
from part import SIZE

def history(hs, tp, seed):
    size = hs * (1 + 0.1 * np.random.default_rng(seed).gumbel())
    time = np.linspace(0, 10800, 5)
    return time, {{{FORMULA!r}: SIZE * size * time / 10800, {MARKUP!r}: 40 - size * time / 10800}}
"""
STUDY = f"""
title = "</title><script>alert(1)</script>"
[environment]
records = "site.csv"
[response]
kind = "python"
series = "model.py:history"
minima = "{MARKUP}"
units = {{ "{FORMULA}" = "N m", "{MARKUP}" = "{UNIT}" }}
[analysis]
q = 1e-2
max_runs = 120
form = false
design_storm = false
"""


def write_study(folder):
    """The record holds Tz, so that plots over Tp differ from those of the contours."""
    hs, tp = MODEL.from_normal(*np.random.default_rng(1).standard_normal((2, 3 * 2920)))
    times = np.datetime64("2001-01-01T00:00") + np.arange(len(hs)) * np.timedelta64(3, "h")
    rows = (f"{time},{height:.3f},{0.78 * period:.3f}" for time, height, period in zip(times, hs, tp, strict=True))
    files = {"site.csv": "\n".join(["time,hs,tz", *rows]), "model.py": FUNCTION, "part.py": "SIZE = 1e8\n"}
    for name, text in (files | {"study.toml": STUDY}).items():
        (folder / name).write_text(text, encoding="utf-8")
    return folder / "study.toml"
