"""A spar laid out for the kernel, in one band of frequencies."""

from functools import cache

import numpy as np
from scipy.linalg import eigh, expm

from environment.common.arrays import Array, Integers
from response.loads.mooring.layout import lines_of
from response.protocols import Samples
from response.structures.spar.floater import PLANE, Floater
from response.structures.spar.kernel import RESPONSES, STATE, Body, step_through
from response.structures.spar.structure import MOTIONS, PER_MOTION, line_name
from response.time_domain.lanes import LANES
from response.time_domain.layout import padded, single, strips_of, water_of
from response.time_domain.rows import rows
from response.time_domain.time_grid import SUBSTEPS, Schedule, fewest_substeps
from response.waves.kinematics import Band, ProfileBasis, Single, fade_series_in, interpolation_taps
from response.waves.linear import Complex, horizontal_velocity, vertical_velocity

CHOICES = (2, *SUBSTEPS)  # with 1, maxima in the shortest waves of a band are 1% out
DECAY_PER_STEP = 0.25  # drag's decay rate times the step; the scheme is stable to about twice this
TURN_PER_STEP = 0.4  # rad, of the fastest natural mode
TOO_LIGHT = (
    "the spar is too light for its drag or its lines to be integrated in these waves. Check that its mass is "
    "in kg, and check radius_of_gyration, cd, heave_cd and the lines' stiffness."
)


class SparStepper:
    def __init__(self, floater: Floater, band: Band) -> None:
        self.floater, self.hull, self.depth = floater, floater.hull, floater.depth
        self.basis = ProfileBasis.fitted(self.depth, band)
        bottom, length, place, share = self.hull.stations
        self._z = z = bottom + place * length  # with the whole hull wet
        drag, inertia = share * self.hull.drag(z), share * self.hull.inertia(z)
        self._strips = strips_of(bottom=bottom, length=length, drag=drag, inertia=inertia)
        self._water = water_of(self.depth, floater.current, wheeler=floater.spar.wheeler, basis=self.basis)
        self._lines, self._rows = lines_of(floater.mooring, floater.pose)
        self._body = cache(self._make_body)

    def transfer(self, omega: Array) -> Complex:
        force, rising = self.hull.heave_force(omega, self.depth), self._rising(omega)
        return np.vstack([np.ones_like(omega), force, rising, self.basis.transfer(omega)])

    def velocity_gains(self, omega: Array) -> Array:
        """At the stations, and then at the faces that have drag."""
        along = horizontal_velocity(omega, self._z, self.depth)
        return np.vstack([along, np.abs(self._rising(omega))])

    def substeps(self, *, step: float, crest: Array, velocity: Array) -> Integers:
        """Enough for the drag to be stable, and to follow the fastest mode with the lines at their stiffest."""
        (bottom, length, place, share), modes = self.hull.stations, self.floater.shapes
        wet, count = np.clip(crest[:, None] - bottom, 0, length), len(bottom)
        along = 2 * self.hull.drag(self._z) * share * wet * (velocity[:, :count] + self.floater.current.fastest)
        shapes = modes[0] + (bottom + place * wet)[..., None] * modes[2]
        upright = 2 * (velocity[:, count:] * self.hull.heave_drag[1]).sum(axis=1)
        dashpots = shapes.swapaxes(1, 2) @ (along[..., None] * shapes)
        dashpots += upright[:, None, None] * np.outer(modes[1], modes[1])
        decay = np.linalg.eigvalsh(dashpots)[:, -1]
        rate = np.maximum(decay / DECAY_PER_STEP, self._fastest / TURN_PER_STEP)
        return fewest_substeps(step * rate, TOO_LIGHT, CHOICES)

    def largest(self, series: Single, runs: int, schedule: Schedule) -> dict[str, Array]:
        return self._run(series, runs, schedule, instants=0)[0]

    def record(self, series: Single, runs: int, schedule: Schedule) -> tuple[dict[str, Array], dict[str, Samples]]:
        responses, record = self._run(series, runs, schedule, instants=len(schedule.time))
        record[:, :3] *= single(PER_MOTION)[:, None]
        lines = zip(self.floater.lines, self._rows.tolist(), strict=True)
        places = {name: at for at, name in enumerate(responses)} | {line_name(i): RESPONSES + at for i, at in lines}
        return responses, {name: record[:, at] for name, at in places.items()}

    def _run(self, series: Single, runs: int, schedule: Schedule, instants: int) -> tuple[dict[str, Array], Single]:
        fade_series_in(series, schedule.step, schedule.ramp)
        taps, body = interpolation_taps(schedule.step, schedule.substeps), self._body(schedule.step / schedule.substeps)
        state, largest, outside = rows(STATE), rows(RESPONSES), rows(1)
        largest[:] = -np.inf
        record = np.empty((instants, RESPONSES + len(self._lines.arms), LANES), np.float32)
        model, clock = (body, self._lines, self._strips, self._water), (schedule.stride, *schedule.samples)
        step_through(series, taps, *model, state, largest, outside, record, *clock)
        is_sound = np.isfinite(state).all(axis=0) & (outside[0] <= 0) & (largest[2] < np.pi / 2)
        values = np.where(is_sound, largest * np.append(PER_MOTION, 1.0)[:, None], np.nan)[:, :runs]
        return dict(zip((*MOTIONS, "line_tension"), values, strict=True)), record

    def _rising(self, omega: Array) -> Complex:
        return vertical_velocity(omega, self.hull.heave_drag[0], self.depth)

    @property
    def _fastest(self) -> float:
        floater = self.floater
        stiffest = floater.stiffness + floater.mooring.taut_stiffness(floater.pose)[np.ix_(PLANE, PLANE)]
        return float(np.sqrt(eigh(stiffest, floater.inertia, eigvals_only=True)[-1]))

    def _make_body(self, dt: float) -> Body:
        floater, hull = self.floater, self.hull
        springs = floater.stiffness - floater.hydrostatic[np.ix_(PLANE, PLANE)]
        tilting, places = hull.face_moments[None] @ self.basis.polynomials(hull.faces), padded(hull.stations.place)
        arrays = (floater.pose[PLANE], floater.current_loads, springs, tilting, places, hull.heave_drag[1])
        return Body(*map(single, (*_exact_step(floater, dt), *arrays)))


def _exact_step(floater: Floater, dt: float) -> tuple[Array, Array]:
    """`Body.predict` and `Body.correct`."""
    per_mass = np.linalg.inv(floater.inertia)
    # Of the motions, their rates, and the loads over the mass with two derivatives: each is the next one's integral.
    rates = np.diag(np.repeat([1, 1, 1 / dt, 1 / dt], 3), k=3)
    rates[3:6, :6] = -per_mass @ np.hstack([floater.stiffness, floater.damping])
    free, *forced = np.split(expm(rates * dt)[:6], [6, 9, 12], axis=1)
    held, rising, bending = (each @ per_mass for each in forced)
    return np.hstack([free - np.eye(6), held + rising, -rising]), rising / 2 + bending
