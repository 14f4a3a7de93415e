"""Jitted pieces that load a slender upright member, sixteen runs at a time."""

from typing import Any, NamedTuple

from numba.extending import register_jitable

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
from response.time_domain.rows import add_to, rows
from response.waves.kinematics import Single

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


@register_jitable
def new_flow(terms: int, strips: int) -> Flow:
    return Flow(rows(terms), rows(terms), rows(strips), rows(strips), rows(strips), rows(strips))


@part
def chebyshev(terms: Single, places: Single, first: int) -> tuple[Lanes, Lanes, Lanes, Lanes]:
    """A Chebyshev series at four rows of `places`, which hold 2x. Clenshaw (1955).

    Each sum must wait for its own last step, so four are made side by side.
    """
    p, q = load(places, first), load(places, first + 1)
    r, s = load(places, first + 2), load(places, first + 3)
    a = b = c = d = load(terms, len(terms) - 1)
    old_a = old_b = old_c = old_d = broadcast(0.0)
    for row in range(len(terms) - 2, 0, -1):
        term = load(terms, row)
        a, old_a = p * a + (term - old_a), a
        b, old_b = q * b + (term - old_b), b
        c, old_c = r * c + (term - old_c), c
        d, old_d = s * d + (term - old_d), d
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
def wheeler_squeeze(water: Water, surface: Lanes) -> Lanes:
    """From a depth under the surface to the depth whose linear kinematics stand for it. Wheeler (1970)."""
    return water.depth / (surface + water.depth)


@part
def count_wet(strips: Strips, surface: Lanes) -> int:
    """How many strips, in whole groups from the bottom, are wet in some lane. The rest bear no load."""
    count = len(strips.bottom)
    while count > GROUP and not any_above(surface, entry(strips.bottom, count - GROUP)):
        count -= GROUP
    return count


@part
def profile_place(basis: Any, below: Lanes) -> Lanes:
    """2x, for `chebyshev`, at this depth. `basis` has the length, gain and shift of a `ProfileBasis`."""
    return 2 * basis.gain / square_root(1.0 + below * (1 / basis.length)) + 2 * basis.shift


@part
def wet_part(
    strips: Strips, strip: int, water: Water, surface: Lanes, squeeze: Lanes, share: Lanes, flow: Flow
) -> Lanes:
    """Keeps a strip's wet length, and the stretched depth and place in the profile of the point at this share of it.

    Returns that point's height over the strip's bottom.
    """
    submergence = larger(surface - entry(strips.bottom, strip), 0.0)
    wet = smaller(submergence, entry(strips.length, strip))
    height = share * wet
    below = (submergence - height) * squeeze
    store(flow.wet, strip, wet)
    store(flow.place, strip, profile_place(water, below))
    store(flow.below, strip, below)
    return height


@part
def wet_parts(strips: Strips, water: Water, surface: Lanes, count: int, flow: Flow) -> None:
    squeeze = wheeler_squeeze(water, surface)
    for strip in range(count):
        wet_part(strips, strip, water, surface, squeeze, broadcast(0.5), flow)


@part
def meet_current(water: Water, count: int, below: Single, relative: Single) -> None:
    """Turns each strip's own velocity into the current's relative to it."""
    for strip in range(count):
        store(relative, strip, water.surface_current - load(relative, strip))
    for hinge in range(len(water.hinges)):
        depth, slope = entry(water.hinges, 2 * hinge), entry(water.hinges, 2 * hinge + 1)
        for strip in range(count):
            add_to(relative, strip, slope * smaller(load(below, strip), depth))


@part
def morison_loads(strips: Strips, water: Water, surface: Lanes, count: int, flow: Flow, loads: Single) -> None:
    """The force on the wet part of the lowest `count` strips, with drag on the relative velocity.

    Morison et al. (1950).
    """
    wet_parts(strips, water, surface, count, flow)
    meet_current(water, count, flow.below, flow.relative)
    for first in range(0, count, GROUP):
        velocities = chebyshev(flow.velocity_terms, flow.place, first)
        for member in range(GROUP):
            strip = first + member
            relative = velocities[member] + load(flow.relative, strip)
            store(loads, strip, entry(strips.drag, strip) * magnitude(relative) * relative)
        accelerations = chebyshev(flow.acceleration_terms, flow.place, first)
        for member in range(GROUP):
            strip = first + member
            per_length = load(loads, strip) + entry(strips.inertia, strip) * accelerations[member]
            store(loads, strip, load(flow.wet, strip) * per_length)
