"""Where the model of a floating turbine holds."""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from functools import cache
from math import degrees, isnan

from environment.diagnostics import Diagnostic
from environment.errors import InputError
from environment.sea_states import SeaState
from response.loads.validity import check_diffraction
from response.structures.turbine.simulator import TurbineSimulator
from response.validity import Validity
from response.waves.validity import in_sea, in_wave

WORKING_LEAN_DEG = 20.0  # far above the 5 to 8 of Binner's thesis
LARGE_TILT_DEG = 30.0  # half the level flow then runs along the tower


class TurbineValidity(Validity):
    def __init__(self, simulator: TurbineSimulator) -> None:
        self.simulator = simulator
        self.afloat = simulator.afloat
        self._excursions = cache(simulator.excursions)  # which takes runs

    def check_model(self) -> Iterator[Diagnostic]:
        lean = abs(degrees(self.afloat.pose[2]))
        if lean > WORKING_LEAN_DEG:
            yield Diagnostic(
                "large-angle",
                f"at rest the tower leans by {lean:.0f} degrees, where a rotor would not keep the level thrust that "
                "the model gives it. Check thrust.force and environment.current.",
            )

    def check_sea(self, state: SeaState) -> Iterator[Diagnostic]:
        yield from check_diffraction("tower", self._widest_within, period=state.tp, depth=self.afloat.sea.depth)
        with suppress(InputError):  # the runs themselves say what is wrong with such a sea
            excursions = self._excursions(state)
            yield from self._check_excursions(excursions, state.tp, in_sea(state))

    def check_wave(self, height: float, period: float) -> Iterator[Diagnostic]:
        yield from check_diffraction("tower", self._widest_within, period=period, depth=self.afloat.sea.depth)
        with suppress(InputError):
            excursions = self.simulator.regular_excursions(height, period)
            yield from self._check_excursions(excursions, period, in_wave(height, period))

    def check_value(self, name: str, value: float) -> Iterator[Diagnostic]:
        if name == "least_tension" and value <= 0:
            yield Diagnostic(
                "slack-line",
                "the leg goes slack, and snaps taut again. The snap loads in cardan_force, top_acceleration and moment "
                "scatter widely, and the model has no drag along the tower to damp its bouncing, so do not design on "
                "them. To keep the leg taut, take mass off or add buoyancy low down.",
            )

    def _widest_within(self, distance: float) -> float:
        slices, draft = self.afloat.slices, self.afloat.draft
        tops = slices.bottom + slices.length
        is_loaded = (slices.bottom < draft) & (tops > draft - distance)
        return float(slices.diameter[is_loaded].max())

    def _check_excursions(self, largest: Mapping[str, float], period: float, where: str) -> Iterator[Diagnostic]:
        tilt = degrees(largest["pitch"])
        drift_limit = self.simulator.drift_limit(period)
        draft = self.afloat.draft
        if isnan(tilt):
            yield Diagnostic(
                "capsize", f"{where}, the tower capsizes in some runs. To stiffen it, move mass down or add buoyancy."
            )
        if tilt > LARGE_TILT_DEG:
            yield Diagnostic(
                "large-angle",
                f"{where}, the tower tilts by {tilt:.0f} degrees. The model has no drag along the tower, and keeps the "
                "thrust level and steady, so treat all responses as rough.",
            )
        if largest["drift"] > drift_limit:
            yield Diagnostic(
                "outside-wave-field",
                f"{where}, the waterline moves {largest['drift']:.3g} m from its place at rest, and the model holds "
                f"the waves only within {drift_limit:.3g} m of it. Treat all responses as rough, or add tension to the "
                "leg.",
            )
        if draft + largest["rise"] > self.afloat.turbine.length:
            yield Diagnostic(
                "overtopping",
                f"{where}, the top of the tower goes under water. The model has no load on a nacelle or a rotor.",
            )
        if largest["fall"] > draft:
            yield Diagnostic(
                "keel-emergence",
                f"{where}, the keel leaves the water. The model has no slamming, so the responses are too mild.",
            )
