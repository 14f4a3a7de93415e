"""Where the model of a column holds."""

from collections.abc import Iterator
from dataclasses import dataclass

from environment.diagnostics import Diagnostic
from environment.sea_states import SeaState
from response.loads.validity import check_diffraction
from response.structures.cylinder.column import Column
from response.validity import Validity


@dataclass(frozen=True)
class CylinderValidity(Validity):
    column: Column

    def check_model(self) -> Iterator[Diagnostic]:
        if flexibility := self.column.flexibility:
            for diagnostic in self._check_diffraction(flexibility.natural_period):
                yield diagnostic.prefixed("at the natural period, ")

    def check_sea(self, state: SeaState) -> Iterator[Diagnostic]:
        yield from self._check_diffraction(state.tp)
        # The highest crest of a sea state is about as high as Hs.
        yield from self._check_overtopping(state.hs, f"in Hs {state.hs:.3g} m")

    def check_wave(self, height: float, period: float) -> Iterator[Diagnostic]:
        yield from self._check_diffraction(period)
        yield from self._check_overtopping(height / 2, f"in a wave {height:g} m high")

    def _check_diffraction(self, period: float) -> Iterator[Diagnostic]:
        column = self.column
        return check_diffraction("cylinder", lambda _: column.diameter, period=period, depth=column.depth)

    def _check_overtopping(self, crest: float, where: str) -> Iterator[Diagnostic]:
        freeboard = self.column.height - self.column.depth
        if crest > freeboard:
            yield Diagnostic(
                "overtopping",
                f"{where} crests pass the top, {freeboard:g} m above still water. Whatever stands there takes no load "
                "in this model: raise height, or add that load yourself.",
            )
