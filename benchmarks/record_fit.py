"""The error of the fitted 100-year Hs, and how often its interval holds, on synthetic 30-year records.

python benchmarks/record_fit.py [RECORDS]
"""

import sys

import numpy as np
from joblib import Parallel, delayed

from environment.fit.joint import fit_joint
from environment.fit.parts import Part
from environment.fit.sample import record_sample
from environment.io.records import Record
from environment.models.marginals import ExponentiatedWeibull, LoNoWe
from environment.probability import Level
from longterm.examples.synthetic import MODEL, persistent_normal

RECORDS, STATES = int(sys.argv[1]) if len(sys.argv) > 1 else 200, 30 * 2922
CORRELATION = 0.95
FAMILIES = {
    "Weibull": MODEL.hs.from_normal,
    "LoNoWe": LoNoWe(log_mean=0.77, log_sd=0.6565, threshold=2.9, scale=2.691, shape=1.503).from_normal,
    "exponentiated Weibull": ExponentiatedWeibull(scale=0.207, shape=0.684, exponent=7.79).from_normal,
    "lognormal": lambda u: np.exp(0.3 + 0.45 * u),
}
INDEX = np.array([Level.from_return_period(years).reliability_index(2922) for years in (100, 1)])


def trial(hs_at, seed):
    """The fitted Hs, the interval's ends and the LoNoWe fit's Hs, over the true Hs; at 100 years and at 1."""
    rng = np.random.default_rng(seed)
    hs = hs_at(persistent_normal(STATES, CORRELATION, rng))
    period = MODEL.period.from_normal(persistent_normal(STATES, 0.8, rng), hs)
    labels = {"hs_column": "hs", "period_column": "tp", "files": ("",), "diagnostics": (), "dropped": {}}
    record = Record(time=None, hs=hs, period=period, period_kind="tp", rows=STATES, step_hours=3, **labels)
    sample = record_sample(record, Part(), 3.0)
    fit, plain = fit_joint(sample), fit_joint(sample, hs="lonowe", resamples=0)
    interval = np.quantile([model.marginal_hs(INDEX) for model in fit.resamples], [0.025, 0.975], axis=0)
    return np.vstack([fit.model.marginal_hs(INDEX), interval, plain.model.marginal_hs(INDEX)]) / hs_at(INDEX)


print(f"{RECORDS} records of 3-hour states for each family, each state correlated {CORRELATION} with the last; percent")
print(
    f"{'true family':24}{'bias':>7}{'+-':>5}{'rms':>7}{'held':>7}{'median width':>14}{'held at 1 year':>16}",
    " lonowe rms",
)
for number, (name, hs_at) in enumerate(FAMILIES.items(), 11):
    trials = Parallel(-1)(delayed(trial)(hs_at, [number, index]) for index in range(RECORDS))
    value, low, high, plain = 100 * (np.moveaxis(trials, 0, -1) - 1)
    held, errors = 100 * np.mean((low < 0) & (high > 0), axis=1), value[0]
    print(
        f"{name:24}{errors.mean():7.1f}{errors.std() / np.sqrt(RECORDS):5.1f}{np.sqrt(np.mean(errors**2)):7.1f}"
        f"{held[0]:7.1f}{np.median(high[0] - low[0]):14.0f}{held[1]:16.1f}{np.sqrt(np.mean(plain[0] ** 2)):12.1f}",
        flush=True,
    )
