"""Jitted pieces that read a `WaveField` at a time and a place, sixteen runs at a time."""

from typing import NamedTuple

from environment.common.constants import GRAVITY
from environment.common.jit import part
from response.time_domain.instant import Instant, read_terms
from response.time_domain.lanes import Lanes, broadcast, load, store
from response.waves.kinematics import Single


class Waves(NamedTuple):
    """The terms of the `WaveField` now, each real part before its imaginary, and rows to work in."""

    centre: float  # the x that the field takes as zero
    length: float
    potential: Single
    head: Single
    velocity: Single
    acceleration: Single
    below: Single
    relative: Single


@part
def mapped(waves: Waves, x: Lanes, below: Lanes) -> tuple[Lanes, Lanes]:
    """(L + ζ)/(L − ζ), as its real and imaginary parts."""
    length, off = waves.length, waves.centre - x
    scale = 2 * length / ((length + below) * (length + below) + off * off)
    return scale * (length + below) - 1.0, scale * off


@part
def polynomial(terms: Single, real: Lanes, imaginary: Lanes) -> tuple[Lanes, Lanes]:
    """Real and imaginary parts, by Goertzel's (1958) recurrence, whose steps wait less on each other than Horner's."""
    twice, square = real + real, real * real + imaginary * imaginary
    up, forward = load(terms, len(terms) - 2), load(terms, len(terms) - 1)
    old_up = old_forward = broadcast(0.0)
    for term in range(len(terms) // 2 - 2, 0, -1):
        up, old_up = twice * up + (load(terms, 2 * term) - square * old_up), up
        forward, old_forward = twice * forward + (load(terms, 2 * term + 1) - square * old_forward), forward
    return (
        load(terms, 0) - square * old_up + real * up - imaginary * forward,
        load(terms, 1) - square * old_forward + real * forward + imaginary * up,
    )


@part
def minus_g_gradient(terms: Single, length: float, result: Single) -> None:
    """−g d/dζ of a polynomial in s. It has one more term, as ds/dζ = (1 + s)²/2L."""
    scale = -GRAVITY / (2 * length)
    for axis in range(2):
        before = this = broadcast(0.0)
        for term in range(len(result) // 2):
            row = 2 * (term + 1) + axis
            after = (term + 1) * load(terms, row) if row < len(terms) else broadcast(0.0)
            store(result, 2 * term + axis, scale * (before + 2.0 * this + after))
            before, this = this, after


@part
def interpolate_waves(now: Instant, waves: Waves) -> None:
    """The first of the series is the elevation, which is not needed here."""
    read_terms(now, 1, waves.potential, waves.head)
    minus_g_gradient(waves.potential, waves.length, waves.velocity)
    minus_g_gradient(waves.head, waves.length, waves.acceleration)
