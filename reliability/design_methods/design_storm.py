"""The design-storm method: the marginal Hs at a level, with the worst period of a band. DNV-RP-C205."""

from dataclasses import dataclass

import numpy as np
from scipy.special import ndtr, ndtri

from environment.climate import Climate
from environment.common.arrays import Array
from environment.models.given_hs import weighted_quantiles
from environment.models.joint import JointModel
from environment.probability import Level
from environment.sea_states import SeaState, SeaStates
from reliability.design_methods.comparison import MethodComparison, compare_with_long_term
from reliability.design_methods.contour_method import Limits
from reliability.estimate import Bootstrap
from reliability.long_term.ensemble import Ensemble
from reliability.settings import Settings

PERIODS = 41  # tried across the band, and again round the worst of those
_NORMAL = np.linspace(-5.5, 5.5, 45)
_WEIGHTS = np.exp(-(_NORMAL**2) / 2) / np.exp(-(_NORMAL**2) / 2).sum()


@dataclass(frozen=True, kw_only=True)
class DesignStorm:
    worst: SeaState
    band: tuple[float, float]  # of Tp
    median: MethodComparison
    expected: MethodComparison  # the mean of the largest response
    percentiles: dict[float, MethodComparison]


def period_band(climate: Climate, level: Level, fractions: tuple[float, float]) -> tuple[float, Array]:
    """The marginal Hs, and these points of the distribution of Tp given that Hs."""
    joint, index = climate.joint, level.reliability_index(climate.states_per_year)
    hs = float(joint.marginal_hs(index))
    if isinstance(joint, JointModel):
        return hs, climate.sea_states(np.full(2, index), ndtri(np.array(fractions))).tp
    # Among principal components, Hs is linear in u2 at each u1. So the seas with this Hs lie on a known curve.
    u1 = np.linspace(-9, 9, 3601)
    start, further = (joint.from_normal(u1, u2)[0] for u2 in (-3.0, -4.0))
    slope = np.where(further == start, 1e-12, further - start)
    u2 = np.clip(-3 - (hs - start) / slope, -35, 35)
    tp = climate.sea_states(u1, u2).tp
    density = np.exp(-(u1**2 + u2**2) / 2) / np.abs(slope)
    return hs, weighted_quantiles(tp, density, np.array(fractions))


def design_storm(
    ensembles: Bootstrap[Ensemble], level: Level, settings: Settings, long_term: Bootstrap[float], limits: Limits
) -> DesignStorm:
    """The design storm and its responses. Each ensemble member has an Hs and a worst period of its own."""

    def statistics(ensemble: Ensemble, storms: SeaStates) -> Array:
        """A row for each member: the mean, the median and the percentiles."""
        distribution = ensemble.model.short_term(storms)
        mean = np.clip(distribution.quantile(ndtr(_NORMAL)), *limits) @ _WEIGHTS
        percentiles = np.clip(distribution.quantile(np.array([0.5, *settings.percentiles])), *limits)
        table = np.column_stack([mean, percentiles])
        if not np.isfinite(table).all():
            raise ArithmeticError("the response there is not a finite number")
        return table

    band = settings.design_storm
    assert band
    storms = ensembles.map(lambda each: _worst_states(each, level, band))
    designs = ensembles.combine(storms, statistics).columns()
    expected, median, *percentiles = (compare_with_long_term(design, long_term) for design in designs)
    low, high = period_band(ensembles.value.climates[0], level, band)[1].tolist()
    return DesignStorm(
        worst=storms.value.select(0).rows()[0],
        band=(low, high),
        median=median,
        expected=expected,
        percentiles=dict(zip(settings.percentiles, percentiles, strict=True)),
    )


def _worst_states(ensemble: Ensemble, level: Level, fractions: tuple[float, float]) -> SeaStates:
    """A column of sea states, where each member's median is largest in its own band."""
    heights, bands = zip(*(period_band(climate, level, fractions) for climate in ensemble.climates), strict=True)
    hs = np.array(heights)[:, None]
    low, high = np.transpose(bands)
    for _ in range(2):
        tp = np.linspace(low, high, PERIODS, axis=1)
        medians = ensemble.model.short_term(SeaStates(hs + 0 * tp, tp)).quantile(0.5)
        around = np.clip(medians.argmax(axis=1, keepdims=True) + np.array([-1, 0, 1]), 0, PERIODS - 1)
        low, worst, high = np.take_along_axis(np.broadcast_to(tp, medians.shape), around, axis=1).T
    return SeaStates(hs + 0 * worst[:, None], worst[:, None].copy())
