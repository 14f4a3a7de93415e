"""The tables under [response.checks]."""

from collections.abc import Iterator
from typing import Annotated, Literal

from pydantic import Field

from environment.errors import InputError
from longterm.study.reading.plausible import Plausible
from longterm.study.reading.table import Table, Whole
from response.structures.riser.codes import api, dnv
from response.structures.riser.codes.riser_checks import RiserChecks
from response.structures.riser.codes.top_tension import TensionRule, setting
from response.structures.riser.structure import Riser

Factor = Annotated[float, Field(ge=0.5, le=3), Plausible(0.5, 2.5)]
Share = Annotated[float, Field(ge=0.1, le=1), Plausible(0.2, 1, "share")]
Angle = Annotated[float, Field(ge=0.1, le=45), Plausible(0.4, 45, "deg")]
Height = Annotated[float, Field(ge=-11_000, le=1000), Plausible(0, 5000, "m")]
Pressure = Annotated[float, Field(ge=0, le=1e9)]
TRAVELS = ("lower_travel_deg", "upper_travel_deg")


class DnvKeys(Table):
    safety_class: Literal["low", "normal", "high"] = "normal"
    limit_state: Literal["uls", "als", "sls"] = "uls"
    functional_factor: Factor | None = None
    environmental_factor: Factor | None = None
    material_factor: Factor | None = None
    safety_class_factor: Factor | None = None
    strength_factor: Share = dnv.Dnv.strength_factor

    def conflicts(self) -> Iterator[tuple[str, str]]:
        of_class = dnv.SAFETY_CLASS_FACTORS[self.safety_class]
        if self.given("safety_class") and self.safety_class_factor not in (None, of_class):
            yield "safety_class", f"ignored, as safety_class_factor replaces its factor of {of_class:g}. Remove one."
        of_state = dnv.LIMIT_STATES[self.limit_state]
        own = self.model_dump(include=set(of_state), exclude_none=True)
        if self.given("limit_state") and len(own) == len(of_state) and own != of_state:
            yield "limit_state", f"ignored, as {', '.join(own)} replace all its factors. Remove it, or them."

    def build(self) -> dnv.Dnv:
        of_class = {"safety_class_factor": dnv.SAFETY_CLASS_FACTORS[self.safety_class]}
        own = self.model_dump(include=set(dnv.Dnv.__annotations__), exclude_none=True)
        return dnv.Dnv(**dnv.LIMIT_STATES[self.limit_state] | of_class | own)


class ApiKeys(Table):
    mode: Literal["drilling", "non-drilling"] = "drilling"
    method: Literal["a", "b"] = "a"
    stress_factor: Share | None = None
    max_angle_deg: Angle | None = None
    mean_angle_deg: Angle | None = None
    lower_travel_deg: Angle | None = None
    upper_travel_deg: Angle | None = None
    tensioners: Annotated[Whole | None, Plausible(1, 32)] = Field(default=None, ge=1, le=100)
    failed_tensioners: Whole = Field(default=TensionRule.failed, ge=0, le=99)
    weight_factor: Annotated[float, Plausible(1, 1.5)] = Field(default=TensionRule.weight_factor, ge=1, le=2)
    buoyancy_factor: Share = TensionRule.buoyancy_factor
    reduction_factor: Share | None = None

    @property
    def is_drilling(self) -> bool:
        return self.mode == "drilling"

    def require_consistent(self) -> None:
        if not self.is_drilling and self.max_angle_deg is None and len(self.given(*TRAVELS)) < len(TRAVELS):
            raise ValueError(
                "when not drilling, a flex joint may use 90% of its travel. Give lower_travel_deg and "
                "upper_travel_deg, or the limit itself as max_angle_deg."
            )

    def conflicts(self) -> Iterator[tuple[str, str]]:
        if self.given("method") and self.stress_factor not in (None, self._usual_stress_factor):
            yield (
                "method",
                f"ignored, as stress_factor replaces its factor of {self._usual_stress_factor:g}. Remove one.",
            )

    @property
    def _usual_stress_factor(self) -> float:
        return api.DRILLING_STRESS_FACTOR if self.is_drilling and self.method == "a" else api.STRESS_FACTOR

    def build(self, riser: Riser) -> api.Api:
        stress_factor = self.stress_factor or self._usual_stress_factor
        return api.Api(stress_factor=stress_factor, angle_limits=self._limits(), tension_rule=self._rule(riser))

    def _limits(self) -> dict[str, float]:
        greatest = self.max_angle_deg or (api.DRILLING_ANGLE_DEG if self.is_drilling else None)
        mean = self.mean_angle_deg or (api.DRILLING_MEAN_ANGLE_DEG if self.is_drilling else None)
        limits = {}
        for joint, travel in (("lower", self.lower_travel_deg), ("upper", self.upper_travel_deg)):
            limits[f"{joint}_angle_deg"] = min(filter(None, (greatest, travel and api.SHARE_OF_TRAVEL * travel)))
            if mean:
                limits[f"{joint}_mean_angle_deg"] = mean
        return limits

    def _rule(self, riser: Riser) -> TensionRule:
        count = self.tensioners or (riser.tensioners.lines if riser.tensioners else None)
        if count is not None and self.failed_tensioners >= count:
            raise InputError(
                f"checks.api.failed_tensioners is {self.failed_tensioners}, which leaves none of the {count} to hold "
                "the riser. Lower it, or give the true number as checks.api.tensioners."
            )
        if setting(riser) <= 0:
            raise InputError("checks.api needs a riser that is pulled at its top. Give a top_tension above 0.")
        return TensionRule(
            tensioners=count,
            failed=self.failed_tensioners,
            weight_factor=self.weight_factor,
            buoyancy_factor=self.buoyancy_factor,
            reduction_factor=self.reduction_factor or (0.95 if self.is_drilling else 0.9),
        )


class CheckKeys(Table):
    dnv: DnvKeys | None = None
    api: ApiKeys | None = None
    contents_top_z: Height | None = None
    lowest_contents_z: Height | None = None
    surface_pressure: Annotated[Pressure, Plausible(1e5, 2.5e8, "Pa")] = 0.0

    def require_consistent(self) -> None:
        if not self.given("dnv", "api"):
            raise ValueError("no code is named. Add [response.checks.dnv], [response.checks.api] or both.")
        if self.lowest_contents_z is not None and self.dnv is None:
            raise ValueError("lowest_contents_z serves only the collapse check. Add [response.checks.dnv], or drop it.")

    def build(self, riser: Riser) -> RiserChecks:
        _require_steel(riser)
        self._require_levels(riser)
        return RiserChecks(
            dnv=self.dnv.build() if self.dnv else None,
            api=self.api.build(riser) if self.api else None,
            **self.model_dump(exclude={"dnv", "api"}),
        )

    def _require_levels(self, riser: Riser) -> None:
        top = riser.top_z if self.contents_top_z is None else self.contents_top_z
        if top < riser.bottom_z:
            raise InputError(
                f"checks.contents_top_z is {top:g} m, under the riser's bottom at {riser.bottom_z:g} m. For an empty "
                "riser, give its pipes contents_density = 0."
            )
        if self.lowest_contents_z is not None and self.lowest_contents_z > top:
            raise InputError(
                f"checks.lowest_contents_z is {self.lowest_contents_z:g} m, above the contents' top at {top:g} m. "
                "Heights count upward from still water, so a level under it is negative."
            )


def _require_steel(riser: Riser) -> None:
    if not any(section.pipe for section in riser.sections):
        raise InputError(
            "checks has no pipe to check. Describe one under [response.pipes.main], and give the sections made of "
            'it pipe = "main".'
        )
    for number, section in enumerate(riser.sections, start=1):
        if section.pipe and section.pipe.yield_strength is None:
            raise InputError(
                f"checks needs the strength of the pipe in section {number} from the bottom. Give its table under "
                '[response.pipes] a grade, such as "X80", or yield_strength and tensile_strength in Pa.'
            )
