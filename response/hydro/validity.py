"""Where a table of RAOs holds, for a linear response and for a vessel that carries a riser."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from math import degrees, pi

import numpy as np

from environment.common.arrays import Array
from environment.diagnostics import Diagnostic
from environment.sea_states import SeaState
from environment.spectra.shapes import Spectrum
from response.analytic.linear_rao import quadrature
from response.hydro.rao.statement import check_rao_table, conventions_in_words
from response.hydro.rao.transfer import Transfer, is_still
from response.hydro.vessel import Vessel
from response.validity import Validity
from response.waves.sea import Sea
from response.waves.spreading import spread_directions

ROUNDING = 1e-4  # of a frequency in a file
MISSED_VARIANCE = 0.04  # 2% of the response
MISSED_WAVES = 0.25
COARSE_STEP = 0.6  # of the peak; an oscillator's transfer changes this much over 3/8 of its half-power width
COARSE_VARIANCE = 0.1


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


def check_coverage(transfer: Transfer, spectrum: Spectrum, state: SeaState, *, what: str) -> Iterator[Diagnostic]:
    """Checks that the table's frequencies are wide and close enough for a sea state. `what` names the response."""
    omega, widths = quadrature(transfer.nodes)
    waves = widths * spectrum.density(omega, state.hs, state.tp)
    parts = waves * transfer.gain(omega) ** 2
    name, (low, high) = transfer.table.name, transfer.span
    variance = max(float(parts.sum()), 1e-200)
    sea = f"the sea state (Hs {state.hs:.1f} m, Tp {state.tp:.1f} s)"
    above, below = (float(waves[part].sum() / waves.sum()) for part in (omega > high, omega < low))
    edge = transfer.gain(high * np.linspace(0.9, 1, 11)).max()  # the last value alone may fall in a trough
    if edge**2 * waves[omega > high].sum() > MISSED_VARIANCE * variance or above > MISSED_WAVES:
        yield Diagnostic(
            "rao-short-periods-missing",
            f"{name} stops at a period of {2 * pi / high:.3g} s, and {what} is taken as zero in shorter waves, which "
            f"hold {above:.1%} of the energy in {sea}. The result may be too low: add shorter periods.",
        )
    if (held := parts[omega < low].sum() / variance) > MISSED_VARIANCE or below > MISSED_WAVES:
        yield Diagnostic(
            "rao-long-periods-missing",
            f"{name} stops at a period of {2 * pi / low:.3g} s, and its last value is held for longer waves, which "
            f"give {held:.0%} of the variance of {what} in {sea}. Add longer periods.",
        )
    for curve, label in _with_terms(transfer, what):
        variances = np.histogram(omega, curve.nodes, weights=waves * curve.gain(omega) ** 2)[0]
        shares = _coarse_intervals(curve) * variances / variance
        if shares.sum() > COARSE_VARIANCE:
            longer, shorter = 2 * pi / np.maximum(curve.nodes[shares.argmax() :][:2], 1e-3)
            share = min(shares.sum(), 1.0)  # terms that cancel are larger than their sum
            yield Diagnostic(
                "rao-coarse-at-peak",
                f"{name} is too coarse at a peak of {label}, between the periods {shorter:.3g} s and {longer:.3g} s. "
                f"Such steps give {share:.0%} of the variance in {sea}, and a resonance may hide in them. Add "
                "periods there.",
            )
            return


def _with_terms(transfer: Transfer, what: str) -> Iterator[tuple[Transfer, str]]:
    """The transfer and then each motion that it sums, with their names.

    A sum, such as the heave at a point, can look smooth where the table steps over a resonance of one of its terms.
    """
    yield transfer, what
    if len(transfer.shares) > 1:
        for motion, share in transfer.shares.items():
            yield replace(transfer, shares={motion: share}), f"{motion} at the origin, which is part of {what}"


def _coarse_intervals(transfer: Transfer) -> Array:
    """1 for each interval that touches a peak and over which the transfer jumps, else 0."""
    values = transfer.at(transfer.nodes)
    size = np.abs(values)
    padded = np.pad(size, 1)
    is_peak = (size >= padded[:-2]) & (size >= padded[2:])
    jumps = np.abs(np.diff(values)) > COARSE_STEP * np.maximum(size[:-1], size[1:])
    return (jumps & (is_peak[:-1] | is_peak[1:])).astype(float)
