"""A structure whose every answer has a closed form."""

import numpy as np
from scipy import integrate, optimize, stats

from environment.diagnostics import Diagnostic
from environment.errors import InputError
from longterm.study.structure import ResponseKeys, Structure
from response.validity import Validity
from tests.studies import NORTH_SEA

Y90 = -np.log(-np.log(0.9))
HS = stats.weibull_min(1.255, loc=0.5026, scale=1.9536)


class KnownValidity(Validity):
    def check_value(self, name, value):
        return [Diagnostic("too-large", "far too large.")] * (value > 100)


class KnownKeys(ResponseKeys):
    """load = (|offset| + Hs (1 + scatter × a Gumbel variate)) / wall, and gap = 10 − load."""

    offset: float = 0.0
    wall: float = 1.0
    scatter: float = 0.1
    paint: str = "grey"
    rivets: int = 1
    run_hours: float | None = None

    def build(self, context):
        if self.wall <= 0:
            raise InputError("the wall has no steel.")
        return Structure(
            model=self,
            units={"load": "N"},
            minima=frozenset({"gap"}),
            run_hours=self.run_hours,
            checks={"burst": 0.5 / self.wall},
            warnings=(Diagnostic("wet-paint", "wet paint."),) * (self.paint == "wet"),
            validity=KnownValidity(),
        )

    def simulate(self, states, seeds, finished):
        distinct, places = np.unique(seeds, return_inverse=True)
        variates = np.array([np.random.default_rng(seed).gumbel() for seed in distinct.tolist()])[places]
        load = (abs(self.offset) + states.hs * (1 + self.scatter * variates)) / self.wall
        finished(np.arange(len(states.hs)), {})
        return {"load": load, "gap": 10 - load}


def known(seed=1, **keys):
    return {"environment": NORTH_SEA, "response": {"kind": "known", **keys}, "analysis": {"seed": seed}}


def function(maximum, **keys):
    return {"environment": NORTH_SEA, "response": {"kind": "python", "function": maximum, **keys}}


def period(hs):
    """Of Tp given Hs at `NORTH_SEA`."""
    return stats.lognorm(np.sqrt(0.005 + 0.137 * np.exp(-0.454 * hs)), scale=np.exp(1.557 + 0.403 * hs**0.408))


def share(allowed_given_hs):
    hs = np.linspace(HS.ppf(1e-9), 16, 4001)
    return integrate.trapezoid(allowed_given_hs(hs), HS.cdf(hs))


def root(excess, low=0.6, high=15):
    return optimize.brentq(excess, low, high)


def result(row, response, statistic):
    (found,) = (each for each in row["results"] if (each["response"], each["statistic"]) == (response, statistic))
    return found
