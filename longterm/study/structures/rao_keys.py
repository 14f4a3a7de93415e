"""The [response] table of a linear response that an RAO file gives."""

from collections.abc import Iterable, Iterator
from functools import partial
from typing import Any

from pydantic import field_validator

from environment.errors import InputError
from longterm.study.reading.table import Number, OneOrMore, suggestion
from longterm.study.structure import Context, Note, ResponseKeys, Structure
from longterm.study.structures.shared.notes import RICE
from longterm.study.structures.shared.rao_file_keys import RaoFileKeys
from reliability.protocols import DistributionModel
from response.analytic.linear_rao import LinearResponse, ResponseMoments
from response.analytic.linear_series import Linear, LinearSeries
from response.analytic.regular import rao_extremes
from response.hydro.rao.statement import conventions_in_words
from response.hydro.rao.table import RaoTable
from response.hydro.rao.transfer import Transfer, is_still, response_transfer, response_units
from response.hydro.validity import RaoValidity

MOST_RESPONSES = 100


class RaoKeys(RaoFileKeys, ResponseKeys):
    responses: OneOrMore[str] | None = None
    minima: OneOrMore[str] | None = None
    mean: dict[str, Number] = {}
    units: dict[str, str] = {}

    @field_validator("mean", "units", mode="before")
    @classmethod
    def _check(cls, value: Any) -> Any:
        if not isinstance(value, dict):
            raise ValueError("give it for each response by name, as in { heave = ... }.")
        return value

    def assumptions(self) -> Iterator[Note]:
        yield (
            "The response is linear in long-crested waves from one heading. It has no slow drift or other second order."
        )
        yield (
            "The RAO's amplitude is linear between its frequencies, zero above the highest, and held below the lowest."
        )
        yield "The response is Gaussian, with independent upcrossings, which errs high for a lightly damped resonance."
        yield RICE

    def build(self, context: Context) -> Structure:
        table = self.read(context.folder, context.environment.depth)
        spectrum = context.environment.build_spectrum()
        transfers, still = self._transfers(table, context.environment.depth)
        minima = self.minima or ()
        for key, names in (("minima", minima), ("mean", self.mean), ("units", self.units)):
            _require_known(key, names, transfers, "is not among the responses")
        units = self._units(table, transfers)
        moments = ResponseMoments(spectrum, list(transfers.values()))
        means = {name: self.mean.get(name, 0.0) for name in transfers}
        models: dict[str, DistributionModel] = {}
        linear = {}
        for index, (name, mean) in enumerate(means.items()):
            signed_mean = -mean if name in minima else mean
            models[name] = LinearResponse(moments=moments, index=index, duration=context.duration, mean=signed_mean)
            linear[name] = Linear(gain=transfers[name].gain, unit=units.get(name, ""), mean=mean)
        conventions = conventions_in_words(list(transfers.values()), self.place)
        if still:
            conventions["Left out"] = f"{', '.join(still)}: zero at this heading."
        return Structure(
            model=models,
            series=LinearSeries(responses=linear, spectrum=spectrum, duration=context.duration, jobs=context.jobs),
            regular=partial(rao_extremes, transfers, means, minima),
            validity=RaoValidity(transfers, spectrum),
            units=units,
            minima=frozenset(minima),
            conventions=conventions,
            static=means,
        )

    def _transfers(self, table: RaoTable, depth: float | None) -> tuple[dict[str, Transfer], list[str]]:
        """Those of the responses, and the names of any that the study did not ask for and that are zero."""
        known, heading = response_units(table), self._heading(table)
        _require_known("responses", self.responses or (), known, f"is not in {table.name}")
        if len(names := list(dict.fromkeys(self.responses or known))) > MOST_RESPONSES:
            raise InputError(f"there are {len(names)} responses. List at most {MOST_RESPONSES} in responses.")
        every = {n: response_transfer(table, n, heading_deg=heading, point=self.place, depth=depth) for n in names}
        still = [name for name, transfer in every.items() if is_still(transfer)]
        if still and (self.responses or still == names):
            raise InputError(
                f"{table.name} gives no {still[0]} at heading_deg = {heading:g}: its amplitudes are zero. "
                "Choose another response or heading."
            )
        return {name: transfer for name, transfer in every.items() if name not in still}, still

    def _heading(self, table: RaoTable) -> float:
        headings = table.headings
        if not self.given("heading_deg"):
            if len(headings) > 1:
                raise InputError(
                    f"{table.name} has {len(headings)} headings. Add heading_deg: the direction that the waves "
                    "travel towards, where 0 is a following sea and 180 a head sea."
                )
            return headings[0]
        if not table.has_headings:
            raise InputError(f"{table.name} has no column heading_deg. Add one, or remove heading_deg from the study.")
        return self.heading_deg

    def _units(self, table: RaoTable, names: Iterable[str]) -> dict[str, str]:
        stated = response_units(table)
        for name, unit in self.units.items():
            if stated[name] not in ("", unit):
                raise InputError(
                    f"units: {name} is in {stated[name]}, by {table.name}, not in {unit}. The key converts nothing; "
                    "remove it."
                )
        return {name: unit for name in names if (unit := stated[name] or self.units.get(name, ""))}


def _require_known(key: str, names: Iterable[str], known: Iterable[str], cause: str) -> None:
    for name in names:
        if name not in known:
            raise InputError(f"{key}: '{name}' {cause}. {suggestion(name, list(known)[:MOST_RESPONSES])}")
