"""Jitted pieces that load a slender upright member, sixteen runs at a time."""

from typing import NamedTuple

from environment.common.jit import part
from response.time_domain.lanes import (
    Lanes,
    any_above,
    broadcast,
    entry,
    larger,
    load,
    magnitude,
    smaller,
    square_root,
    store,
)
from response.waves.kinematics import TAPS, Single

GROUP = 4


class Strips(NamedTuple):
    """Lengths of the member that water may reach, each with a uniform load. They rise, and come in whole groups."""

    bottom: Single
    length: Single
    drag: Single  # ρ Cd D / 2
    inertia: Single  # (1 + Ca) ρ A


class Water(NamedTuple):
    """The depth and the map of a `ProfileBasis`. `stretch` is 1 for Wheeler's rule, and 0 to stop at z = 0.

    The current is `Current.as_hinges`, and is stretched with the waves (DNV-RP-C205).
    """

    depth: float
    length: float
    gain: float
    shift: float
    stretch: float
    surface_current: float
    hinges: Single


class Flow(NamedTuple):
    """Rows to work in. The caller fills the first three, `relative` with each strip's own velocity."""

    velocity_terms: Single
    acceleration_terms: Single
    relative: Single
    wet: Single
    below: Single
    place: Single


@part
def interpolate(series: Single, first: int, taps: Single) -> Lanes:
    """One series, or a derivative of it, between the samples that start at row `first`."""
    total = broadcast(0.0)
    for tap in range(TAPS):
        total = total + entry(taps, tap) * load(series, first + tap)
    return total


@part
def chebyshev(terms: Single, places: Single, first: int) -> tuple[Lanes, Lanes, Lanes, Lanes]:
    """A Chebyshev series at four rows of `places`, which hold 2x. Clenshaw (1955).

    Each sum must wait for its own last step, so four are made side by side.
    """
    p, q, r, s = load(places, first), load(places, first + 1), load(places, first + 2), load(places, first + 3)
    a = b = c = d = load(terms, len(terms) - 1)
    old_a = old_b = old_c = old_d = broadcast(0.0)
    for row in range(len(terms) - 2, 0, -1):
        term = load(terms, row)
        a, old_a, b, old_b = p * a + (term - old_a), a, q * b + (term - old_b), b
        c, old_c, d, old_d = r * c + (term - old_c), c, s * d + (term - old_d), d
    term = load(terms, 0)
    return (
        0.5 * p * a + (term - old_a),
        0.5 * q * b + (term - old_b),
        0.5 * r * c + (term - old_c),
        0.5 * s * d + (term - old_d),
    )


@part
def surface_height(water: Water, elevation: Lanes) -> Lanes:
    return larger(elevation * water.stretch, -0.95 * water.depth)


@part
def reached(strips: Strips, surface: Lanes) -> int:
    """How many strips, in whole groups from the bottom, are wet in some lane. The rest bear no load."""
    count = len(strips.bottom)
    while count > GROUP and not any_above(surface, entry(strips.bottom, count - GROUP)):
        count -= GROUP
    return count


@part
def wet_parts(strips: Strips, water: Water, surface: Lanes, count: int, flow: Flow) -> None:
    """Each strip's wet length, and its depth and place in the stretched profile."""
    squeeze, per_length = water.depth / (surface + water.depth), 1 / water.length
    for strip in range(count):
        submergence = larger(surface - entry(strips.bottom, strip), 0.0)
        wet = smaller(submergence, entry(strips.length, strip))
        below = (submergence - 0.5 * wet) * squeeze  # the stretched depth of the wet part's middle
        store(flow.wet, strip, wet)
        store(flow.place, strip, 2 * water.gain / square_root(1.0 + below * per_length) + 2 * water.shift)
        store(flow.below, strip, below)


@part
def meet_current(water: Water, count: int, below: Single, relative: Single) -> None:
    """Turns each strip's own velocity into the current's relative to it."""
    for strip in range(count):
        store(relative, strip, water.surface_current - load(relative, strip))
    for hinge in range(len(water.hinges)):
        depth, slope = entry(water.hinges, 2 * hinge), entry(water.hinges, 2 * hinge + 1)
        for strip in range(count):
            store(relative, strip, load(relative, strip) + slope * smaller(load(below, strip), depth))


@part
def morison_loads(strips: Strips, water: Water, surface: Lanes, count: int, flow: Flow, loads: Single) -> None:
    """The force on the wet part of the lowest `count` strips, with drag on the relative velocity.

    Morison et al. (1950).
    """
    wet_parts(strips, water, surface, count, flow)
    meet_current(water, count, flow.below, flow.relative)
    for first in range(0, count, GROUP):
        a, b, c, d = chebyshev(flow.velocity_terms, flow.place, first)
        for at, velocity in ((first, a), (first + 1, b), (first + 2, c), (first + 3, d)):
            relative = velocity + load(flow.relative, at)
            store(loads, at, entry(strips.drag, at) * magnitude(relative) * relative)
        a, b, c, d = chebyshev(flow.acceleration_terms, flow.place, first)
        for at, acceleration in ((first, a), (first + 1, b), (first + 2, c), (first + 3, d)):
            store(loads, at, load(flow.wet, at) * (load(loads, at) + entry(strips.inertia, at) * acceleration))
