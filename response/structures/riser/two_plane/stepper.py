"""One band's reduced riser, laid out for the two-plane kernel."""

from dataclasses import replace
from functools import cache, cached_property

import numpy as np

from environment.common.arrays import Array
from response.loads.morison import GROUP, new_flow
from response.structures.riser.beam import Beam
from response.structures.riser.reduction import Reduction
from response.structures.riser.statics import Rest, at_rest
from response.structures.riser.stepper import ROUNDING, Stepper, moment_bounds
from response.structures.riser.two_plane import tracking
from response.structures.riser.two_plane.excitation import Excitation
from response.structures.riser.two_plane.flow import Layers, Motion
from response.structures.riser.two_plane.kernel import SCALARS, VESSEL, Model, Work, step_through
from response.structures.riser.two_plane.responses import Extremes, Options, coefficients_of, measures_at, stations_for
from response.structures.riser.two_plane.supports import Joints, Pull, State
from response.time_domain.lanes import LANES
from response.time_domain.layout import grouped, padded, single
from response.time_domain.rows import rows
from response.time_domain.time_grid import Schedule
from response.waves.kinematics import Band, Single, fade_series_in, interpolation_taps
from response.waves.linear import horizontal_velocity
from response.waves.sea import Sea
from response.waves.second_order import second_order_basis
from response.waves.spreading import spread_directions, unit_vector


def rest_state(beam: Beam, sea: Sea, planes: int) -> Rest:
    """In the axes of the waves."""
    riser, waves_deg = beam.riser, sea.waves.direction_deg
    turn = 0.0 if riser.offset_direction_deg is None else riser.offset_direction_deg - waves_deg
    offset = [riser.offset * x for x in unit_vector(turn)]
    return at_rest(beam, sea.current.resolved(waves_deg)[:planes], offset[:planes])


class TwoPlaneStepper(Stepper):
    def __init__(self, beam: Beam, sea: Sea, band: Band, options: Options) -> None:
        super().__init__(beam, sea, band)
        self.beam, self.options, self.planes, riser = beam, options, options.planes, beam.riser
        if sea.waves.is_second_order:
            self.basis = second_order_basis(sea.depth, band)
        self.reduction = _with_supports(self.reduction, beam)
        self.measures = measures_at(riser, self.reduction.stations, options.checks)
        self.rest = rest_state(beam, sea, self.planes)
        self.excitation = Excitation(
            sea=sea, vessel=riser.vessel, planes=self.planes, is_heaving=riser.heave is not None, basis=self.basis
        )
        modes, shapes = self.reduction.dynamic, len(self.reduction.omega)
        self.order = np.r_[:modes, shapes, shapes + 1, modes:shapes]  # the reduction's columns, as in a position
        self.width = 2 + shapes + (modes - shapes) % GROUP
        self._joints = cache(self._make_joints)
        self._pull = _pull(beam, self.reduction.columns[:, self.order[: modes + 2]])

    def velocity_gains(self, omega: Array) -> Array:
        """The resultant, as a root mean square over the directions."""
        turns = spread_directions(self.sea.waves.spreading)
        water = horizontal_velocity(omega, self.reduction.strip_middle, self.sea.depth)
        square = np.zeros(water.shape)
        for turn in turns:
            vessel = self.excitation.motions(omega, turn)[1:].reshape(self.planes, 2, -1)
            for share, motion in zip((np.cos(turn), np.sin(turn)), vessel, strict=False):
                square += np.abs(share * water - 1j * omega * (self.reduction.strip_shapes[:, -2:] @ motion)) ** 2
        return np.sqrt(square / len(turns))

    def record_bytes(self, schedule: Schedule) -> int:
        return 4 * len(schedule.time) * (self.planes * self.width + SCALARS)

    def run(
        self, series: Single, layers: Layers, runs: int, schedule: Schedule, *, is_recorded: bool = False
    ) -> tuple[dict[str, Array], Single]:
        """The responses, which are NaN in a failed run, and the record. The series are faded in, in place."""
        fade_series_in(series, schedule.step, schedule.ramp)
        for plane, offset in enumerate(self.rest.coordinates[-2]):
            series[VESSEL + 2 * plane] += np.float32(offset)
        model = self._model(schedule.step / schedule.substeps, layers)
        work = self._at_start(model, len(series) - VESSEL - 2 * self.planes)
        largest = rows(tracking.MEASURES + len(self.measures))
        largest[[tracking.GAIN, tracking.LOSS]] = -np.inf
        largest[tracking.MEASURES :, runs:] = np.inf  # so that a spare lane never asks for the moments
        instants = len(schedule.time) if is_recorded else 0
        record = np.empty((runs, instants, self.planes * self.width + SCALARS), np.float32)
        first, end = schedule.samples
        taps = interpolation_taps(schedule.step, schedule.substeps)
        step_through(series, taps, model, work, largest, record, first, end)
        kept = np.where(np.isfinite(work.state.position).all(axis=(0, 1)), largest.astype(float), np.nan)[:, :runs]
        return self._extremes(kept, end - first).named(self.riser, self.options), record

    def _extremes(self, kept: Array, samples: int) -> Extremes:
        measures = zip(self.measures.items(), kept[tracking.MEASURES :], strict=True)
        return Extremes(
            measures={name: measure.finish(values) for (name, measure), values in measures},
            angles=np.sqrt(kept[: tracking.STROKE]),
            mean_angles=np.hypot(*kept[tracking.SUMS : tracking.MEASURES].reshape(2, 2, -1)) / samples,
            stroke=kept[tracking.STROKE],
            gain=kept[tracking.GAIN],
            loss=kept[tracking.LOSS],
        )

    def _model(self, dt: float, layers: Layers) -> Model:
        along, across = map(self._water, self.sea.current.resolved(self.sea.waves.direction_deg))
        supports = self._joints(dt), self._pull
        return Model(self.planes, self._modal(dt), self._strips, along, across, layers, *supports, self._tracked)

    @cached_property
    def _tracked(self) -> tracking.Measures:
        coefficients = np.array([padded(coefficients_of(measure)) for measure in self.measures.values()])
        used = [np.flatnonzero(each.any(axis=1)) for each in coefficients]
        bounds = zip(*(moment_bounds(self.reduction, at) for at in used), strict=True)
        greatest = ROUNDING * np.abs(coefficients).max(axis=1)
        spans = [(at[0], at[-1] + 1) for at in used]
        return tracking.Measures(*(single(np.array(each)) for each in (coefficients, greatest, *bounds, spans)))

    def _make_joints(self, dt: float) -> Joints:
        reduction, modes = self.reduction, self.reduction.dynamic
        gains = np.concatenate([self._modal(dt).advance[:, 0, 3], reduction.omega[modes:] ** -2])
        angles = reduction.read_out[:2, :-2]
        flexibility = angles * gains @ angles.T
        knees = [
            curve.knees(flexibility[joint, joint]) if curve else np.zeros((0, 2))
            for joint, curve in enumerate(self.riser.curves)
        ]
        return Joints(*map(single, (*knees, flexibility)))

    def _at_start(self, model: Model, terms: int) -> Work:
        modal = model.modal
        modes, strips, planes = len(modal.advance), len(model.strips.bottom), self.planes
        heights = (self.width, modes, modes, modes + 2, GROUP * len(modal.forcing), modal.forcing.shape[1], 2, 2)
        state = State(*map(_planes, (*heights, GROUP * len(model.pull.set_down))))
        bent = self.rest.coordinates - self.beam.vessel_shapes @ self.rest.coordinates[-2:]
        position = (self.reduction.columns[:, :modes].T @ (self.beam.mass @ bent)).T[..., None]
        state.position[:planes, :modes] = position
        state.force[:planes] = position * self.reduction.omega[:modes, None] ** 2
        state.reactions[:planes] = self.rest.reactions.T[..., None]
        flow = new_flow(terms, strips)
        motion = Motion(_planes(strips), _planes(strips), rows(strips), rows(strips))
        measures, stations, _ = model.measures.coefficients.shape
        seen = tracking.Seen(_planes(self.width), _planes(modal.forcing.shape[1]), _planes(stations), rows(measures))
        return Work(state, flow, motion, seen, rows(SCALARS))


def _planes(count: int) -> Single:
    return rows(2 * count).reshape(2, count, LANES)


def _with_supports(reduction: Reduction, beam: Beam) -> Reduction:
    """With this model's stations, and with the joints' reactions and any change of tension among the loads."""
    columns, stations = reduction.columns, stations_for(beam.riser, reduction.stations)
    forces = [beam.joint_angles().T]
    if beam.riser.heave:
        forces.append(-beam.per_tension @ columns[:, np.r_[: reduction.dynamic, -2, -1]])
    forcing = np.hstack([reduction.forcing, columns[:, :-2].T @ np.hstack(forces)])
    return replace(reduction, forcing=forcing, stations=stations, read_out=beam.read_out(stations) @ columns)


def _pull(beam: Beam, moving: Array) -> Pull:
    riser = beam.riser
    heave, lines = riser.heave, riser.tensioners
    pull, (run, rise) = (lines.pull, lines.span) if lines else (0.0, (1.0, 0.0))
    spring = (heave.stiffness, heave.damping) if heave else (0.0, 0.0)
    numbers = map(float, (*spring, pull, run, rise, lines.upward_pull if lines else 0.0))
    set_down = single(grouped(moving.T @ beam.set_down @ moving))
    return Pull._make([heave is not None, bool(riser.has_varying_tension), set_down, *numbers])
