"""The highest-density contour: the smallest region that leaves out a given probability. Haselsteiner et al. (2017)."""

from dataclasses import replace
from math import log

import numpy as np
from scipy.optimize import brentq

from environment.climate import Joint
from environment.common.arrays import Array
from environment.models.components import PrincipalComponents
from environment.models.joint import HS_RANGE
from environment.probability import radius_leaving_out

EDGE = -1e3  # a logarithm of density below any real one
STEP = 0.2  # of the differences, in standard normal space: wide enough to pass over the kinks of a tabulated model


def density_radii(joint: Joint, p: float, *, coarse: bool) -> tuple[Array, Array]:
    """Angles in standard normal space, and how far out along each the density last reaches the contour's level.

    Holes and islands are enclosed with the rest, and the level is set so that p lies outside the outline.
    """
    if isinstance(joint, PrincipalComponents):  # the seas that it piles on the limit would draw a spike along it
        joint = replace(joint, steepness_factor=None)
    angles = np.linspace(0, 2 * np.pi, 72 if coarse else 360, endpoint=False)
    radii = np.linspace(0, radius_leaving_out(p) + 3, 28 if coarse else 80)
    beyond = np.maximum.accumulate(_along_rays(joint, angles, radii, p)[::-1])[::-1]
    rays = np.arange(len(angles))

    def rays_to(level: float) -> tuple[Array, Array]:
        """Each ray's length, and the probability beyond it. One that meets an edge of the model ends on that edge."""
        last = (beyond[1:-1] >= level).sum(axis=0)
        inner, outer = beyond[last, rays], beyond[last + 1, rays]
        at_edge = outer == EDGE
        part = np.where(at_edge, 1.0, (inner - level) / np.maximum(inner - outer, 1e-12)).clip(0, 1)
        length = radii[last] + part * radii[1]
        return length, np.where(at_edge, 0.0, np.exp(-(length**2) / 2))

    def excess(level: float) -> float:
        """As a logarithm it is nearly straight, and its root takes few steps to find."""
        return log(max(rays_to(level)[1].mean() / p, 1e-300))

    lowest = max(beyond.min(where=beyond > EDGE, initial=0.0) - 1, EDGE / 2)
    return angles, rays_to(brentq(excess, lowest, beyond.max() + 1))[0]


def _along_rays(joint: Joint, angles: Array, radii: Array, p: float) -> Array:
    """The logarithm of density as [radius, ray], left at `EDGE` where it cannot matter.

    A ray that ended where its own share beyond is above p would alone leave out too much. So no ray ends that near,
    unless it meets an edge first.
    """
    first = max(np.count_nonzero(np.exp(-(radii**2) / 2) / len(angles) > p) - 1, 0)
    u1, u2 = np.outer(radii, np.cos(angles)), np.outer(radii, np.sin(angles))
    density = np.full(u1.shape, EDGE)
    density[first:] = _log_density(joint, u1[first:], u2[first:])
    if first and (short := (density == EDGE).all(axis=0)).any():
        density[:first, short] = _log_density(joint, u1[:first, short], u2[:first, short])
    return density


def _log_density(joint: Joint, u1: Array, u2: Array) -> Array:
    """The density per metre and second: the normal one over the area that a small square maps to."""
    steps = np.array([0, STEP, -STEP])[:, None, None]
    hs, period = np.broadcast_arrays(*joint.from_normal(u1, u2 + steps))
    hs_1, period_1 = joint.from_normal(u1 + steps[1:], u2)  # a step along u1, each way
    hs_2, period_2 = hs[1:], period[1:]
    areas = np.abs((hs_1 - hs[0]) * (period_2 - period[0]) - (hs_2 - hs[0]) * (period_1 - period[0]))
    # Seas that a model would put below Hs = 0, or that crowd at the steepness limit, lie on an edge and have no area.
    least, most = np.minimum(*areas) / STEP**2, np.maximum(*areas) / STEP**2
    on_edge = (least < np.maximum(most / 20, 1e-14)) | (hs[0] <= HS_RANGE[0])
    area = np.maximum(np.sqrt(least * most), 1e-14)
    return np.where(on_edge, EDGE, -(u1**2 + u2**2) / 2 - np.log(2 * np.pi * area))
