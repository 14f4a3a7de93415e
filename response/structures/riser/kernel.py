"""Time stepping of the reduced riser, sixteen runs at a time.

The shapes without inertia act on nothing else, so they are worked out only in the steps where a bound allows some
lane a new largest moment. The maxima are the same, to the last bit, as if no step were skipped.
"""

from typing import NamedTuple

from environment.common.jit import kernel, part
from response.loads.morison import GROUP, Strips, Water, new_flow
from response.time_domain.instant import Instant, derivative_of, read_terms, require_samples, value_of
from response.time_domain.lanes import Lanes, any_above, broadcast, entry, larger, load, magnitude, store
from response.time_domain.modes import ModalRows, multiply, step_modes
from response.time_domain.rows import keep_larger, rows
from response.waves.kinematics import Single

ELEVATION, VESSEL, VELOCITY_TERMS = 0, 1, 3  # where each starts among the series
MOMENT = 2  # its row among the results, after the two angles
DRIVING = 4  # the vessel's two velocities and two accelerations, which come before the strips among the loads


class Modal(NamedTuple):
    """The matrices of a `Reduction`. A position is the modes with inertia, the vessel, and then the other shapes."""

    advance: Single  # of `exact_step`
    motion: Single  # the strips' velocities, from those of the modes and the vessel
    forcing: Single  # from the loads: each mode's force, and then the other shapes' part in the two angles
    angles: Single  # their part from the modes and the vessel
    following: Single  # the other shapes, from the loads
    moments: Single  # from the position
    by_position: Single  # the most moment anywhere, for a unit of each mode and of the vessel's coordinates
    by_load: Single  # the same through the other shapes, for a unit of each load


@part
def bound(gains: Single, count: int, vector: Single) -> Lanes:
    """The sum of the gains times the magnitudes."""
    even = odd = broadcast(0.0)
    for row in range(count):
        even, odd = odd, even + entry(gains, row) * magnitude(load(vector, row))
    return even + odd


@part
def read_vessel(now: Instant, first: int, position: Single, predicted: Single, loads: Single) -> None:
    """Its displacement and tilt, which follow the modes, and their rates, which lead the loads."""
    modes = len(predicted) - 2
    read_terms(now, first, position[modes : modes + 2], loads)
    for axis in range(2):
        store(loads, 2 + axis, derivative_of(now, first + axis, 2))
        store(predicted, modes + axis, load(loads, axis))


@part
def joint_angles(modal: Modal, position: Single, forced: Single) -> tuple[Lanes, Lanes]:
    """The lower joint's and the upper's."""
    modes = len(modal.advance)
    lower, upper = load(forced, modes), load(forced, modes + 1)
    for column in range(modes + 2):
        x = load(position, column)
        lower = lower + entry(modal.angles, column) * x
        upper = upper + entry(modal.angles, modes + 2 + column) * x
    return lower, upper


@part
def keep_largest_moment(modal: Modal, state: ModalRows, loaded: int, moments: Single, largest: Single) -> None:
    position, loads = state.position, state.loads
    moving, most = len(modal.by_position), load(largest, MOMENT)
    if any_above(bound(modal.by_position, moving, position) + bound(modal.by_load, loaded, loads), most):
        multiply(modal.following, GROUP * len(modal.following), loaded, loads, position[moving:])
        multiply(modal.moments, len(moments), modal.moments.shape[1], position, moments)
        for row in range(len(moments)):
            most = larger(most, magnitude(load(moments, row)))
        store(largest, MOMENT, most)


@kernel
def step_through(
    series: Single,
    taps: Single,
    modal: Modal,
    strips: Strips,
    water: Water,
    position: Single,
    force: Single,
    largest: Single,
    first_kept: int,
    samples: int,
) -> None:
    """Raises the rows of `largest` to the magnitudes met from sample `first_kept` up to `samples`.

    `position` and `force` hold the state at rest on entry. A failed lane leaves `position` not finite.
    """
    require_samples(series, samples)
    modes, count = len(modal.advance), len(strips.bottom)
    flow = new_flow(len(series) - VELOCITY_TERMS, count)
    forced = rows(GROUP * len(modal.forcing))
    moments = rows(GROUP * len(modal.moments))
    state = ModalRows(position, rows(modes), force, rows(modes + 2), rows(DRIVING + count), forced)
    for sample in range(samples):
        for substep in range(taps.shape[1]):
            now = Instant(series, taps, sample, substep)
            read_terms(now, VELOCITY_TERMS, flow.velocity_terms, flow.acceleration_terms)
            read_vessel(now, VESSEL, position, state.predicted, state.loads)
            elevation = value_of(now, ELEVATION)
            loaded = step_modes(modal, strips, water, elevation, flow, state)
            if sample >= first_kept:
                for joint, angle in enumerate(joint_angles(modal, position, forced)):
                    keep_larger(largest, joint, magnitude(angle))
                keep_largest_moment(modal, state, loaded, moments, largest)
