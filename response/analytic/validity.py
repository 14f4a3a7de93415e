"""Where the closed-form responses hold."""

from collections.abc import Iterator
from dataclasses import dataclass

from environment.diagnostics import Diagnostic
from environment.sea_states import SeaState, SeaStates
from response.analytic.crest import Crest
from response.validity import Validity


@dataclass(frozen=True)
class CrestValidity(Validity):
    crest: Crest

    def check_response(self, name: str, state: SeaState) -> Iterator[Diagnostic]:
        ursell = self.crest.ursell_number(SeaStates.of(state)).item()
        if ursell > 1:
            yield Diagnostic(
                "ursell-number",
                f"the sea state has an Ursell number of {ursell:.2g}. Above 1, second-order waves and "
                "Forristall's distribution do not hold.",
            )
