"""The steady extremes of linear responses in a regular wave. Each comes with the seconds that it stands for."""

from collections.abc import Collection, Mapping
from math import pi

import numpy as np

from environment.errors import InputError
from response.analytic.oscillator import Oscillator
from response.hydro.rao.transfer import Transfer
from response.hydro.validity import ROUNDING


def oscillator_extremes(oscillator: Oscillator, height: float, period: float) -> tuple[dict[str, float], float]:
    gain = float(oscillator.gain(2 * pi / period))
    return {"displacement": height / 2 * gain}, period


def rao_extremes(
    transfers: Mapping[str, Transfer], means: Mapping[str, float], minima: Collection[str], height: float, period: float
) -> tuple[dict[str, float], float]:
    """The largest values, or for `minima` the least."""
    omega = 2 * pi / period
    extremes = {}
    for name, transfer in transfers.items():
        low, high = transfer.span
        if not low * (1 - ROUNDING) <= omega <= high * (1 + ROUNDING):
            raise InputError(
                f"{transfer.table.name} has {name} for periods of {2 * pi / high:.4g} s to "
                f"{2 * pi / max(low, 1e-5):.4g} s, not {period:g} s. Choose a wave period within them."
            )
        gain = transfer.gain(np.array([min(omega, high)])).item()
        amplitude = height / 2 * gain
        extremes[name] = means[name] - amplitude if name in minima else means[name] + amplitude
    return extremes, period
