"""One band's reduced riser, laid out for the kernel."""

from functools import cache, cached_property

import numpy as np

from environment.common.arrays import Array, Integers
from response.loads.morison import GROUP, Strips, Water
from response.structures.riser.beam import Beam, largest_responses
from response.structures.riser.kernel import DRIVING, MOMENT, VESSEL, Modal, step_through
from response.structures.riser.reduction import Reduction, reduce
from response.time_domain.layout import grouped, padded, single, strips_of, water_of
from response.time_domain.modes import exact_step, stable_substeps
from response.time_domain.rows import rows
from response.time_domain.time_grid import Schedule
from response.waves.kinematics import Band, ProfileBasis, Single, fade_series_in, interpolation_taps
from response.waves.linear import Complex, horizontal_velocity
from response.waves.sea import Current, Sea

TOO_LIGHT = (
    "the riser is too light for its drag to be integrated in these waves. Check that each section's mass is "
    "in kg/m, with contents, and check its diameter and cd."
)
ROUNDING = 1.01  # keeps a bound above the float32 sum that it stands for


class Stepper:
    def __init__(self, beam: Beam, sea: Sea, band: Band) -> None:
        self.riser, self.sea = beam.riser, sea
        self.reduction = reduce(beam, sea, band)
        self.basis = ProfileBasis.fitted(sea.depth, band)
        z = self.reduction.strip_middle
        self._drag, self._current = self.riser.along("drag", z), sea.current.at(z)
        self._modal = cache(lambda dt: make_modal(self.reduction, dt))

    def transfer(self, omega: Array) -> Complex:
        return np.vstack([np.ones_like(omega), self._vessel_transfer(omega), self.basis.transfer(omega)])

    def velocity_gains(self, omega: Array) -> Array:
        """The water's velocity relative to the vessel's, per metre of elevation, as [strip, frequency]."""
        water = horizontal_velocity(omega, self.reduction.strip_middle, self.sea.depth)
        return np.abs(water - 1j * omega * (self.reduction.strip_shapes[:, -2:] @ self._vessel_transfer(omega)))

    def substeps(self, *, step: float, crest: Array, velocity: Array) -> Integers:
        reduction = self.reduction
        dashpots = 2 * self._drag * (velocity + self.sea.current.fastest) * reduction.strip_length
        dashpots[reduction.strip_bottom > crest[:, None]] = 0
        shapes = reduction.strip_shapes[:, : reduction.dynamic]
        return stable_substeps(shapes, dashpots, step, TOO_LIGHT)

    def largest(self, series: Single, runs: int, schedule: Schedule) -> dict[str, Array]:
        """The largest magnitudes of the two angles and the moment; NaN in a failed run.

        The series are faded in, in place, and the riser starts from its static state. `runs` lanes are in use.
        """
        step, substeps = schedule.step, schedule.substeps
        fade_series_in(series, step, schedule.ramp)
        series[VESSEL] += np.float32(self.riser.offset)
        modal, largest = self._modal(step / substeps), rows(3)
        largest[:, runs:] = np.inf  # so that a spare lane never asks for the moments
        position, force = self._at_rest(modal)
        taps, water = interpolation_taps(step, substeps), self._water(self.sea.current)
        step_through(series, taps, modal, self._strips, water, position, force, largest, *schedule.samples)
        return largest_responses(np.where(np.isfinite(position).all(axis=0), largest.astype(float), np.nan)[:, :runs])

    def _vessel_transfer(self, omega: Array) -> Complex:
        vessel = self.riser.vessel
        return vessel.transfer(omega, depth=self.sea.depth) if vessel else np.zeros((2, len(omega)), complex)

    def _at_rest(self, modal: Modal) -> tuple[Single, Single]:
        reduction, modes = self.reduction, self.reduction.dynamic
        loads = self._drag * np.abs(self._current) * self._current * reduction.strip_length
        position, force = rows(modes + 2 + GROUP * len(modal.following)), rows(modes)
        force[:] = (reduction.forcing[:modes, :-DRIVING] @ (loads * (reduction.strip_middle < 0)))[:, None]
        position[:modes] = force / reduction.omega[:modes, None] ** 2
        return position, force

    @cached_property
    def _strips(self) -> Strips:
        bottom, length, middle = self.reduction.strip_bottom, self.reduction.strip_length, self.reduction.strip_middle
        return strips_of(bottom=bottom, length=length, drag=self._drag, inertia=self.riser.along("inertia", middle))

    def _water(self, current: Current) -> Water:
        return water_of(self.sea.depth, current, wheeler=self.riser.wheeler, basis=self.basis)


def make_modal(reduction: Reduction, dt: float) -> Modal:
    modes = reduction.dynamic
    forcing, following, by_position, by_load = _influences(reduction)
    moving, others = np.r_[:modes, -2, -1], slice(modes, len(reduction.omega))
    matrices = (
        exact_step(reduction.omega[:modes], reduction.damping[:modes], dt),
        grouped(reduction.strip_shapes[:, moving]),
        grouped(np.vstack([forcing[:modes], by_load[:MOMENT]])),
        by_position[:MOMENT],
        grouped(following),
        grouped(np.hstack([by_position, reduction.read_out[:, others]])[MOMENT:]),
        *moment_bounds(reduction, slice(None)),
    )
    return Modal(*map(single, matrices))


def moment_bounds(reduction: Reduction, stations: slice | Integers) -> tuple[Array, Array]:
    """The most moment at any of these stations for a unit of each moving coordinate, and of each load."""
    by_position, by_load = (np.abs(part[MOMENT:][stations]).max(axis=0) for part in _influences(reduction)[2:])
    return ROUNDING * by_position, ROUNDING * by_load


def _influences(reduction: Reduction) -> tuple[Array, Array, Array, Array]:
    """From the loads, the forces and the shapes without inertia. Then the read-outs, from position and from loads."""
    modes, strips = reduction.dynamic, len(reduction.strip_bottom)
    forcing = np.hstack([reduction.forcing[:, strips:], padded(reduction.forcing[:, :strips].T).T])
    following = forcing[modes:] / reduction.omega[modes:, None] ** 2
    read_out = reduction.read_out
    return forcing, following, read_out[:, np.r_[:modes, -2, -1]], read_out[:, modes:-2] @ following
