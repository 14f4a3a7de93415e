"""Jitted pieces that give the water's load in two planes, under linear or steeper waves.

The flow is the sum of two layers. One is stretched to the surface. The other stays where it is: it is given up to a
ceiling, and goes on above it with the gradient there.
"""

from typing import NamedTuple

from environment.common.jit import part
from response.loads.morison import GROUP, Flow, Strips, chebyshev, profile_place
from response.time_domain.lanes import Lanes, broadcast, entry, larger, load, square_root, store
from response.time_domain.rows import add_to
from response.waves.kinematics import Single


class Layers(NamedTuple):
    """The series of each plane that waves move in are the stretched terms, the fixed ones, and then their gradient."""

    planes: int
    stretched: int
    fixed: int
    ceiling: float
    length: float  # this and the next two are the fixed layer's `ProfileBasis`
    gain: float
    shift: float


class Motion(NamedTuple):
    """Rows to work in, by strip. The first two are [plane, strip]."""

    relative: Single
    acceleration: Single
    place: Single
    above: Single


@part
def add_profile(terms: Single, places: Single, count: int, total: Single) -> None:
    for first in range(0, count, GROUP):
        for member, value in enumerate(chebyshev(terms, places, first)):
            add_to(total, first + member, value)


@part
def fixed_places(strips: Strips, layers: Layers, count: int, flow: Flow, work: Motion) -> None:
    for strip in range(count):
        height = entry(strips.bottom, strip) + 0.5 * load(flow.wet, strip) - layers.ceiling
        below = larger(0.0 - height, 0.0)
        store(work.place, strip, profile_place(layers, below))
        store(work.above, strip, height + below)


@part
def add_layers(layers: Layers, terms: Single, count: int, flow: Flow, work: Motion, total: Single) -> None:
    if layers.stretched:
        add_profile(terms[: layers.stretched], flow.place, count, total)
    if layers.fixed:
        add_profile(terms[layers.stretched : layers.stretched + layers.fixed], work.place, count, total)
        gradient = load(terms, layers.stretched + layers.fixed)
        for strip in range(count):
            add_to(total, strip, gradient * load(work.above, strip))


@part
def add_waves(strips: Strips, layers: Layers, count: int, flow: Flow, work: Motion) -> None:
    """Adds their velocity to the relative one, and sets the acceleration."""
    if layers.fixed:
        fixed_places(strips, layers, count, flow, work)
    width = len(flow.velocity_terms) // layers.planes
    for plane in range(layers.planes):
        acceleration, first = work.acceleration[plane], plane * width
        for strip in range(count):
            store(acceleration, strip, broadcast(0.0))
        add_layers(layers, flow.velocity_terms[first:], count, flow, work, work.relative[plane])
        add_layers(layers, flow.acceleration_terms[first:], count, flow, work, acceleration)


@part
def resultant(x: Lanes, y: Lanes) -> Lanes:
    return square_root(x * x + y * y)


@part
def strip_loads(strips: Strips, count: int, flow: Flow, work: Motion, along: Single, across: Single) -> None:
    """Morison's load on the wet part of each strip. Drag acts along the relative velocity, with its whole speed."""
    u, v = work.relative[0], work.relative[1]
    u_rate, v_rate = work.acceleration[0], work.acceleration[1]
    for strip in range(count):
        wet, x, y = load(flow.wet, strip), load(u, strip), load(v, strip)
        drag = wet * entry(strips.drag, strip) * resultant(x, y)
        inertia = wet * entry(strips.inertia, strip)
        store(along, strip, drag * x + inertia * load(u_rate, strip))
        store(across, strip, drag * y + inertia * load(v_rate, strip))
    for strip in range(count, len(strips.bottom)):
        store(along, strip, broadcast(0.0))
        store(across, strip, broadcast(0.0))
