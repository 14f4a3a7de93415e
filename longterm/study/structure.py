"""What a [response] table is turned into."""

from abc import abstractmethod
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, ClassVar

from environment.errors import InputError
from environment.sea_states import SeaState
from longterm.study.environment.keys import EnvironmentKeys
from longterm.study.reading.table import Table
from reliability.protocols import DistributionModel, Simulator
from response.external.run_table.table import RunTable
from response.protocols import History, SeriesSource
from response.waves.sea import Sea, Waves

DEEPEST_PROFILE = 3.0  # depths; one in feet reaches 3.3

# Gives the steady maxima in a wave of this height and period, and the seconds simulated.
Regular = Callable[[float, float], tuple[dict[str, float], float]]


@dataclass(frozen=True, kw_only=True)
class Context:
    """What a structure is built in."""

    environment: EnvironmentKeys
    folder: Path
    duration: float
    jobs: int | None  # None leaves the choice to the structure

    def sea(self, waves: Waves | None = None) -> Sea:
        keys = self.environment
        if keys.depth is None:
            raise InputError("this kind needs the water depth. Add depth, in m, to [environment].")
        spectrum, current = keys.build_spectrum(), keys.current.build()
        return Sea(depth=keys.depth, spectrum=spectrum, current=current, waves=waves or Waves(), duration=self.duration)


@dataclass(frozen=True, kw_only=True)
class Structure:
    model: dict[str, DistributionModel] | Simulator | RunTable
    units: dict[str, str]  # by response
    # Responses whose least value is wanted. Runs give that value; a distribution model is of its negative.
    minima: frozenset[str] = frozenset()
    run_hours: float | None = None  # the length of a run, where it is not a whole sea state
    conventions: dict[str, str] = field(default_factory=dict)  # how the inputs were read, for the results to state
    warnings: tuple[str, ...] = ()
    # Says why each run so far that gave NaN failed, by its seed.
    failures: Callable[[], dict[int, str]] = dict
    periods: list[float] = field(default_factory=list)
    static: dict[str, float] = field(default_factory=dict)
    # Does any one-off work for waves of this period, so that a timed run does not.
    prepare: Callable[[float], None] = lambda period: None
    regular: Regular | None = None
    stokes: Regular | None = None  # in a fifth-order wave, whichever theory the study chose for `regular`
    series: SeriesSource | None = None
    regular_series: Callable[[float, float], Mapping[str, History]] | None = None
    # The frequency-domain solution in a sea state (Hs, Tp), and the mooring's statics with these offsets, as JSON.
    spectra: Callable[[float, float], dict[str, Any]] | None = None
    mooring: Callable[[Sequence[float]], dict[str, Any]] | None = None
    line: dict[str, Any] | None = None  # a flexible line's static state, as JSON
    checks: dict[str, float] = field(default_factory=dict)  # utilisations that no wave changes
    # Say where a sea state (Hs, Tp), a regular wave (H, T) or a response's value lies outside the model's range.
    sea_doubts: Callable[[float, float], Iterable[str]] = lambda hs, tp: ()
    wave_doubts: Callable[[float, float], Iterable[str]] = lambda height, period: ()
    value_doubts: Callable[[str, float], Iterable[str]] = lambda name, value: ()
    # Says what else is doubtful in a response's worst sea state or long-term value.
    doubts: Callable[[str, SeaState, float], Iterable[str]] = lambda name, worst, value: ()
    # Says what is doubtful for every response in a sea state (Hs, Tp), where it need be said only once.
    run_doubts: Callable[[float, float], Iterable[str]] = lambda hs, tp: ()

    @property
    def has_value_doubts(self) -> bool:
        return self.value_doubts is not Structure.value_doubts

    def signed_value_doubts(self, name: str, value: float) -> Iterable[str]:
        """`value_doubts` for a value as the analysis holds it, which for a least value is its negative."""
        return self.value_doubts(name, -value if name in self.minima else value)

    def unit(self, name: str) -> str:
        return self.units.get(name, "deg" if name.endswith("_deg") else "")


class ResponseKeys(Table):
    kind: str
    takes_current: ClassVar[bool] = False

    @abstractmethod
    def build(self, context: Context) -> Structure: ...

    def check_current(self, environment: EnvironmentKeys) -> Iterator[str]:
        """Warnings of a current that this kind ignores, or whose profile does not fit the depth."""
        current, depth = environment.current, environment.depth
        if not any(current.speed):
            return
        if not self.takes_current:
            yield f'environment.current: ignored, as kind = "{self.kind.lower()}" is not given the current. Remove it.'
        elif depth and len(current.z) > 1 and min(current.z) < -DEEPEST_PROFILE * depth:
            yield (
                f"environment.current.z: the profile reaches z = {min(current.z):g} in {depth:g} m of water, so most "
                "of it is ignored. Check that z and depth are in m."
            )
