"""The arguments of `check_pipe`, checked as a study's keys are."""

from collections.abc import Iterator
from math import inf, pi
from typing import Annotated

from longterm.study.reading.plausible import Plausible, Relative
from longterm.study.reading.table import Number
from longterm.study.structures.riser.check_keys import DnvKeys, Pressure, Share
from response.structures.riser.codes.dnv import INCIDENTAL_RATIO
from response.structures.riser.codes.given_loads import Loads
from response.structures.riser.pipe import Pipe

Moment = Annotated[Number, Plausible(0, 1e10, "N m")]
Tension = Annotated[Number, Plausible(0, 1e9, "N")]
LocalPressure = Annotated[Pressure, Plausible(1e4, 3e8, "Pa")]
USUAL_SLENDERNESS = 20.0
BAR = 1e5


class GivenLoadKeys(DnvKeys):
    functional_moment: Moment = 0.0
    environmental_moment: Moment = 0.0
    functional_tension: Tension = 0.0
    environmental_tension: Tension = 0.0
    internal_pressure: LocalPressure = 0.0
    external_pressure: LocalPressure = 0.0
    incidental_pressure: LocalPressure | None = None
    least_internal_pressure: LocalPressure | None = None
    stress_factor: Share | None = None

    def require_consistent(self) -> None:
        loads = self.loads()
        if not any(vars(loads).values()):
            raise ValueError(
                "there is no load to check. Give one or more of functional_moment, environmental_moment, "
                "functional_tension, environmental_tension, internal_pressure and external_pressure."
            )
        if not loads.least_internal_pressure <= loads.internal_pressure <= loads.incidental_pressure:
            raise ValueError("internal_pressure must lie from least_internal_pressure to incidental_pressure.")

    def relative_ranges(self) -> Iterator[Relative]:
        is_near_surface = 0 < self.external_pressure < 2 * BAR
        if not is_near_surface:
            yield Relative("internal_pressure", BAR, inf, "")
        if self.internal_pressure:
            yield Relative(
                "incidental_pressure", 0, 10 * self.internal_pressure, "its design value", "internal_pressure"
            )

    def ranges_by_pipe(self, pipe: Pipe) -> Iterator[Relative]:
        """The loads' ranges. One typed in kN is under a thousandth of what a usual wall of this diameter bears."""
        force = pipe.strengths()[0] * pipe.outer_diameter**2 / USUAL_SLENDERNESS
        moment, tension = force * pipe.outer_diameter, force * pi
        least_change = 3e-4 if self.functional_tension else 1e-3  # waves may add little to a large static tension
        for key, least, resistance in (
            ("functional_moment", 1e-3, moment),
            ("environmental_moment", 1e-3, moment),
            ("functional_tension", 1e-3, tension),
            ("environmental_tension", least_change, tension),
        ):
            yield Relative(key, least * resistance, 10 * resistance, "this pipe")

    def loads(self) -> Loads:
        usual = {
            "incidental_pressure": INCIDENTAL_RATIO * self.internal_pressure,
            "least_internal_pressure": self.internal_pressure,
        }
        return Loads(**usual | self.model_dump(include=set(Loads.__annotations__), exclude_none=True))
