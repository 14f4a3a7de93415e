"""Time stepping of the column, sixteen runs at a time.

The reactions are the static ones under the loads, plus what each mode adds by not being static (Williams, 1945).
"""

from typing import NamedTuple

from environment.common.jit import kernel, part
from response.loads.morison import GROUP, Strips, Water, new_flow
from response.time_domain.instant import Instant, read_terms, require_samples, value_of
from response.time_domain.lanes import entry, load, magnitude, store
from response.time_domain.modes import ModalRows, step_modes
from response.time_domain.rows import keep_larger, rows
from response.waves.kinematics import Single

ELEVATION, VELOCITY_TERMS = 0, 1  # where each starts among the series
REACTIONS = 2  # the shear and the moment


class Modal(NamedTuple):
    advance: Single  # of `exact_step`
    motion: Single  # the strips' velocities, from those of the modes
    forcing: Single  # from the strips' loads: each mode's force, and then the loads' part in the reactions
    reactions: Single  # their part from the modes


@part
def keep_reactions(modal: Modal, state: ModalRows, largest: Single, record: Single, instant: int) -> None:
    modes = len(modal.advance)
    for row in range(REACTIONS):
        reaction = load(state.forced, modes + row)
        for mode in range(modes):
            reaction = reaction + entry(modal.reactions, row * modes + mode) * load(state.position, mode)
        keep_larger(largest, row, magnitude(reaction))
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
    require_samples(series, samples)
    modes, count = len(modal.advance), len(strips.bottom)
    flow = new_flow(len(series) - VELOCITY_TERMS, count)
    forced = rows(GROUP * len(modal.forcing))
    state = ModalRows(position, rows(modes), force, rows(modes), rows(count), forced)
    instant = 0
    for sample in range(samples):
        for substep in range(taps.shape[1]):
            now = Instant(series, taps, sample, substep)
            read_terms(now, VELOCITY_TERMS, flow.velocity_terms, flow.acceleration_terms)
            elevation = value_of(now, ELEVATION)
            step_modes(modal, strips, water, elevation, flow, state)
            if sample >= first_kept:
                is_recorded = substep % stride == 0
                keep_reactions(modal, state, largest, record, instant if is_recorded else len(record))
                instant += is_recorded
