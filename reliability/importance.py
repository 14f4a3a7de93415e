"""The long-term value by importance sampling, which assumes no distribution and no surface."""

import numpy as np
from scipy.special import ndtri

from environment.arrays import Array
from reliability.estimate import Estimate

FEWEST_EXCEEDANCES = 20


def importance_value(maxima: Array, weights: Array, p: float, confidence: float) -> Estimate | None:
    """The response whose exceeding runs weigh p; None where too few runs bear on it.

    A run's weight is its sea state's probability over the number of runs expected there.
    """
    order = np.argsort(maxima)[::-1]
    exceedance = np.cumsum(weights[order]) - weights[order] / 2
    count = int(np.searchsorted(exceedance, p))
    if not FEWEST_EXCEEDANCES <= count < len(maxima):
        return None
    error = np.sqrt(len(maxima) * np.var(np.where(np.arange(len(maxima)) <= count, weights[order], 0.0))) / p
    spread = np.exp(ndtri((1 + confidence) / 2) * error)
    value, low, high = np.interp([p, p * spread, p / spread], exceedance, maxima[order]).tolist()
    return Estimate(value, (low, high))
