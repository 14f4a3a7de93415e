"""A run's recorded state as named time series, in the study's own axes."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import lru_cache

import numpy as np

from environment.common.arrays import Array
from response.protocols import History, Place, Samples
from response.structures.riser.measure import Measure
from response.structures.riser.pipe import Pipe
from response.structures.riser.two_plane.kernel import CHANGE, SCALARS, STROKE, SURFACE
from response.structures.riser.two_plane.responses import coefficients_of
from response.structures.riser.two_plane.stepper import TwoPlaneStepper
from response.waves.kinematics import Single
from response.waves.spreading import unit_vector

PLANES_DEG = tuple(22.5 * at for at in range(8))
FIBRES_DEG = (*PLANES_DEG, *(180 + direction for direction in PLANES_DEG))
_FIBRES = np.array([unit_vector(direction) for direction in FIBRES_DEG], np.float32)
BLOCK = 8
Pair = Callable[[int], Single]  # a row's x and y series
Trace = tuple[str, str, Sequence[Place], Callable[[int], Samples]]  # a name, and its `History` but for the time


class Traces:
    """What the runs of one band share. Series are worked out only when asked for."""

    def __init__(self, stepper: TwoPlaneStepper) -> None:
        reduction, self.stepper, self.riser = stepper.reduction, stepper, stepper.riser
        self.z = reduction.stations
        read_out = reduction.read_out[:, stepper.order]
        self._angles, self._moments = np.degrees(read_out[:2]), read_out[2:]
        self._displacements = (stepper.beam.shapes(self.z) @ reduction.columns)[:, stepper.order]
        self._tension, self._pipes = self.riser.tension(self.z), self.riser.pipes(self.z)
        x, y = unit_vector(stepper.sea.waves.direction_deg)
        self._turning = np.array([[x, -y], [y, x]])[:, : stepper.planes]

    def of(self, record: Single, time: Array) -> dict[str, History]:
        """`record` is one run's."""
        state, scalars = record[:, :-SCALARS], np.ascontiguousarray(record[:, -SCALARS:].T)
        shown = {}
        for name, unit, places, at in (*self._ends(state, scalars), *self._along(state, scalars[CHANGE])):
            shown[name] = History(unit=unit, time=time, places=tuple(places), at=at)
        return shown

    def _pair(self, rows: Array, state: Single) -> Pair:
        """Rows are worked out in blocks, and only the latest block is kept."""
        padded = np.pad(rows, ((0, 0), (0, self.stepper.width - rows.shape[1])))

        @lru_cache(maxsize=1)
        def block(number: int) -> Single:
            matrix = np.einsum("rc,gp->rgpc", padded[BLOCK * number : BLOCK * (number + 1)], self._turning)
            return (matrix.reshape(-1, state.shape[1]).astype(np.float32) @ state.T).reshape(-1, 2, len(state))

        return lambda row: block(row // BLOCK)[row % BLOCK]

    def _ends(self, state: Single, scalars: Single) -> Iterator[Trace]:
        yield "elevation", "m", [Place()], lambda _: scalars[SURFACE]
        yield from _components("top_{}", "m", self._pair(self._displacements[-1:], state), [None])
        for joint, name in enumerate(("lower_angle", "upper_angle")):
            angle = self._pair(self._angles[joint : joint + 1], state)
            yield from _components(name + "_{}_deg", "deg", angle, [None])
            yield _in_planes(f"{name}_deg", "deg", angle, [None])
        if wellhead := self.stepper.measures.get("wellhead_moment"):
            moment = self._pair(self._moments[wellhead.first > 0], state)
            yield from _components("wellhead_moment_{}", "N m", moment, [None])
            yield _in_planes("wellhead_moment", "N m", moment, [None])
        if self.riser.heave:
            yield "stroke", "m", [Place()], lambda _: scalars[STROKE]
            least, top = self.riser.tension_range
            yield "top_tension", "N", [Place()], lambda _: top + scalars[CHANGE]
            yield "least_tension", "N", [Place()], lambda _: least + scalars[CHANGE]

    def _along(self, state: Single, change: Single) -> Iterator[Trace]:
        z, moment = self.z.tolist(), self._pair(self._moments, state)
        heights, on_riser = [Place(each) for each in z], self.z > self.riser.bottom_z

        def tension(at: int) -> Samples:
            return np.float32(self._tension[at]) + change * (z[at] < self.riser.pulled_z)

        yield from _components("displacement_{}", "m", self._pair(self._displacements, state), z)
        yield from _components("moment_{}", "N m", moment, z)
        yield "resultant_moment", "N m", heights, lambda at: np.hypot(*moment(at))
        yield "tension", "N", heights, tension
        yield _in_planes("moment", "N m", self._pair(self._moments[on_riser], state), self.z[on_riser].tolist())
        if self.riser.stack:
            in_stack = self._pair(self._moments[~on_riser], state)
            yield _in_planes("stack_moment", "N m", in_stack, self.z[~on_riser].tolist())
        if any(self._pipes):
            yield self._stress(moment, tension)
        for name, measure in self.stepper.measures.items():
            if not name.endswith("moment"):
                yield self._utilisation(name, measure, moment, change)

    def _stress(self, moment: Pair, tension: Callable[[int], Samples]) -> Trace:
        """Axial, on the outer face, from effective tension and bending. Pressure only adds a constant to it.

        The wall has lost half its corrosion allowance, as DNV-OS-F201 has it for fatigue.
        """
        piped = [(at, _half_corroded(pipe)) for at, pipe in enumerate(self._pipes) if pipe]

        @lru_cache(maxsize=1)
        def round_pipe(number: int) -> Single:
            at, pipe = piped[number]
            bending = (_FIBRES / np.float32(-pipe.section_modulus)) @ moment(at)
            return np.add(bending, tension(at) / np.float32(pipe.steel_area), out=bending)

        places = [Place(float(self.z[at]), direction) for at, _ in piped for direction in FIBRES_DEG]
        return "stress", "Pa", places, lambda at: round_pipe(at // len(FIBRES_DEG))[at % len(FIBRES_DEG)]

    def _utilisation(self, name: str, measure: Measure, moment: Pair, change: Single) -> Trace:
        checked = np.flatnonzero(coefficients_of(measure).any(axis=1)).tolist()

        def at(number: int) -> Samples:
            return measure.of_station(checked[number]).at(np.hypot(*moment(checked[number])), change)

        return name, "", [Place(float(self.z[station])) for station in checked], at


def _half_corroded(pipe: Pipe) -> Pipe:
    return replace(pipe, wall=pipe.wall - pipe.corrosion_allowance / 2)


def _components(pattern: str, unit: str, pair: Pair, heights: Sequence[float | None]) -> Iterator[Trace]:
    places = [Place(z) for z in heights]
    yield pattern.format("x"), unit, places, lambda at: pair(at)[0]
    yield pattern.format("y"), unit, places, lambda at: pair(at)[1]


def _in_planes(name: str, unit: str, pair: Pair, heights: Sequence[float | None]) -> Trace:
    places, count = [Place(z, direction) for z in heights for direction in PLANES_DEG], len(PLANES_DEG)
    return name, unit, places, lambda at: _FIBRES[at % count] @ pair(at // count)
