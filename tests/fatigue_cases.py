"""Damage rates whose long-term sum is known, and a campaign on them that makes no series."""

import io

import numpy as np
from scipy import stats

from environment.climate import Climate
from longterm.study.environment.keys import EnvironmentKeys
from reliability.fatigue.campaign import plan_by_survey
from reliability.fatigue.counting import Count
from reliability.fatigue.states import states_of_model
from reliability.fatigue.summation import sum_damage
from reliability.fatigue.tally import Tally
from tests.studies import NORTH_SEA

HS = stats.weibull_min(1.255, loc=0.5026, scale=1.9536)
RATES = {
    "Hs^3": lambda hs, tp: hs**3 / tp,
    "Hs^10": lambda hs, tp: hs**10 / tp,
    "resonance at 8 s": lambda hs, tp: hs**5 / (1 + ((tp - 8) / 0.5) ** 2) ** 2.5,
    "resonance at 22 s": lambda hs, tp: hs**5 * (1 + 3000 * np.exp(-(((tp - 22) / 1.5) ** 2))),
}


def north_sea(max_hs=None, step=0.05):
    keys = EnvironmentKeys.model_validate(NORTH_SEA)
    climate = Climate(joint=keys.build_joint(), spectrum=keys.build_spectrum(), states_per_year=1)
    return states_of_model(climate, max_hs, step)


def long_term_mean(rate, max_hs=40.0, hs_points=800, tp_points=500):
    """At `NORTH_SEA`, by a plain sum over Hs and ln Tp with SciPy's distributions."""
    edges, u = np.linspace(0.5026, max_hs, hs_points + 1), np.linspace(-6, 6, tp_points)
    hs = (edges[1:] + edges[:-1])[:, None] / 2
    tp = np.exp(1.557 + 0.403 * hs**0.408 + np.sqrt(0.005 + 0.137 * np.exp(-0.454 * hs)) * u)
    return -np.diff(HS.sf(edges)) @ rate(hs, tp) @ stats.norm.pdf(u) * (u[1] - u[0])


def campaign(states, rate, *, runs, seed, scatter=0.3, places=1):
    """Each run's damage at each place is the rate times a lognormal factor of mean 1."""
    rng = np.random.default_rng([seed, 7])

    def run(design):
        tally = Tally(design, io.BytesIO())
        noise = rng.lognormal(-(scatter**2) / 2, scatter, (len(design), places))
        for at, damage in enumerate(rate(design.states.hs, design.states.tp)[:, None] * noise):
            tally.add(at, Count(damage=damage, cycles=np.zeros((places, 1)), seconds=1, least=0, largest=0, missed=0))
        return {"": sum_damage(tally, 0.95)}

    return run(plan_by_survey(states, run, runs, seed))[""]
