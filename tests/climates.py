"""Made-up records with a known truth."""

import numpy as np

from environment.fit.joint import fit_joint
from environment.fit.parts import Part
from environment.fit.sample import record_sample
from environment.io.records import Record
from longterm.examples.synthetic import MODEL, persistent_normal

YEAR = 2922


def sampled(years, *, seed=0, correlation=0.0, model=MODEL.from_normal):
    rng, count = np.random.default_rng(seed), int(years * YEAR)
    hs, period = model(persistent_normal(count, correlation, rng), rng.standard_normal(count))
    time = np.datetime64("1990-01-01T00:00:00") + np.arange(count) * np.timedelta64(3, "h")
    names = {"hs_column": "hs", "period_column": "tp", "files": ("made.csv",), "diagnostics": ()}
    return Record(time=time, hs=hs, period=period, period_kind="tp", rows=count, dropped={}, step_hours=3.0, **names)


def fitted(record, *, resamples=0, **options):
    return fit_joint(record_sample(record, Part(), 3.0), resamples=resamples, **options)


def swell_and_wind_sea(u1, u2):
    """A quarter of the periods are a swell, 80% longer than the wind sea and well apart from it."""
    hs = MODEL.hs.from_normal(u1)
    return hs, 4.5 * np.sqrt(hs + 0.5) * np.exp(0.07 * u2 + 0.3 * (1 + np.tanh(8 * (u2 - 0.67))))
