"""The line without bending stiffness or current: where the search for its static state begins."""

import numpy as np
from scipy.optimize import brentq

from environment.common.arrays import Array
from environment.common.constants import GRAVITY
from environment.errors import InputError
from response.structures.flexible_riser.line import Line, Shape

PIECES = 4000
ON_SEABED = 0.05  # m
MOST_STRAIN = 0.005  # by which a line may have to stretch to reach; steel would have yielded


def catenary(line: Line) -> Shape:
    """The span grows with the horizontal tension, and the height with the vertical tension at the bottom."""
    span, height = line.top.x - line.bottom.x, line.top.z - line.bottom.z
    if line.least_strain > MOST_STRAIN:
        raise InputError(
            f"the line is {line.length:g} m long and cannot reach, as its ends are {np.hypot(span, height):.6g} m "
            f"apart and it may stretch by only {MOST_STRAIN:.1%} to do so. Lengthen a section, or check bottom.x, "
            "top.z, offset and the depth."
        )
    along = np.linspace(0, line.length, PIECES + 1)
    middle, piece = (along[1:] + along[:-1]) / 2, line.length / PIECES
    mass, axial = line.value("mass", middle), line.value("axial_stiffness", middle)
    weight = GRAVITY * (mass - line.water_density * line.value("area", middle) * (middle < line.length - line.top.z))
    weight = np.where(np.abs(weight) < 1e-3 * mass, 1e-3 * mass, weight)  # a weightless line has no shape
    carried, scale = np.cumsum(weight * piece), np.abs(weight).sum() * piece
    taut = 4 * MOST_STRAIN * axial.max()
    may_lie = (np.cumsum(weight < 0) == 0) & (line.bottom.z < ON_SEABED - line.depth)

    def pieces(horizontal: float, bottom_vertical: float) -> tuple[Array, Array]:
        vertical = np.where(may_lie, np.maximum(bottom_vertical + carried, 0), bottom_vertical + carried)
        tension = np.hypot(horizontal, vertical)
        per_force = piece * (1 / tension + 1 / axial)
        return np.column_stack([np.full(PIECES, horizontal), vertical]) * per_force[:, None], tension

    def hanging(log_horizontal: float) -> tuple[Array, Array]:
        horizontal = scale * np.exp(log_horizontal)
        bound = 2 * scale + taut + 1e5 * horizontal
        if pieces(horizontal, -bound)[0][:, 1].sum() >= height:  # it lies on the seabed from end to end
            return pieces(horizontal, -bound)
        return pieces(horizontal, brentq(lambda v: pieces(horizontal, v)[0][:, 1].sum() - height, -bound, bound))

    def missing(log_horizontal: float) -> float:
        return float(hanging(log_horizontal)[0][:, 0].sum() - abs(span))

    is_plumb = missing(-10.0) >= 0  # with no horizontal tension, a line is upright and taut, or else slack
    steps, tension = hanging(-10.0 if is_plumb else brentq(missing, -10.0, max(12.0, np.log(taut / scale))))
    if is_plumb and (steps[:, 1] * np.sign(height)).min() < piece / 2:
        raise InputError(
            f"the line is too long to hang clear: {line.length:g} m between ends {abs(span):g} m apart in x would fold "
            "on itself or pile up on the seabed. Shorten it, add buoyancy, or move bottom.x further off."
        )
    steps[:, 0] *= np.sign(span)
    position = np.cumsum(np.vstack([[line.bottom.x, line.bottom.z], steps]), axis=0)
    turning = np.abs(np.gradient(np.arctan2(steps[:, 1], np.abs(steps[:, 0])), piece))
    tension, curvature = (np.interp(along, middle, each) for each in (tension, turning))
    return Shape(along=along, position=position, tension=tension, curvature=curvature)
