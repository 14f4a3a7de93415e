"""The places at which a quantity's cycles are counted."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from environment.common.arrays import Array
from environment.errors import InputError
from reliability.fatigue.counting import Count
from response.protocols import Place


def places_between(places: Sequence[Place], limits: Sequence[float] | None) -> tuple[Place, ...]:
    if limits is None:
        return tuple(places)
    heights = [place.z for place in places if place.z is not None]
    if not heights:
        raise InputError("this series is not given along a height. Remove z.")
    low, high = sorted(limits)
    if within := tuple(place for place in places if place.z is not None and low <= place.z <= high):
        return within
    nearest = min(heights, key=lambda z: abs(z - (low + high) / 2))
    raise InputError(
        f"no place lies between z = {low:g} and {high:g} m. They reach from {min(heights):.4g} to {max(heights):.4g} "
        f"m, with z up from still water, and the nearest is at {nearest:.4g} m. Widen z."
    )


def places_along(places: Sequence[Place], limits: Sequence[float] | None) -> tuple[Place, ...]:
    if limits is None:
        return tuple(places)
    lengths = [place.along for place in places if place.along is not None]
    if not lengths:
        raise InputError("this series is not given along a line. Remove along.")
    low, high = sorted(limits)
    if within := tuple(place for place, at in zip(places, lengths, strict=True) if low - 1e-6 <= at <= high + 1e-6):
        return within
    nearest = min(lengths, key=lambda at: abs(at - (low + high) / 2))
    raise InputError(
        f"no place lies between {low:g} and {high:g} m along the line from its bottom end. They reach from "
        f"{min(lengths):.5g} to {max(lengths):.5g} m, and the nearest is at {nearest:.5g} m. Widen along."
    )


def is_same_ring(one: Place, other: Place) -> bool:
    """Whether they differ in direction alone."""
    return (one.z, one.along) == (other.z, other.along)


def carried_over(count: Count, own: Sequence[Place], wanted: Sequence[Place]) -> Count:
    """Linear in height, within each direction. A model may read short waves at other heights than long ones."""
    own_z, own_direction = _coordinates(own)
    z, direction = _coordinates(wanted)
    lower, upper = np.zeros((2, len(z)), int)
    fraction = np.zeros(len(z))
    for angle in np.unique(direction):
        known = np.flatnonzero(own_direction == angle)
        if not len(known):
            raise InputError(f"one run has no series in the direction {angle:g} deg, which another has.")
        known = known[np.argsort(own_z[known], kind="stable")]
        asked = direction == angle
        position = np.interp(z[asked], own_z[known], np.arange(len(known)))
        below = position.astype(int)
        fraction[asked] = position - below
        lower[asked] = known[below]
        upper[asked] = known.take(below + 1, mode="clip")
    share = fraction.astype(np.float32)[:, None]
    return replace(
        count,
        damage=(1 - fraction) * count.damage[lower] + fraction * count.damage[upper],
        cycles=(1 - share) * count.cycles[lower] + share * count.cycles[upper],
    )


def _coordinates(places: Sequence[Place]) -> Array:
    """A row of heights and a row of directions."""
    return np.array([(place.z or 0, place.direction_deg or 0) for place in places], float).T


def between_directions(places: Sequence[Place], damage: Array) -> float:
    """The share by which the peak passes the worst place's damage, by a parabola in its logarithm.

    The directions at a height are taken to be evenly spaced, over a half turn or a whole one.
    """
    worst = places[int(damage.argmax())]
    ring = [at for at, place in enumerate(places) if is_same_ring(place, worst)]
    ring.sort(key=lambda at: places[at].direction_deg or 0.0)
    values = damage[ring]
    three = values.take(values.argmax() + np.arange(-1, 2), mode="wrap")
    if len(values) < 4 or not 0 < three.min() < three.max():
        return 0.0
    before, top, after = np.log(three)
    curvature = max(2 * top - before - after, 1e-12)
    return float(np.expm1((after - before) ** 2 / (8 * curvature)))
