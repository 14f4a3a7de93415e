"""Directions in the level plane, and the spreading of waves over them."""

from math import cos, radians, sin

import numpy as np

from environment.common.arrays import Array, Integers

DIRECTIONS = 32


def unit_vector(direction_deg: float) -> tuple[float, float]:
    """With exact zeros on the axes, so that what lies in a plane stays in it.

    >>> unit_vector(450)
    (0.0, 1.0)
    """
    turn = radians(direction_deg % 360)
    return round(cos(turn), 12) + 0.0, round(sin(turn), 12) + 0.0


def spread_directions(spreading: float | None) -> Array:
    """Radians from the mean direction, each with an equal share of the energy of cos^n spreading.

    The sines follow a beta distribution. Its quantiles are scaled to the exact mean square, 1/(n + 2), so that the
    velocity has the right variance along the waves and across them.
    """
    if spreading is None:
        return np.zeros(1)
    from scipy.special import betaincinv

    shape = (spreading + 1) / 2
    sines = 2 * betaincinv(shape, shape, (np.arange(DIRECTIONS) + 0.5) / DIRECTIONS) - 1
    return np.arcsin(sines / np.sqrt((spreading + 2) * np.mean(sines**2)))


def deal_directions(frequencies: int, seed: int) -> Integers:
    """Which direction each frequency takes. Every block of neighbours takes them all, in a random order.

    With one direction to a frequency, no two components lock in phase (Miles and Funke, 1989).
    """
    blocks = np.tile(np.arange(DIRECTIONS), (-(-frequencies // DIRECTIONS), 1))
    return np.random.default_rng([seed, 1]).permuted(blocks, axis=1).ravel()[:frequencies]
