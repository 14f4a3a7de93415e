"""Jitted pieces that load a slender upright member, sixteen runs at a time."""

from typing import NamedTuple

from response.jit import part
from response.kinematics import TAPS, Single
from response.lanes import Lanes, broadcast, larger, load, magnitude, smaller, square_root, store


class Strips(NamedTuple):
    """Lengths of the member that water may reach, each with a uniform load."""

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


@part
def interpolate(series: Single, first: int, taps: Single) -> Lanes:
    """One series, or a derivative of it, between the samples that start at row `first`."""
    total = broadcast(0.0)
    for tap in range(TAPS):
        total = total + taps[tap] * load(series, first + tap)
    return total


@part
def particle_motion(x: Lanes, velocity_terms: Single, acceleration_terms: Single) -> tuple[Lanes, Lanes]:
    """Sums the two Chebyshev series at x."""
    before, term, twice = x, broadcast(1.0), x + x
    velocity = acceleration = broadcast(0.0)
    for row in range(len(velocity_terms)):
        velocity = velocity + term * load(velocity_terms, row)
        acceleration = acceleration + term * load(acceleration_terms, row)
        before, term = term, twice * term - before
    return velocity, acceleration


@part
def current_speed(water: Water, below: Lanes) -> Lanes:
    speed = broadcast(water.surface_current)
    for hinge in range(len(water.hinges)):
        speed = speed + water.hinges[hinge, 1] * smaller(below, water.hinges[hinge, 0])
    return speed


@part
def morison_loads(
    strips: Strips,
    water: Water,
    elevation: Lanes,
    velocity_terms: Single,
    acceleration_terms: Single,
    member_velocity: Single,
    loads: Single,
) -> None:
    """The force on the wet part of each strip, with drag on the relative velocity. Morison et al. (1950)."""
    surface = larger(elevation * water.stretch, -0.95 * water.depth)
    squeeze, per_length = water.depth / (surface + water.depth), 1 / water.length
    for strip in range(len(strips.bottom)):
        submergence = larger(surface - strips.bottom[strip], 0.0)
        wet = smaller(submergence, strips.length[strip])
        below = (submergence - 0.5 * wet) * squeeze  # the stretched depth of the wet part's middle
        x = water.gain / square_root(1.0 + below * per_length) + water.shift
        velocity, acceleration = particle_motion(x, velocity_terms, acceleration_terms)
        relative = velocity + current_speed(water, below) - load(member_velocity, strip)
        drag = strips.drag[strip] * magnitude(relative) * relative
        store(loads, strip, wet * (drag + strips.inertia[strip] * acceleration))
