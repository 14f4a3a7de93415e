"""Where the wave theories and the short cuts of their synthesis hold."""

from collections.abc import Iterator
from dataclasses import dataclass

from environment.diagnostics import Diagnostic
from environment.sea_states import SeaState
from environment.steepness import is_too_steep
from response.validity import Validity
from response.waves.linear import linear_wavelength
from response.waves.sea import Sea
from response.waves.second_order import check_second_order
from response.waves.stokes import breaking_height, check_regular_wave

BREAKING_HS = 0.5  # of the depth


def is_breaking(hs: float, depth: float | None) -> bool:
    return depth is not None and hs > BREAKING_HS * depth


def in_sea(state: SeaState) -> str:
    """How a message names a sea state."""
    return f"at Hs {state.hs:.3g} m, Tp {state.tp:.3g} s"


def in_wave(height: float, period: float) -> str:
    """How a message names a regular wave."""
    return f"in a wave {height:g} m high at {period:g} s"


def check_breaking(state: SeaState, depth: float | None) -> Iterator[Diagnostic]:
    """Warns of a sea state that is too steep, or too high for the depth, to exist."""
    named = f"the sea state Hs {state.hs:.3g} m, Tp {state.tp:.3g} s"
    if is_too_steep(state.hs, state.tp):
        yield Diagnostic(
            "sea-too-steep", f"{named} is steeper than real seas get, so its waves would break. Check Hs and Tp."
        )
    if is_breaking(state.hs, depth):
        yield Diagnostic(
            "sea-depth-limited",
            f"{named} would break in {depth:g} m of water, which the wave theory does not allow for.",
        )


def check_linear_breaking(height: float, period: float, depth: float) -> Iterator[Diagnostic]:
    """Warns of a linear regular wave that would break."""
    if height > breaking_height(linear_wavelength(period, depth), depth):
        yield Diagnostic(
            "breaking-wave", f"a wave {height:.1f} m high would break at {period:.1f} s, which linear waves leave out."
        )


@dataclass(frozen=True)
class WaveValidity(Validity):
    """The range of the waves that a built-in simulator makes."""

    sea: Sea
    is_stokes: bool = False  # whether its regular waves are of fifth order

    def check_model(self) -> Iterator[Diagnostic]:
        equal_area = self.sea.waves.equal_area
        if equal_area:
            yield Diagnostic(
                "equal-area-bias",
                "waves.equal_area gives a sea that is not Gaussian. Its extremes and its fatigue damage are biased, by "
                "tens of percent or more near a resonance, and no interval allows for that. Remove it for design.",
            )
        if equal_area and equal_area.periods:
            shortest, longest = equal_area.periods
            yield Diagnostic(
                "equal-area-periods",
                f"waves.equal_area drops all waves outside its periods of {shortest:g} to {longest:g} s, so a sea "
                "state with energy there runs at less than its Hs. Remove periods to have the range follow the sea "
                "state.",
            )
        if self.sea.waves.spool:
            yield Diagnostic(
                "spool-wave-bias",
                "waves.spool simulates only windows round the highest waves, so it misses any extreme that comes at "
                "another time. Its extremes tend to be too mild, and no interval allows for that. Remove it for "
                "design. Series, envelopes and fatigue ignore it: they come from whole runs, so a series may pass the "
                "extreme.",
            )

    def check_sea(self, state: SeaState) -> Iterator[Diagnostic]:
        if self.sea.waves.is_second_order:
            yield from check_second_order(state.hs, state.tp, self.sea.depth)

    def check_wave(self, height: float, period: float) -> Iterator[Diagnostic]:
        return check_regular_wave(height, period, self.sea.depth, is_linear=not self.is_stokes)
