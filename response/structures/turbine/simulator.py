"""The floating turbine as a simulator."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from environment.common.arrays import Array
from environment.errors import InputError
from environment.sea_states import SeaState, SeaStates
from response.structures.turbine.statics import Afloat
from response.structures.turbine.stepper import EXCURSIONS, UNITS, Stepper
from response.structures.turbine.structure import Turbine
from response.time_domain.lanes import LANES
from response.time_domain.series_simulator import RecordingSimulator
from response.time_domain.simulator import RunSeries
from response.time_domain.time_grid import Schedule
from response.waves.kinematics import Band, Sampling, Single
from response.waves.linear import linear_wavelength
from response.waves.sea import Sea

SHORTEST_PERIOD, LONGEST_PERIOD = 0.02, 1000.0  # s; beyond these a run takes too many ticks, or too long to start
SLACK_TRIES = 4  # each twice as long as the last, for a steady state in which the leg goes slack
TRIAL = 900.0  # s, of each of the sixteen runs that show how far the tower moves in a sea state


class TurbineSimulator(RecordingSimulator[Stepper]):
    """In the plane of linear, long-crested waves, with motions of any size."""

    noun, damping_keys = "tower", "cd, or stiffness_damping"
    settling = ("top_displacement", "moment")
    minima = frozenset({"least_tension"})
    units = UNITS

    def __init__(self, turbine: Turbine, sea: Sea, *, jobs: int = 1) -> None:
        super().__init__(turbine, sea, jobs=jobs)
        self.afloat = Afloat(turbine, sea)
        longest, _, shortest = self.periods()
        if shortest < SHORTEST_PERIOD:
            raise InputError(
                f"the tower rings on its leg with a period of {shortest:.2g} s, too short to integrate. Check that "
                "leg.axial_stiffness is EA in N, and that the masses are in kg."
            )
        if longest > LONGEST_PERIOD:
            raise InputError(
                f"the tower has a natural period of {longest:.4g} s, so next to nothing holds it upright and in "
                "place. Add tension to the leg by taking mass off, or move mass down."
            )

    def periods(self) -> Array:
        """Undamped, about the state at rest, longest first."""
        return 2 * np.pi / self.afloat.omega

    def static(self) -> dict[str, float]:
        """Under the thrust and the current."""
        return self.afloat.responses()

    def drift_limit(self, period: float) -> float:
        """How far the waterline may move along x, in waves of this period, and still meet the right waves."""
        wavelength = linear_wavelength(period, self.sea.depth)
        return min(self._stepper(self.band(period)).field.extent, wavelength / 3)

    def excursions(self, state: SeaState) -> dict[str, float]:
        """The stepper's, at their largest in a few short runs. They are NaN if one capsized."""
        band, start = self.band(state.tp), self.transient
        stepper, end = self._stepper(band), start + min(TRIAL, self.sea.duration)
        sampling = Sampling.covering(end, band)
        substeps = self._substeps(band, SeaStates.of(state)).item()
        trains = sampling.trains(self.sea.spectrum, SeaStates.of(*[state] * LANES), np.arange(LANES))
        schedule = Schedule(step=band.step, substeps=substeps, ramp=start / 2, keep=(start, end))
        series = sampling.synthesise(trains, stepper.transfer(sampling.omega))
        extremes = stepper.with_excursions(series, LANES, schedule)
        return {name: float(extremes[name].max()) for name in EXCURSIONS}

    def regular_excursions(self, height: float, period: float) -> dict[str, float]:
        stepper = self._stepper(self.band(period))
        return self._steady(height, period, lambda waves, when: stepper.with_excursions(waves, 1, when))[0]

    def _steady(
        self, height: float, period: float, run: RunSeries, *more: Any, **keywords: Any
    ) -> tuple[dict[str, float], float]:
        went_slack: list[bool] = []

        def watched(series: Single, schedule: Schedule) -> Mapping[str, Array]:
            if sum(went_slack) == SLACK_TRIES:
                raise InputError(
                    f"the leg goes slack in a wave {height:g} m high at {period:g} s, and the tower bounces on it with "
                    "no steady state. Simulate a sea state instead. To keep the leg taut, take mass off or add "
                    "buoyancy low down."
                )
            extremes = run(series, schedule)
            went_slack.append(extremes["least_tension"].item() <= 0)
            return extremes

        return super()._steady(height, period, watched, *more, **keywords)

    def _make_stepper(self, band: Band) -> Stepper:
        return Stepper(self.afloat, band)

    def _unbounded(self, where: str) -> InputError:
        return InputError(
            f"the tower capsized {where}. Check that the waves are possible in this depth. To stiffen the tower, "
            "move mass down or add buoyancy."
        )
