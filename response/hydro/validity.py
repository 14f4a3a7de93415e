"""Where a table of RAOs holds, for a linear response and for a vessel that carries a riser."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from math import degrees, pi

from environment.diagnostics import Diagnostic
from environment.sea_states import SeaState
from environment.spectra.shapes import Spectrum
from response.hydro.rao.coverage import check_coverage
from response.hydro.rao.responses import is_still
from response.hydro.rao.statement import check_rao_table, conventions_in_words
from response.hydro.rao.transfer import Transfer
from response.hydro.vessel import Vessel
from response.validity import Validity
from response.waves.sea import Sea
from response.waves.spreading import spread_directions

ROUNDING = 1e-4  # of a frequency in a file


@dataclass(frozen=True)
class RaoValidity(Validity):
    transfers: Mapping[str, Transfer]  # by response
    spectrum: Spectrum

    def check_model(self) -> Iterable[Diagnostic]:
        return check_rao_table(list(self.transfers.values()))

    def check_response(self, name: str, state: SeaState) -> Iterator[Diagnostic]:
        return check_coverage(self.transfers[name], self.spectrum, state, what=name)


class VesselValidity(Validity):
    """The range of a vessel's RAO, in the motions of these names, which are those that the structure follows."""

    def __init__(self, vessel: Vessel, sea: Sea, names: tuple[str, ...]) -> None:
        self.vessel, self.sea, self.names = vessel, sea, names
        self.motions = vessel.motions(sea.depth, names)
        self.moving = {name: transfer for name, transfer in self.motions.items() if not is_still(transfer)}
        # This also refuses, before any run, a table that lacks a heading that the waves spread to.
        spread = [vessel.motions(sea.depth, names, degrees(turn)) for turn in spread_directions(sea.waves.spreading)]
        self.is_spread = sum(map(len, spread)) > len(self.motions)

    def conventions(self) -> dict[str, str]:
        """How the table was read."""
        return conventions_in_words(list(self.motions.values()), self.vessel.point)

    def check_model(self) -> Iterator[Diagnostic]:
        yield from check_rao_table(list(self.motions.values()))
        yield from self.vessel.check_rao(self.names, is_spread=self.is_spread)

    def check_wave(self, height: float, period: float) -> Iterable[Diagnostic]:
        found: list[Diagnostic] = []
        for transfer in self.moving.values():
            found += _check_period(transfer, period)
        return dict.fromkeys(found)

    def check_response(self, name: str, state: SeaState) -> Iterator[Diagnostic]:
        for motion, transfer in self.moving.items():
            what = f"the vessel's {motion}"
            yield from check_coverage(transfer, self.sea.spectrum, state, what=what)


def _check_period(transfer: Transfer, period: float) -> Iterator[Diagnostic]:
    """Warns of a regular wave that lies beyond either end of the table."""
    name = transfer.table.name
    omega = 2 * pi / period
    low, high = transfer.span
    if omega > high * (1 + ROUNDING):
        yield Diagnostic(
            "rao-short-periods-missing",
            f"{name} stops at a period of {2 * pi / high:.3g} s, so the vessel is taken as still in a wave of "
            f"{period:g} s. The result may be too low: add shorter periods.",
        )
    if omega < low * (1 - ROUNDING):
        yield Diagnostic(
            "rao-long-periods-missing",
            f"{name} stops at a period of {2 * pi / low:.3g} s, and its last value is held for a wave of "
            f"{period:g} s. Add longer periods.",
        )
