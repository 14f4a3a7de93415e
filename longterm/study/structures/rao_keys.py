"""The [response] table of a linear response that an RAO file gives."""

from collections.abc import Iterable, Iterator
from functools import partial
from math import pi
from typing import Any

import numpy as np
from pydantic import field_validator

from environment.errors import InputError
from environment.sea_states import SeaState
from longterm.study.reading.table import Number, OneOrMore, suggestion
from longterm.study.structure import Context, ResponseKeys, Structure
from longterm.study.structures.rao_file_keys import RaoFileKeys
from response.analytic.linear_rao import LinearResponse, ResponseMoments
from response.analytic.linear_series import Linear, LinearSeries
from response.hydro.rao.coverage import coverage_doubts
from response.hydro.rao.responses import is_still, response_transfer, response_units
from response.hydro.rao.statement import conventions_in_words, table_warnings
from response.hydro.rao.table import RaoTable
from response.hydro.rao.transfer import Transfer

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

    def build(self, context: Context) -> Structure:
        table, spectrum = self.read(context.folder, context.environment.depth), context.environment.build_spectrum()
        transfers, still = self._transfers(table, context.environment.depth)
        for key, names in (("minima", self.minima or ()), ("mean", self.mean), ("units", self.units)):
            _require_known(key, names, transfers, "is not among the responses")
        means = {name: self.mean.get(name, 0.0) for name in transfers}
        signs = {name: -1 if name in (self.minima or ()) else 1 for name in transfers}
        moments = ResponseMoments(spectrum, list(transfers.values()))
        left_out = {"Left out": f"{', '.join(still)}: zero at this heading."} if still else {}
        units = self._units(table, transfers)
        linear = {name: Linear(gain=transfers[name].gain, unit=units.get(name, ""), mean=means[name]) for name in means}

        def doubts(name: str, worst: SeaState, value: float) -> Iterator[str]:
            return coverage_doubts(transfers[name], spectrum, hs=worst.hs, tp=worst.tp, what=name)

        return Structure(
            model={
                name: LinearResponse(moments=moments, index=at, duration=context.duration, mean=signs[name] * mean)
                for at, (name, mean) in enumerate(means.items())
            },
            series=LinearSeries(responses=linear, spectrum=spectrum, duration=context.duration, jobs=context.jobs),
            units=units,
            minima=frozenset(self.minima or ()),
            conventions=conventions_in_words(list(transfers.values()), self.place) | left_out,
            warnings=table_warnings(list(transfers.values())),
            static=means,
            regular=partial(_regular, transfers, means, signs),
            doubts=doubts,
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


def _regular(
    transfers: dict[str, Transfer], means: dict[str, float], signs: dict[str, int], height: float, period: float
) -> tuple[dict[str, float], float]:
    """The largest values, or for minima the least."""
    extremes = {}
    for name, transfer in transfers.items():
        (low, high), omega = transfer.span, 2 * pi / period
        if not low * (1 - 1e-4) <= omega <= high * (1 + 1e-4):
            raise InputError(
                f"{transfer.table.name} has {name} for periods of {2 * pi / high:.4g} s to "
                f"{2 * pi / max(low, 1e-5):.4g} s, not {period:g} s. Choose a wave period within them."
            )
        extremes[name] = means[name] + signs[name] * height / 2 * transfer.gain(np.array([min(omega, high)])).item()
    return extremes, period
