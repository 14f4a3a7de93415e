"""The riser in two planes as a simulator, and as a source of time series."""

import pickle
from collections.abc import Callable
from functools import cache

import numpy as np

from environment.common.arrays import Array, Integers
from environment.sea_states import SeaStates
from response.protocols import History
from response.structures.riser.beam import Beam
from response.structures.riser.simulator import RiserSimulator
from response.structures.riser.stepper import Stepper
from response.structures.riser.two_plane.excitation import RandomSeas
from response.structures.riser.two_plane.responses import Extremes, Options, measures_at, stations_for
from response.structures.riser.two_plane.stepper import TwoPlaneStepper, rest_state
from response.structures.riser.two_plane.traces import Traces
from response.time_domain.lanes import LANES
from response.time_domain.series_simulator import Recorded, SeriesSimulator
from response.time_domain.time_grid import Schedule
from response.waves.kinematics import TAPS, Band, Single
from response.waves.sea import Sea
from response.waves.stokes import StokesWave

STEEPER = 1.4


class TwoPlaneSimulator(RiserSimulator, SeriesSimulator[Stepper]):
    batch_bytes = 120e6
    _stepper: Callable[[Band], TwoPlaneStepper]  # type: ignore[assignment]

    def __init__(self, beam: Beam, sea: Sea, *, options: Options, jobs: int = 1) -> None:
        super().__init__(beam, sea, jobs=jobs)
        self.options, self.steeper = options, STEEPER if sea.waves.is_second_order else 1.0
        self._inputs = pickle.dumps((type(self), beam.riser, sea, {"options": options}))
        self._seas = cache(lambda band: RandomSeas(self._stepper(band).excitation, self._sampling(band)))
        self._traces = cache(lambda band: Traces(self._stepper(band)))

    def static(self) -> dict[str, float]:
        riser, rest = self.beam.riser, rest_state(self.beam, self.sea, self.options.planes)
        z, change = stations_for(riser, self.beam.nodes), np.array([rest.tension_change])
        sizes = np.linalg.norm(self.beam.read_out(z) @ rest.coordinates, axis=1)
        measures = measures_at(riser, z, self.options.checks).items()
        extremes = Extremes(
            measures={name: measure.at(sizes[2:], change).max(keepdims=True) for name, measure in measures},
            angles=sizes[:2, None],
            mean_angles=sizes[:2, None],
            stroke=np.array([rest.stroke]),
            gain=change,
            loss=-change,
        )
        return {name: value.item() for name, value in extremes.named(riser, self.options).items()}

    def prepare(self, period: float) -> None:
        stepper = self._stepper(self.band(period))
        amplitudes, layers = stepper.excitation.linear(0.0, period)
        calm = np.zeros((len(amplitudes), 2 * TAPS, LANES), np.float32)
        stepper.run(calm, layers, 1, Schedule(step=0.5, substeps=4, ramp=1.0, keep=(0.0, 1.0)))

    def regular(self, height: float, period: float, *, is_stokes: bool = False) -> tuple[dict[str, float], float]:
        return self._regular(height, period, is_stokes, None)

    def regular_histories(self, height: float, period: float, *, is_stokes: bool = False) -> dict[str, History]:
        """The last few periods, from a crest."""
        histories: dict[str, History] = {}
        self._regular(height, period, is_stokes, histories.update)
        return histories

    def _recorded(self, band: Band, series: Single, runs: int, schedule: Schedule) -> Recorded:
        responses, records = self._stepper(band).run(series, self._seas(band).layers, runs, schedule, is_recorded=True)
        return responses, (self._traces(band).of(record, schedule.time) for record in records)

    def _record_bytes(self, band: Band, schedule: Schedule) -> int:
        return self._stepper(band).record_bytes(schedule)

    def _regular(
        self, height: float, period: float, is_stokes: bool, keep: Callable[[dict[str, History]], None] | None
    ) -> tuple[dict[str, float], float]:
        band = self.band(period)
        stepper = self._stepper(band)
        if is_stokes:
            amplitudes, layers = stepper.excitation.stokes(StokesWave(height, period, self.sea.depth))
        else:
            amplitudes, layers = stepper.excitation.linear(height, period)

        def run(series: Single, schedule: Schedule) -> dict[str, Array]:
            responses, records = stepper.run(series, layers, 1, schedule, is_recorded=keep is not None)
            if keep:
                keep(self._traces(band).of(records[0], schedule.time))
            return responses

        return self._steady(height, period, run, amplitudes, STEEPER if is_stokes else 1.0)

    def _make_stepper(self, band: Band) -> TwoPlaneStepper:
        return TwoPlaneStepper(self.beam, self.sea, band, self.options)

    def _series(self, band: Band, states: SeaStates, seeds: Integers) -> Single:
        return self._seas(band).series(states, seeds)

    def _largest(self, band: Band, runs: int, series: Single, schedule: Schedule) -> dict[str, Array]:
        return self._stepper(band).run(series, self._seas(band).layers, runs, schedule)[0]
