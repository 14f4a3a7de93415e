"""One band's line, laid out for the kernel."""

import numpy as np

from environment.common.arrays import Array, Integers
from response.hydro.vessel import ALONG, HEAVE
from response.structures.flexible_riser import kernel
from response.structures.flexible_riser.field import Field, stations_for
from response.structures.flexible_riser.newton import PER_TURN
from response.structures.flexible_riser.state import Nodes, Segments, Settings, State, Work
from response.structures.flexible_riser.statics import Rest
from response.time_domain.layout import single, water_of
from response.time_domain.rows import rows
from response.time_domain.time_grid import SUBSTEPS, Schedule
from response.waves.kinematics import Band, Single, fade_series_in, interpolation_taps
from response.waves.linear import Complex, wavenumber
from response.waves.sea import Sea

NAMES = ("top_tension", "bottom_tension", "curvature", "least_tension")
MOTIONS = (*ALONG, HEAVE)
HALVINGS = 3  # of the step, in a run that fails
RECORDED = 2  # instants to a sample of the series


class LineStepper:
    def __init__(self, rest: Rest, sea: Sea, band: Band) -> None:
        self.rest, self.line = rest, rest.chain.line
        self.field = Field.fitted(rest.pose.position - [self.line.top.x, 0], sea.depth, band)
        self._position = rest.pose.position - [self.line.top.x + self.field.centre, 0]
        is_stretched = self.line.wheeler and not self.line.forced
        self.stations = stations_for(self._position, sea.depth, band) if is_stretched else np.zeros(1)
        self._water = water_of(sea.depth, sea.current, wheeler=is_stretched)._replace(length=float(self.field.length))
        self._nodes, self._segments = self._make_nodes(), self._make_segments()

    def transfer(self, omega: Array) -> Complex:
        """The waves' phase is that at the hang-off."""
        line, field = self.line, self.field.transfer(omega)
        surge, heave = line.forced or (0.0, 0.0)
        motions = np.outer([surge, 0, heave], np.ones(len(omega), complex))
        if line.vessel:
            motions = line.vessel.transfer(omega, depth=line.depth, names=MOTIONS)
        further = self.stations if len(self.stations) > 1 else np.zeros(0)
        surface = field[0] * np.exp(-1j * np.outer(further, wavenumber(omega, line.depth)))
        return np.vstack([field[0], motions, field[1:] * (line.forced is None), surface])

    def velocity_gains(self, omega: Array) -> Array:
        """Drag is implicit, so no speed bears on the step."""
        return np.zeros((0, len(omega)))

    def substeps(self, *, step: float, crest: Array, velocity: Array) -> Integers:
        return np.full(len(crest), SUBSTEPS[np.searchsorted(SUBSTEPS, 4 * self.line.fineness)])

    def largest(self, series: Single, runs: int, schedule: Schedule) -> dict[str, Array]:
        return self.run(series, runs, schedule)[0]

    def record_shape(self, schedule: Schedule) -> tuple[int, int, int]:
        first, end = schedule.samples
        return RECORDED * (end - first), kernel.CHANNELS, len(self.rest.chain.along) + 1

    def run(
        self, series: Single, runs: int, schedule: Schedule, *, is_recorded: bool = False
    ) -> tuple[dict[str, Array], Single]:
        """The extremes, which are NaN in a failed run, and the record. The series are faded in, in place."""
        fade_series_in(series, schedule.step, schedule.ramp)
        extremes, record = self._attempt(series, runs * is_recorded, schedule, schedule.substeps)
        for halving in range(1, HALVINGS + 1):
            if not (failed := np.flatnonzero(np.isnan(extremes[0, :runs]))).size:
                break
            alone = np.zeros_like(series)
            alone[..., : len(failed)] = series[..., failed]
            again, anew = self._attempt(alone, len(failed) * is_recorded, schedule, schedule.substeps * 2**halving)
            extremes[:, failed] = again[:, : len(failed)]
            record[failed[: len(anew)]] = anew
        return dict(zip(NAMES, extremes[:, :runs], strict=True)), record

    def _attempt(self, series: Single, recorded: int, schedule: Schedule, substeps: int) -> tuple[Array, Single]:
        line, (state, work), extremes = self.line, self._at_rest(), rows(len(NAMES))
        extremes[:], extremes[kernel.LEAST_TENSION] = -np.inf, np.inf
        record = np.zeros((recorded, *self.record_shape(schedule)), np.float32)
        clamp = self.rest.pose.clamps[1]
        numbers = map(float, (schedule.step / substeps, line.stiffness_damping, line.top.z))
        settings = Settings._make([*numbers, single(np.array([np.cos(clamp), np.sin(clamp)]))])
        taps, clock = interpolation_taps(schedule.step, substeps), (*schedule.samples, substeps // RECORDED)
        model = self._nodes, self._segments, self._water, settings
        kernel.step_through(series, taps, *model, state, work, extremes, record, *clock)
        is_sound = np.isfinite(np.vstack([state.chord_change, extremes])).all(axis=0)
        return np.where(is_sound, extremes.astype(float), np.nan), record

    def _at_rest(self) -> tuple[State, Work]:
        pose, count = self.rest.pose, len(self.rest.chain.along)
        vector, scalar = 2 * count + 2, count + 1
        state = State(*map(rows, (*[vector] * 5, scalar, scalar, count, vector, scalar, count, count)))
        factors, terms, surface = 10 * count, 4 * self.field.terms, len(self.stations) + 1
        work = Work(*map(rows, (*[vector] * 4, *[scalar] * 5, factors, terms, surface)))
        state.strain[:] = state.old_strain[:] = self._segments.strain[:, None]
        state.tension[1:-1] = pose.tension[:, None]
        state.angle[:] = state.old_angle[:] = state.older_angle[:] = pose.angles[:, None]
        work.tangent[:2] = [[np.cos(pose.clamps[0])], [np.sin(pose.clamps[0])]]
        return state, work

    def _make_segments(self) -> Segments:
        chain, pose = self.rest.chain, self.rest.pose
        scalars = pose.sizes, pose.tension / chain.axial, 1 / chain.lengths, chain.axial
        return Segments(single(np.pad(pose.chords, ((1, 1), (0, 0)))), *(single(np.pad(each, 1)) for each in scalars))

    def _make_nodes(self) -> Nodes:
        chain, position = self.rest.chain, self.rest.pose.position
        hinges = chain.hinges
        slips = hinges.sticking[:, 0] > 1e-6 * hinges.elastic + 1e-3
        per_tolerance = np.where(slips, np.maximum(50 / hinges.slip_angle[:, 0], PER_TURN), 0.0)
        following = (1 - np.cos(np.pi * chain.along / chain.along[-1])) / 2
        station = np.interp(self._position[:, 0], self.stations, np.arange(len(self.stations)))
        places = self._position, station, position[:, 1] + self.line.depth, following
        loads = chain.mass, chain.displaced, chain.added, chain.drag, chain.diameter, chain.seabed
        return Nodes._make(map(single, (*places, *loads, *vars(hinges).values(), per_tolerance)))
