"""The turbine in one band of frequencies, laid out for the kernel."""

from collections.abc import Mapping

import numpy as np

from environment.common.arrays import Array, Integers
from environment.common.constants import GRAVITY, WATER_DENSITY
from response.protocols import Samples
from response.structures.turbine.field import WaveField
from response.structures.turbine.kernel import PITCH, RESULTS, SERIES, TENSION, Clock, Leg, step_through
from response.structures.turbine.loads import Tower
from response.structures.turbine.statics import Afloat
from response.time_domain.lanes import LANES
from response.time_domain.layout import padded, single, strips_of, water_of
from response.time_domain.rows import rows
from response.time_domain.time_grid import DRAG_PER_STEP, Schedule, fewest_substeps
from response.waves.kinematics import Band, Single, fade_series_in, interpolation_taps
from response.waves.linear import Complex, horizontal_velocity

# In the order of the kernel's rows.
UNITS = {
    "top_displacement": "m",
    "top_acceleration": "m/s2",
    "cardan_force": "N",
    "moment": "N m",
    "least_tension": "N",
}
EXCURSIONS = ("pitch", "drift", "rise", "fall")  # the last three are the waterline's: along x, and along the tower
TURN_PER_TICK = 0.3  # rad of the leg's ringing; a peak is then missed by 1% of the ringing at most
TURN_PER_STEP = 0.15  # rad of any motion that the water restores
CAPSIZED = np.radians(80)
NO_RECORD = np.empty((0, 0, LANES), np.float32)
TOO_LIGHT = (
    "the tower is too light for its drag and buoyancy to be integrated in these waves. Check that each "
    "section's mass is in kg/m, and check its diameter and cd."
)


class Stepper:
    """A step of the water's loads is two of the schedule's substeps."""

    def __init__(self, afloat: Afloat, band: Band) -> None:
        turbine, sea, slices = afloat.turbine, afloat.sea, afloat.slices
        self.afloat = afloat
        self.field = WaveField.around(draft=afloat.draft, pitch=afloat.pose[2], depth=sea.depth, band=band)
        self._drag, displaced = WATER_DENSITY * slices.cd * slices.diameter / 2, WATER_DENSITY * slices.area
        inertia = (1 + slices.ca) * displaced
        self._strips = strips_of(bottom=slices.bottom, length=slices.length, drag=self._drag, inertia=inertia)
        masses = (*afloat.mass, *afloat.mass_above, *turbine.keel_added_mass)
        numbers = map(float, (turbine.length, afloat.draft, *masses, turbine.thrust, turbine.thrust_height))
        arrays = padded(displaced), padded(slices.ca * displaced), slices.faces
        self._tower = Tower._make([*numbers, *map(single, arrays)])
        spring = turbine.leg_spring
        self._leg = Leg._make(map(float, (afloat.span, afloat.pretension, spring, spring * turbine.stiffness_damping)))
        self._water = water_of(sea.depth, sea.current, wheeler=True)
        self._lightness = np.linalg.inv(afloat.inertia())

    def transfer(self, omega: Array) -> Complex:
        return np.vstack([np.ones_like(omega), self.field.transfer(omega)])

    def velocity_gains(self, omega: Array) -> Array:
        afloat, slices = self.afloat, self.afloat.slices
        return horizontal_velocity(omega, slices.bottom + slices.length / 2 - afloat.draft, afloat.sea.depth)

    def substeps(self, *, step: float, crest: Array, velocity: Array) -> Integers:
        """How finely each run must cut the series' step, for drag and buoyancy. `velocity` is [run, strip]."""
        afloat, slices = self.afloat, self.afloat.slices
        middle, current = slices.bottom + slices.length / 2, afloat.sea.current.fastest
        shapes = np.column_stack([np.ones_like(middle), np.zeros_like(middle), middle])
        dashpots = 2 * self._drag * (velocity + current) * slices.length
        dashpots[slices.bottom > afloat.waterline + crest[:, None]] = 0
        decay = dashpots @ np.sum(shapes @ self._lightness * shapes, axis=1)  # the sum of the modes' rates
        heave = np.sqrt(WATER_DENSITY * GRAVITY * slices.area.max() * self._lightness[1, 1])
        rate = np.maximum(decay / DRAG_PER_STEP, max(heave, afloat.omega[1]) / TURN_PER_STEP)
        return fewest_substeps(2 * step * rate, TOO_LIGHT)

    def largest(self, series: Single, runs: int, schedule: Schedule) -> dict[str, Array]:
        """The largest magnitudes and the least tension; NaN in a failed run. The series are faded in, in place."""
        return dict(zip(UNITS, self._run(series, runs, schedule), strict=False))

    def with_excursions(self, series: Single, runs: int, schedule: Schedule) -> dict[str, Array]:
        return dict(zip((*UNITS, *EXCURSIONS), self._run(series, runs, schedule), strict=True))

    def record(self, series: Single, runs: int, schedule: Schedule) -> tuple[dict[str, Array], Mapping[str, Samples]]:
        record = np.empty((SERIES, len(schedule.time), LANES), np.float32)
        extremes = self._run(series, runs, schedule, record)
        return dict(zip(UNITS, extremes, strict=False)), dict(zip(UNITS, record, strict=False))

    def _run(self, series: Single, runs: int, schedule: Schedule, record: Single = NO_RECORD) -> Array:
        fade_series_in(series, schedule.step, schedule.ramp)
        start, extremes = rows(3), rows(RESULTS)
        start[:], extremes[TENSION] = self.afloat.pose[:, None], np.inf
        taps, clock = interpolation_taps(schedule.step, schedule.substeps // 2), self._clock(schedule)
        model = ((self.afloat.waterline_x, self.field.length), self._tower, self._leg, self._strips, self._water)
        step_through(series, taps, *model, clock, start, extremes, record)
        return np.where(extremes[PITCH] < CAPSIZED, extremes.astype(float), np.nan)[:, :runs]

    def _clock(self, schedule: Schedule) -> Clock:
        """A leg at an angle to the tower also shakes it sideways, where the cardan may be lighter."""
        lightness = max(self._lightness[1, 1], (self._lightness[0, 0] + self._lightness[1, 1]) / 2)
        rate = max(np.sqrt(self._leg.spring * lightness), self._leg.dashpot * lightness)
        substep = schedule.step / schedule.substeps
        ticks = int(np.ceil(substep * rate / TURN_PER_TICK))
        return Clock(substep / ticks, 2 * ticks, *schedule.samples, schedule.stride * ticks)
