"""How often a sweep's intervals hold the truth, on simulators whose maxima are exactly Gumbel.

python benchmarks/sweep_intervals.py [TRIALS]
"""

import sys

import numpy as np
from scipy import optimize, stats

from environment.climate import Climate
from environment.spectra.shapes import Jonswap
from longterm.study.environment.keys import EnvironmentKeys
from reliability.estimate import Estimate
from reliability.extremes.common_seeds import Statistic
from reliability.extremes.gumbel import reduced_variate
from reliability.operability.limit_grid import Limit, Survey
from reliability.operability.operating import operating

SITE = {
    "hs": {"scale": 2.2178, "shape": 1.2423},
    "period": {"kind": "tp", "log_mean": [1.8868, 0.2587, 0.5], "log_variance": [0.005, 0.12, 0.2675]},
}
STATISTIC, Y90, SEEDS, LIMIT = Statistic(fraction=0.9), float(reduced_variate(0.9)), 32, 8.0


def location(hs, tp):
    """With a resonance at 9 s."""
    return hs**1.2 * (0.6 + np.exp(-((np.log(tp / 9) / 0.25) ** 2)))


def gumbel_pairs(common, own, correlation):
    return stats.gumbel_r.ppf(stats.norm.cdf(correlation**0.5 * common + (1 - correlation) ** 0.5 * own))


def true_envelope(climate):
    def worst(hs):
        u1 = optimize.brentq(lambda u: climate.joint.marginal_hs(u) - hs, -5, 6)
        states = climate.sea_states(u1, np.linspace(-1.96, 1.96, 400))
        return location(states.hs, states.tp).max() * (1 + 0.08 * Y90) - LIMIT

    u1, u2 = np.meshgrid(np.arange(-5, 5, 0.005), np.arange(-5, 5, 0.05))
    states = climate.sea_states(u1, u2)
    allowed = location(states.hs, states.tp) * (1 + 0.08 * Y90) <= LIMIT
    return optimize.brentq(worst, 0.5, 15), np.average(allowed, weights=stats.norm.pdf(u1) * stats.norm.pdf(u2))


def envelope(climate, correlation, rng):
    common = rng.normal(size=SEEDS)

    def simulate(states, seeds):
        return {
            "x": location(states.hs, states.tp)
            * (1 + 0.08 * gumbel_pairs(common[seeds], rng.normal(size=len(states.hs)), correlation))
        }

    survey = Survey(
        climate=climate, simulate=simulate, limits=[Limit("x", LIMIT)], statistic=STATISTIC, seeds=np.arange(SEEDS)
    )
    return operating(climate, survey.grid(17.0), 0.95)


def change(correlation, rng):
    before, after = gumbel_pairs(rng.normal(size=SEEDS), rng.normal(size=(2, SEEDS)), correlation)
    return STATISTIC.change(before, 1.2 * after)


def report(name: str, found: list[Estimate], truth: float) -> None:
    values, ends = np.array([each.value for each in found]), np.array([each.interval for each in found])
    held = np.mean((ends[:, 0] <= truth) & (truth <= ends[:, 1]))
    print(f"  {name}: held {held:.1%}, bias {values.mean() / truth - 1:+.1%}, sd {values.std() / truth:.1%}")


def main(trials: int) -> None:
    joint, rng = EnvironmentKeys.model_validate(SITE).build_joint(), np.random.default_rng(1)
    climate = Climate(joint=joint, spectrum=Jonswap(None), states_per_year=2920)
    hs, share = true_envelope(climate)
    for correlation in (1.0, 0.5):
        print(f"Runs on one seed have a correlation of {correlation:g}")
        report("Change in the 90% value", [change(correlation, rng) for _ in range(10 * trials)], 0.2 * Y90)
        found = [envelope(climate, correlation, rng) for _ in range(trials)]
        report("Limiting Hs", [each.hs for each in found], hs)
        report("Share of time", [each.share for each in found], share)


if __name__ == "__main__":
    main(int(sys.argv[1]) if len(sys.argv) > 1 else 200)
