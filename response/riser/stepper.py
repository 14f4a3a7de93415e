"""One band's reduced riser, made ready for the kernel."""

import numpy as np
from scipy.linalg import expm

from environment.arrays import Array
from environment.errors import InputError
from response.kinematics import LEAD, TAPS, Band, ProfileBasis, Single, interpolation_taps
from response.lanes import LANES
from response.morison import Strips, Water
from response.riser.beam import Beam
from response.riser.kernel import VESSEL, Modal, step_through
from response.riser.reduction import reduce
from response.sea import Sea
from response.waves import Complex, depth_profile, fade_in, surface_velocity

SUBSTEPS = (4, 6, 8, 12, 16, 24, 32, 48, 64, 96, 128)  # few choices, so that batches fill
DRAG_PER_STEP = 0.8  # the predictor is stable while drag's decay rate times the step is below 1


def _single(values: Array) -> Single:
    return np.ascontiguousarray(values, dtype=np.float32)


class Stepper:
    def __init__(self, beam: Beam, sea: Sea, band: Band) -> None:
        self.riser, self.sea = beam.riser, sea
        self.reduction = reduce(beam, sea, band)
        self.basis = ProfileBasis.fitted(sea.depth, band)
        z = self.reduction.strip_middle
        self._drag, self._current = self.riser.along("drag", z), sea.current.at(z)

    def transfer(self, omega: Array) -> Complex:
        """The kernel's series per metre of elevation, as [series, frequency]."""
        return np.vstack([np.ones_like(omega), self._vessel_transfer(omega), self.basis.transfer(omega)])

    def velocity_gains(self, omega: Array) -> Array:
        """The water's velocity relative to the vessel's, per metre of elevation, as [strip, frequency]."""
        z = np.minimum(self.reduction.strip_middle, 0.0)
        water = depth_profile(omega, z, self.sea.depth) * surface_velocity(omega, self.sea.depth)
        return np.abs(water - 1j * omega * (self.reduction.strip_shapes[:, -2:] @ self._vessel_transfer(omega)))

    def substeps(self, *, step: float, crest: float, velocity: Array) -> int:
        """How finely to cut the series' step for drag to be stable, given each strip's greatest wave velocity."""
        reduction = self.reduction
        dashpots = 2 * self._drag * (velocity + np.abs(self.sea.current.speed).max()) * reduction.strip_length
        dashpots[reduction.strip_bottom > crest] = 0
        shapes = reduction.strip_shapes[:, : reduction.dynamic]
        decay_rate = np.linalg.eigvalsh(shapes.T @ (dashpots[:, None] * shapes))[-1]
        for count in SUBSTEPS:
            if decay_rate * step / count <= DRAG_PER_STEP:
                return count
        raise InputError(
            "the riser is too light for its drag to be integrated in these waves. Check that each section's mass is "
            "in kg/m, with contents, and check its diameter and cd."
        )

    def largest(self, series: Single, *, step: float, substeps: int, ramp: float, keep: tuple[float, float]) -> Array:
        """The largest magnitude of each read-out over the times in `keep`, as [read-out, lane]; NaN in a failed lane.

        The series are faded in, in place, and the riser starts from its static state.
        """
        rising = min(int(ramp / step) + TAPS, series.shape[1])
        series[:, :rising] *= _single(fade_in(step * (np.arange(rising) - LEAD), ramp))[:, None]
        series[VESSEL] += np.float32(self.riser.offset)
        position, force = self._at_rest()
        first, last = (round(time / step) for time in keep)
        taps, modal = interpolation_taps(step, substeps), self._modal(step / substeps)
        largest = step_through(series, taps, modal, self._strips(), self._water(), position, force, first, last)
        return np.where(np.isfinite(position).all(axis=0), largest.astype(float), np.nan)

    def _vessel_transfer(self, omega: Array) -> Complex:
        vessel = self.riser.vessel
        return vessel.transfer(omega, depth=self.sea.depth) if vessel else np.zeros((2, len(omega)), complex)

    def _at_rest(self) -> tuple[Single, Single]:
        reduction = self.reduction
        loads = self._drag * np.abs(self._current) * self._current * reduction.strip_length
        force = reduction.forcing[:, :-4] @ (loads * (reduction.strip_middle < 0))
        position = np.append(force / reduction.omega**2, [self.riser.offset, 0.0])
        return _single(np.tile(position[:, None], LANES)), _single(np.tile(force[:, None], LANES))

    def _modal(self, dt: float) -> Modal:
        reduction, dynamic = self.reduction, self.reduction.dynamic
        rates = np.zeros((dynamic, 4, 4))  # of displacement, velocity, force, and the force's change over the step
        rates[:, 0, 1], rates[:, 1, 2], rates[:, 2, 3] = 1, 1, 1 / dt
        rates[:, 1, 0], rates[:, 1, 1] = -(reduction.omega[:dynamic] ** 2), -reduction.damping[:dynamic]
        advance = np.zeros((len(reduction.omega), 2, 4))
        advance[:dynamic] = expm(rates * dt)[:, :2]
        advance[:dynamic, :, 2] -= advance[:dynamic, :, 3]
        advance[dynamic:, 0, 3] = reduction.omega[dynamic:] ** -2
        motion = np.hstack([reduction.strip_shapes[:, :dynamic], reduction.strip_shapes[:, -2:]])
        return Modal(*map(_single, (advance, motion, reduction.forcing, reduction.read_out)))

    def _strips(self) -> Strips:
        reduction = self.reduction
        inertia = self.riser.along("inertia", reduction.strip_middle)
        return Strips(*map(_single, (reduction.strip_bottom, reduction.strip_length, self._drag, inertia)))

    def _water(self) -> Water:
        basis, (current, hinges) = self.basis, self.sea.current.as_hinges()
        numbers = map(float, (basis.depth, basis.length, basis.gain, basis.shift, self.riser.wheeler, current))
        return Water._make([*numbers, _single(hinges)])
