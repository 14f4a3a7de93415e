"""Estimates of what a spar's model leaves out, to tell when it matters."""

from functools import cache

import numpy as np
from scipy.special import h1vp

from environment.common.arrays import Array
from environment.common.constants import GRAVITY, WATER_DENSITY
from response.structures.spar.floater import Floater
from response.structures.spar.linear import Linearised
from response.waves.linear import wavenumber

SLOW_PEAK = 2.5  # standard deviations that a slow motion reaches in a sea state of some dozens of its periods


@cache
def drift_coefficients() -> tuple[Array, Array]:
    """Values of ka, and the mean force over ρ g a A² on a deep fixed column of radius a in waves of amplitude A."""
    ka, n = np.geomspace(0.01, 10, 150), np.arange(21)[:, None]
    slopes = np.abs(h1vp(n, ka)) ** -2.0
    terms = (1 - n[:-1] * n[1:] / ka**2) ** 2 * slopes[:-1] * slopes[1:]
    return ka, 4 / (np.pi**2 * ka**3) * terms.sum(axis=0)


def drift_offset(floater: Floater, sea: Linearised) -> float:
    """The mean and slow surge that wave drift would add, roughly.

    The drift force is that on a deep fixed column. The slow force is taken as white noise at the surge period.
    """
    radius = floater.hull.diameter(np.zeros(1)).item() / 2
    reflection = np.interp(wavenumber(sea.omega, floater.depth) * radius, *drift_coefficients(), left=0.0)
    forces = WATER_DENSITY * GRAVITY * radius * reflection * sea.variances
    shape = floater.shapes[:, np.abs(2 * np.pi / floater.omega - floater.period_of(0)).argmin()]
    flexibility = np.linalg.inv(sea.stiffness)[0, 0]
    density = 8 * np.sum(forces**2 / np.gradient(sea.omega))
    damping = max(shape @ sea.damping @ shape / shape[0] ** 2, 1e-9)
    slow_deviation = np.sqrt(np.pi * density * flexibility / (2 * damping))
    return float(2 * forces.sum() * flexibility + SLOW_PEAK * slow_deviation)


def mathieu_heave(floater: Floater, period: float) -> float:
    """The amplitude of heave at this period above which pitch grows of itself.

    Heave moves the centre of buoyancy by half as much along the hull. That varies the pitch stiffness by a share e, and
    the first unstable region of Mathieu's equation is (e/4)² > (detuning)² + (damping ratio)².
    """
    omega = 2 * np.pi / floater.period_of(2)
    shape = floater.shapes[:, np.abs(floater.omega - omega).argmin()]
    per_metre = GRAVITY * floater.hull.displacement / 2 * (shape[2] / omega) ** 2
    detuning = (np.square(np.pi / period / omega) - 1) / 2
    return float(4 * np.hypot(detuning, shape @ floater.damping @ shape / (2 * omega)) / per_metre)


def missing_heave(floater: Floater, sea: Linearised, *, transient: float, duration: float) -> float:
    """The share of the heave's variance that a run lacks, because its resonance is still building up."""
    omega = 2 * np.pi / floater.period_of(1)
    rate = max(sea.damping[1, 1] / floater.inertia[1, 1], 1e-12)
    variances = np.abs(sea.motions[1]) ** 2 * sea.variances
    resonant = variances[np.abs(sea.omega - omega) < 5 * rate].sum() / max(variances.sum(), 1e-300)
    return float(resonant * np.exp(-0.7 * rate * transient) * -np.expm1(-rate * duration) / (rate * duration))
