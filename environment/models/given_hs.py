"""A joint model of any form, seen as a distribution of Hs and of Tp given Hs."""

import numpy as np
from scipy.special import ndtr

from environment.climate import Climate, Joint
from environment.common.arrays import Array, Values

_U1, _U2 = np.linspace(-7, 7, 561), np.linspace(-6, 6, 481)
_CALMEST = -3.0  # in u; calmer seas take the periods found there


def share_below(joint: Joint, hs: Values) -> Array:
    """The share of sea states with a lower Hs."""
    return np.where(np.asarray(hs) > 0, ndtr(np.interp(hs, joint.marginal_hs(_U1), _U1)), 0.0)


def peak_periods(climate: Climate, hs: Array, scores: Array) -> Array:
    """Tp as [Hs, score], where a share Φ(score) of the sea states with that Hs have a shorter one."""
    states = climate.sea_states(_U1[None, :], _U2[:, None])
    heights, periods = np.broadcast_arrays(states.hs, states.tp)
    heights = np.maximum.accumulate(heights, axis=1)
    slope = np.gradient(heights, axis=1)
    normal_density = np.exp(-(_U1**2 + _U2[:, None] ** 2) / 2)
    density = normal_density / np.where(slope > 0, slope, np.inf)
    hs = np.maximum(hs, max(float(climate.joint.marginal_hs(_CALMEST)), 0.01))
    # Each line of constant u2 meets a given Hs once.
    met = np.array([np.interp(hs, line, tp) for line, tp in zip(heights, periods, strict=True)])
    weights = np.array([np.interp(hs, line, each, 0, 0) for line, each in zip(heights, density, strict=True)])
    return np.array([weighted_quantiles(tp, weight, ndtr(scores)) for tp, weight in zip(met.T, weights.T, strict=True)])


def weighted_quantiles(values: Array, weights: Array, shares: Array) -> Array:
    order = np.argsort(values)
    cumulative = np.cumsum(weights[order]) - weights[order] / 2
    return np.interp(shares * weights.sum(), cumulative, values[order])
