"""A survey finds where the damage is. Fresh runs placed by it then give the sum."""

from collections.abc import Callable, Mapping

import numpy as np

from reliability.experiments.runs import run_seeds
from reliability.fatigue.design import Design, aimed_chances, broad_chances, draw
from reliability.fatigue.states import States
from reliability.fatigue.summation import Summation

SURVEY_SHARE, SURVEY_RUNS = 0.2, (12, 400)


def plan_by_survey(states: States, survey: Callable[[Design], Mapping[str, Summation]], runs: int, seed: int) -> Design:
    """The runs that are left after the survey. It stays out of the sum, so that no run bears on its own weight."""
    first = int(np.clip(2 * round(SURVEY_SHARE * runs / 2), *SURVEY_RUNS))
    seeds, rng = run_seeds(seed, 0, runs), np.random.default_rng([seed, 1])
    found = survey(draw(states, broad_chances(states), seeds[:first], rng, bands=1))
    rates = [each.trend.at(states) for each in found.values() if each.trend]
    return draw(states, aimed_chances(states, rates), seeds[first:], rng, bands=round((runs / 4) ** 0.5))
