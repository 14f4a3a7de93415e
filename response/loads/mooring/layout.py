"""A mooring, laid out as a kernel reads it."""

from functools import lru_cache

import numpy as np

from environment.common.arrays import Array, Integers
from response.loads.mooring.catenary import Catenary
from response.loads.mooring.pull import CHORDS, RISES, Lines, Table
from response.loads.mooring.system import CatenaryMooring, Mooring, SpringMooring
from response.time_domain.layout import single
from response.waves.kinematics import Single

TRAVEL = 60.0  # m that a fairlead may rise or fall
STRETCH, LEAST_STRETCH = 0.1, 30.0  # a chord may pass the line's length by this share of it, or these metres


def lines_of(mooring: Mooring, pose: Array) -> tuple[Lines, Integers]:
    """With sway, roll and yaw held as in this pose. Also gives the row of each line."""
    arms = mooring.arms(pose * [1, 1, 1, 1, 0, 1])
    across = pose[1] + arms[:, 1]
    springs = anchors = np.empty((len(arms), 0))
    if isinstance(mooring, SpringMooring):
        tensions = mooring.tension_at(np.outer(across, [0, 1, 0]))
        springs = np.column_stack([mooring.directions[:, ::2], tensions, np.full(len(arms), mooring.line_stiffness)])
        no_cells, zeros = single(np.zeros((0, 4))), single(np.zeros(2))
        table = Table(no_cells, no_cells, zeros, zeros)
    else:
        assert isinstance(mooring, CatenaryMooring)
        anchors = np.column_stack([mooring.anchors[:, ::2], (mooring.anchors[:, 1] - across) ** 2])
        chord = np.linalg.norm(mooring.anchors - pose[:3] - mooring.arms(pose), axis=1).max()
        table = table_of(mooring.line, rise=mooring.depth + mooring.fairlead_z, chord=max(chord, mooring.line.length))
    whole = np.column_stack([arms[:, ::2], springs, anchors])
    twins = np.isclose(whole[:, None], whole, rtol=1e-7, atol=1e-6).all(axis=-1).argmax(axis=1)
    kept, row, count = np.unique(twins, return_inverse=True, return_counts=True)
    springs, anchors = springs[kept].reshape(-1, 4), anchors[kept].reshape(-1, 3)
    return Lines(single(np.column_stack([arms[kept, ::2], count])), single(springs), single(anchors), table), row


@lru_cache(maxsize=4)
def table_of(line: Catenary, *, rise: float, chord: float) -> Table:
    """Round this rise, and from a slack line to well past this chord.

    At one chord the forces change slowly with the rise, even where the line comes taut. So few rises are needed.
    """
    travel = min(TRAVEL, 2 * rise)
    rises = np.linspace(max(rise - travel, 0.02 * rise), rise + travel, RISES + 1)[:, None]
    slack = np.hypot(np.maximum(line.length - rises, 0), rises).min()
    chords = np.linspace(slack, chord + max(STRETCH * line.length, LEAST_STRETCH), CHORDS + 1)
    spans = np.sqrt(np.maximum(chords**2 - rises**2, (1e-4 * chords) ** 2))
    h, v = line.forces(spans, np.minimum(rises, chords))
    per_metre = np.array([CHORDS / np.ptp(chords), RISES / np.ptp(rises)])
    return Table(_cells(h / spans), _cells(v), single(np.array([chords[0], rises[0, 0]])), single(per_metre))


def _cells(values: Array) -> Single:
    by_chord, by_rise = np.diff(values, axis=1), np.diff(values, axis=0)
    coefficients = [values[:-1, :-1], by_chord[:-1], by_rise[:, :-1], np.diff(by_chord, axis=0)]
    return single(np.stack(coefficients, axis=-1).reshape(-1, 4))
