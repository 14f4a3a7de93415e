"""The direct-sampling contour: what is left when every half-plane of a given probability is cut away.

Huseby et al. (2013) place the half-planes by random samples. Here they are placed by quadrature, which has no noise.
"""

from collections.abc import Callable

import numpy as np
from scipy.special import ndtri

from environment.climate import Joint
from environment.common.arrays import Array
from environment.probability import radius_leaving_out


def half_plane_outline(joint: Joint, p: float, *, coarse: bool) -> Callable[[Array], tuple[Array, Array]]:
    """Hs and period by the angle from the median sea state, on axes stretched to the contour's height and width."""
    angles = np.linspace(0, 2 * np.pi, 60 if coarse else 180, endpoint=False)[:, None]
    radii = np.linspace(0, radius_leaving_out(p) + 1, 12 if coarse else 28)
    points = np.stack(joint.from_normal(radii * np.cos(angles), radii * np.sin(angles)), axis=-1)
    centre, iform_radius = points[0, 0], -ndtri(p)
    size = np.ptp(joint.from_normal(iform_radius * np.cos(angles), iform_radius * np.sin(angles)), axis=1)
    normals = _unit(angles[:, 0])
    distances = _distances(normals @ ((points - centre) / size.T).transpose(1, 2, 0), radii, p)

    def at(angle: Array) -> tuple[Array, Array]:
        radius = np.min(distances / np.maximum(_unit(angle) @ normals.T, 1e-9), axis=-1)
        hs, period = (centre + size.T * radius[:, None] * _unit(angle)).T
        return hs, period

    return at


def _unit(angle: Array) -> Array:
    return np.stack([np.cos(angle), np.sin(angle)], axis=-1)


def _distances(projection: Array, radii: Array, p: float) -> Array:
    """For each normal, the projection that is passed with probability p. It is given as [radius, normal, ray].

    A ray of standard normal space holds exp(−r²/2) beyond r, so each stretch of it past the line is summed exactly.
    """
    _, normals, rays = projection.shape
    low, high = _nearest(projection, radii, p), projection.max(axis=0).max(axis=1)
    is_past = projection > low[:, None]
    stretch = np.flatnonzero(is_past[:-1] | is_past[1:])
    step, normal = np.divmod(stretch // rays, normals)
    start = projection.take(stretch)
    rise = projection[1:].take(stretch) - start
    rise, inner, width = np.where(rise == 0, 1e-300, rise), radii[step], radii[1]
    beyond = np.append(np.exp(-(radii[:-1] ** 2) / 2), 0.0)
    end, least, most = beyond[step + (rise > 0)], np.minimum(rise, 0), np.maximum(rise, 0)
    for _ in range(14):
        middle = (low + high) / 2
        part = np.minimum(np.maximum(middle.take(normal) - start, least), most) / rise
        held = np.abs(np.exp(-0.5 * (inner + width * part) ** 2) - end)
        too_near = np.bincount(normal, held, normals) / rays > p
        low, high = np.where(too_near, middle, low), np.where(too_near, high, middle)
    return (low + high) / 2


def _nearest(projection: Array, radii: Array, p: float) -> Array:
    """The nearest that each line can lie: a half-plane with all of one ray beyond a small radius holds more than p."""
    certain = np.count_nonzero(radii**2 < -2 * np.log(p * projection.shape[2]))
    if not certain:
        return np.zeros(projection.shape[1])
    return projection[certain - 1 :].min(axis=0).max(axis=1, initial=0.0)
