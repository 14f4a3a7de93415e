"""The design-storm method: the marginal Hs at a level, with the worst period of a band. DNV-RP-C205."""

from dataclasses import dataclass

import numpy as np
from scipy.special import ndtr, ndtri

from environment.climate import Climate
from environment.common.arrays import Array
from environment.models.joint import JointModel
from environment.probability import Level
from environment.sea_states import SeaState, SeaStates
from reliability.design_methods.comparison import MethodComparison, Reference
from reliability.design_methods.contour_method import Rows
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
        return hs, climate.sea_states(np.full(2, index), ndtri(np.array(fractions)))[1]
    # Among principal components, Hs is linear in u2 at each u1. So the seas with this Hs lie on a known curve.
    u1 = np.linspace(-9, 9, 3601)
    start, further = (joint.from_normal(u1, u2)[0] for u2 in (-3.0, -4.0))
    slope = np.where(further == start, 1e-12, further - start)
    u2 = np.clip(-3 - (hs - start) / slope, -35, 35)
    tp, density = climate.sea_states(u1, u2)[1], np.exp(-(u1**2 + u2**2) / 2) / np.abs(slope)
    order = np.argsort(tp)
    below = np.cumsum(density[order]) - density[order] / 2
    return hs, np.interp(np.multiply(fractions, density.sum()), below, tp[order])


def design_storm(
    best: Ensemble,
    drawn: Ensemble | None,
    level: Level,
    settings: Settings,
    long_term: Reference,
    limits: tuple[float, float],
) -> DesignStorm:
    """Each variant has an Hs and a worst period of its own."""
    assert settings.design_storm
    band, fractions = settings.design_storm, (0.5, *settings.percentiles)

    def statistics(variants: Ensemble) -> tuple[SeaState, Array]:
        """The first variant's storm, and a row for each: the mean, and the values at `fractions`."""
        hs, tp = _worst_states(variants, level, band)
        rows = Rows(np.empty(0), variants.model.short_term(SeaStates(hs, tp)), limits)
        mean = rows.at(ndtr(_NORMAL)) @ _WEIGHTS
        return SeaState(hs[0].item(), tp[0].item()), np.column_stack([mean, rows.at(np.array(fractions))])

    worst, values = statistics(best)
    draws = statistics(drawn)[1].T if drawn else [None] * values.size
    if not (np.isfinite(values).all() and (drawn is None or np.isfinite(draws).all())):  # type: ignore[arg-type]
        raise ArithmeticError("the response there is not a finite number")
    expected, median, *percentiles = (long_term.beside(x, xs) for x, xs in zip(values[0].tolist(), draws, strict=True))
    low, high = period_band(best.climates[0], level, band)[1].tolist()
    return DesignStorm(
        worst=worst,
        band=(low, high),
        median=median,
        expected=expected,
        percentiles=dict(zip(settings.percentiles, percentiles, strict=True)),
    )


def _worst_states(variants: Ensemble, level: Level, fractions: tuple[float, float]) -> tuple[Array, Array]:
    """Columns of Hs and Tp, where each variant's median is largest in its own band."""
    bands = [period_band(climate, level, fractions) for climate in variants.climates]
    hs, (low, high) = np.array([[band[0]] for band in bands]), np.transpose([band[1] for band in bands])
    for _ in range(2):
        tp = np.linspace(low, high, PERIODS, axis=1)
        medians = variants.model.short_term(SeaStates(hs + 0 * tp, tp)).quantile(0.5)
        tp, at, rows = np.broadcast_to(tp, medians.shape), medians.argmax(axis=1), np.arange(len(medians))
        low, high = (tp[rows, np.clip(at + step, 0, PERIODS - 1)] for step in (-1, 1))
    worst = tp[rows, at][:, None]
    return hs + 0 * worst, worst
