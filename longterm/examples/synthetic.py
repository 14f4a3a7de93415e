"""The made-up wave record of the hindcast example."""

import numpy as np
from scipy.signal import lfilter

from environment.common.arrays import Array
from environment.models.conditionals import LognormalPeriod
from environment.models.joint import JointModel
from environment.models.marginals import Weibull

MODEL = JointModel(
    hs=Weibull(scale=2.0, shape=1.35, location=0.4),
    period=LognormalPeriod(kind="tp", log_mean=(1.8, 0.28, 0.5), log_spread=(0.005, 0.09, 0.35)),
)


def persistent_normal(count: int, correlation: float, rng: np.random.Generator) -> Array:
    """Standard normal values, each correlated with the one before."""
    gain = np.sqrt(1 - correlation**2)
    return lfilter([gain], [1, -correlation], rng.standard_normal(count), zi=[correlation * rng.standard_normal()])[0]


def synthetic_hindcast(*, seed: int = 1) -> str:
    """Fifteen years of 3-hour sea states from `MODEL`, with storms that last and rougher winters."""
    time = np.arange("2001-01-01T00", "2016-01-01T00", 3, dtype="datetime64[h]")
    rng = np.random.default_rng(seed)
    winter = np.cos(2 * np.pi * np.arange(len(time)) / 2922)
    hs, tp = MODEL.from_normal(
        0.4 * winter + np.sqrt(1 - 0.4**2 / 2) * persistent_normal(len(time), 0.9, rng),
        persistent_normal(len(time), 0.8, rng),
    )
    rows = (f"{when}:00,{height:.2f},{period:.2f}\n" for when, height, period in zip(time, hs, tp, strict=True))
    header = "# Synthetic: made by Longterm from a known model. No real site; not for design.\ntime,hs,tp\n"
    return header + "".join(rows)
