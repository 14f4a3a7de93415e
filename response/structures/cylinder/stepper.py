"""One band's column, laid out for the kernel."""

from functools import cache

import numpy as np

from environment.common.arrays import Array, Integers
from response.structures.cylinder.column import Bending
from response.structures.cylinder.kernel import REACTIONS, Modal, step_through
from response.time_domain.lanes import LANES
from response.time_domain.layout import grouped, padded, single, strips_of, water_of
from response.time_domain.modes import exact_step, stable_substeps
from response.time_domain.rows import rows
from response.time_domain.time_grid import Schedule
from response.waves.kinematics import Band, ProfileBasis, Single, fade_series_in, interpolation_taps
from response.waves.linear import Complex, horizontal_velocity
from response.waves.sea import Sea

NAMES = ("base_shear", "overturning_moment")
RIGID_SUBSTEPS = 2  # nothing is integrated, so they only seek the peaks
GROWTH = 0.1  # of a strip's length, with its distance from still water
TOO_LIGHT = (
    "the column is too light for its drag to be integrated in these waves. Check that mass is in kg/m, with "
    "contents, and check diameter and cd."
)


class ColumnStepper:
    def __init__(self, bending: Bending, sea: Sea, band: Band) -> None:
        self.column, self.sea = bending.column, sea
        self.basis = ProfileBasis.fitted(sea.depth, band)
        top = self.column.height - sea.depth
        edges = _edges(sea.depth, top if self.column.wheeler else min(top, 0.0), 0.8 / 3.5**band.octave)
        self._bottom, self._length = edges[:-1], np.diff(edges)
        self._middle = (edges[:-1] + edges[1:]) / 2
        kept = slice(max(np.searchsorted(bending.omega, 4 * band.highest), 1))
        self._omega, self._damping, self._by_mode = bending.omega[kept], bending.damping[kept], bending.by_mode[:, kept]
        self._shapes = bending.shapes(self._middle + sea.depth)[:, kept]
        self._by_force = bending.by_force(self._middle + sea.depth)
        drag, inertia = (np.full(len(self._bottom), each) for each in (self.column.drag, self.column.inertia))
        self._strips = strips_of(bottom=self._bottom, length=self._length, drag=drag, inertia=inertia)
        self._modal = cache(self._make_modal)

    def static(self) -> dict[str, float]:
        return dict(zip(NAMES, np.abs(self._by_force @ self._current_loads()).tolist(), strict=True))

    def transfer(self, omega: Array) -> Complex:
        return np.vstack([np.ones_like(omega, complex), self.basis.transfer(omega)])

    def velocity_gains(self, omega: Array) -> Array:
        return horizontal_velocity(omega, self._middle, self.sea.depth)

    def substeps(self, *, step: float, crest: Array, velocity: Array) -> Integers:
        if not len(self._omega):
            return np.full(len(crest), RIGID_SUBSTEPS)
        dashpots = 2 * self.column.drag * (velocity + self.sea.current.fastest) * self._length
        dashpots[self._bottom > crest[:, None]] = 0
        return stable_substeps(self._shapes, dashpots, step, TOO_LIGHT)

    def largest(self, series: Single, runs: int, schedule: Schedule) -> dict[str, Array]:
        return self._run(series, runs, schedule, np.empty((0, REACTIONS, LANES), np.float32))

    def record(self, series: Single, runs: int, schedule: Schedule) -> tuple[dict[str, Array], dict[str, Single]]:
        record = np.empty((len(schedule.time), REACTIONS, LANES), np.float32)
        return self._run(series, runs, schedule, record), dict(zip(NAMES, record.swapaxes(0, 1), strict=True))

    def _run(self, series: Single, runs: int, schedule: Schedule, record: Single) -> dict[str, Array]:
        fade_series_in(series, schedule.step, schedule.ramp)
        position, force, largest = rows(len(self._omega)), rows(len(self._omega)), rows(REACTIONS)
        force[:] = (self._current_loads() @ self._shapes)[:, None]
        position[:] = force / self._omega[:, None] ** 2
        taps = interpolation_taps(schedule.step, schedule.substeps)
        modal = self._modal(schedule.step / schedule.substeps)
        water = water_of(self.sea.depth, self.sea.current, wheeler=self.column.wheeler, basis=self.basis)
        clock = (*schedule.samples, schedule.stride)
        step_through(series, taps, modal, self._strips, water, position, force, largest, record, *clock)
        return dict(zip(NAMES, largest[:, :runs].astype(float), strict=True))

    def _current_loads(self) -> Array:
        speed = self.sea.current.at(self._middle)
        return self.column.drag * np.abs(speed) * speed * self._length * (self._middle < 0)

    def _make_modal(self, dt: float) -> Modal:
        direct = self._by_force - self._by_mode / self._omega**2 @ self._shapes.T
        forcing = padded(np.vstack([self._shapes.T, direct]).T).T
        matrices = exact_step(self._omega, self._damping, dt), grouped(self._shapes), grouped(forcing), self._by_mode
        return Modal(*map(single, matrices))


def _edges(depth: float, top: float, finest: float) -> Array:
    """Of strips from the seabed to z = `top`, which lengthen away from still water."""
    scale = min(finest, depth / 30) / GROWTH

    def between(low: float, high: float) -> Array:
        start, end = (np.sign(z) * np.log1p(abs(z) / scale) for z in (low, high))
        places = np.linspace(start, end, max(int(np.ceil((end - start) / GROWTH)), 8) + 1)
        return np.sign(places) * scale * np.expm1(np.abs(places))

    under = between(-depth, min(top, 0.0))
    return np.concatenate([under, between(0.0, top)[1:]]) if top > 0 else under
