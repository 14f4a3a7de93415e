"""Time stepping of the column, sixteen runs at a time.

The reactions are the static ones under the loads, plus what each mode adds by not being static (Williams, 1945).
"""

from typing import NamedTuple

from environment.common.jit import kernel, part
from response.loads.morison import GROUP, Flow, Strips, Water, interpolate, morison_loads, reached, surface_height
from response.time_domain.lanes import Lanes, entry, larger, load, magnitude, rows, store
from response.time_domain.modes import advance_modes, multiply, predict_velocities
from response.waves.kinematics import TAPS, Single

REACTIONS = 2  # the shear and the moment


class Modal(NamedTuple):
    advance: Single  # of `exact_step`
    motion: Single  # the strips' velocities, from those of the modes
    forcing: Single  # from the strips' loads: each mode's force, and then the loads' part in the reactions
    reactions: Single  # their part from the modes


@part
def waves_at(series: Single, sample: int, value: Single, rate: Single, flow: Flow, water: Water) -> Lanes:
    """Fills the flow's terms at this instant, and gives the height of the surface."""
    for term in range(len(series) - 1):
        first = (1 + term) * series.shape[1] + sample
        store(flow.velocity_terms, term, interpolate(series, first, value))
        store(flow.acceleration_terms, term, interpolate(series, first, rate))
    return surface_height(water, interpolate(series, sample, value))


@part
def keep_reactions(
    modal: Modal, position: Single, forced: Single, largest: Single, record: Single, instant: int
) -> None:
    modes = len(modal.advance)
    for row in range(REACTIONS):
        reaction = load(forced, modes + row)
        for mode in range(modes):
            reaction = reaction + entry(modal.reactions, row * modes + mode) * load(position, mode)
        store(largest, row, larger(load(largest, row), magnitude(reaction)))
        if instant < len(record):
            store(record, REACTIONS * instant + row, reaction)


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
    record: Single,
    first_kept: int,
    samples: int,
    stride: int,
) -> None:
    """Raises the rows of `largest` to the magnitudes met from sample `first_kept` up to `samples`.

    The series are the elevation and the velocity's terms. `position` and `force` hold the state at rest on entry.
    `record` is empty, or takes [instant, reaction, lane] at every `stride` substeps. A failed lane gives NaN.
    """
    modes, count, length, terms = len(modal.advance), len(strips.bottom), series.shape[1], len(series) - 1
    if samples + TAPS > length + 1:
        raise ValueError("the series are shorter than the run")
    flow = Flow(rows(terms), rows(terms), rows(count), rows(count), rows(count), rows(count))
    velocity, predicted, forced, loads = rows(modes), rows(modes), rows(GROUP * len(modal.forcing)), rows(count)
    instant = 0
    for sample in range(samples):
        for substep in range(taps.shape[1]):
            surface = waves_at(series, sample, taps[0, substep], taps[1, substep], flow, water)
            wet = reached(strips, surface)
            predict_velocities(modal.advance, position, velocity, force, predicted)
            multiply(modal.motion, wet, modes, predicted, flow.relative)
            morison_loads(strips, water, surface, wet, flow, loads)
            multiply(modal.forcing, len(forced), wet, loads, forced)
            advance_modes(modal.advance, position, velocity, force, forced)
            if sample >= first_kept:
                is_recorded = substep % stride == 0
                keep_reactions(modal, position, forced, largest, record, instant if is_recorded else len(record))
                instant += is_recorded
