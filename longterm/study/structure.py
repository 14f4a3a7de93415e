"""What a [response] table is turned into."""

from abc import abstractmethod
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, ClassVar

from environment.diagnostics import Diagnostic
from environment.errors import InputError
from environment.sea_states import SeaState
from longterm.study.environment.keys import EnvironmentKeys
from longterm.study.reading.table import Table
from reliability.protocols import DistributionModel, Simulator
from response.external.run_table.table import RunTable
from response.protocols import History, SeriesSource
from response.validity import Validity
from response.waves.sea import Sea, Waves

DEEPEST_PROFILE = 3.0  # depths; one in feet reaches 3.3
# Takes a wave's height and period. Gives each response's steady extreme, and the seconds simulated.
RegularWaves = Callable[[float, float], tuple[dict[str, float], float]]


@dataclass(frozen=True, kw_only=True)
class Context:
    """What a structure is built in."""

    environment: EnvironmentKeys
    folder: Path
    duration: float
    jobs: int | None  # None leaves the choice to the structure

    @property
    def threads(self) -> int:
        """For a simulator that can use every core."""
        from joblib import cpu_count

        return self.jobs or cpu_count()

    def sea(self, waves: Waves | None = None) -> Sea:
        keys = self.environment
        if keys.depth is None:
            raise InputError("this kind needs the water depth. Add depth, in m, to [environment].")
        return Sea(
            depth=keys.depth,
            spectrum=keys.build_spectrum(),
            current=keys.current.build(),
            waves=waves or Waves(),
            duration=self.duration,
        )


@dataclass(frozen=True, kw_only=True)
class Structure:
    """A model and its responses. Each further part is given only by a structure that has it."""

    model: dict[str, DistributionModel] | Simulator | RunTable
    units: dict[str, str]  # by response
    # Responses whose least value is wanted. Runs give that value; a distribution model is of its negative.
    minima: frozenset[str] = frozenset()
    run_hours: float | None = None  # the length of a run, where it is not a whole sea state
    validity: Validity = field(default_factory=Validity)
    warnings: tuple[Diagnostic, ...] = ()  # on the inputs; `Study.structure` adds those of the keys and of `validity`

    series: SeriesSource | None = None
    regular: RegularWaves | None = None
    stokes: RegularWaves | None = None  # of fifth order, whichever theory the study chose for `regular`
    regular_series: Callable[[float, float], Mapping[str, History]] | None = None
    # Does any one-off work for waves of this period, so that a timed run does not.
    prepare: Callable[[float], None] = lambda period: None
    # Says why each run so far that gave NaN failed, by its seed.
    failures: Callable[[], dict[int, str]] = dict

    conventions: dict[str, str] = field(default_factory=dict)  # how the inputs were read, for the results to state
    periods: list[float] = field(default_factory=list)  # natural, in s
    static: dict[str, float] = field(default_factory=dict)  # the responses with no waves
    checks: dict[str, float] = field(default_factory=dict)  # utilisations that no wave changes
    # The frequency-domain solution in a sea state, and the mooring's statics with these offsets, as JSON.
    spectra: Callable[[SeaState], dict[str, Any]] | None = None
    mooring: Callable[[Sequence[float]], dict[str, Any]] | None = None
    line: dict[str, Any] | None = None  # a flexible line's static state, as JSON

    def check_signed_value(self, name: str, value: float) -> Iterable[Diagnostic]:
        """Checks a value as the analysis holds it, which for a least value is its negative."""
        return self.validity.check_value(name, self.sign(name) * value)

    def sign(self, name: str) -> float:
        """The factor that turns a response's extreme into a maximum."""
        return -1.0 if name in self.minima else 1.0

    def unit(self, name: str) -> str:
        return self.units.get(name, "deg" if name.endswith("_deg") else "")


@dataclass(frozen=True)
class Source:
    """A publication, and what it serves for."""

    author: str
    use: str


Note = str | Source  # an assumption, or a source


class ResponseKeys(Table):
    """The [response] table of one kind."""

    kind: str
    takes_current: ClassVar[bool] = False

    @abstractmethod
    def build(self, context: Context) -> Structure: ...

    def assumptions(self) -> Iterator[Note]:
        """What the model takes for granted with these keys, and whose methods it uses, for the report."""
        return iter(())

    def check_current(self, environment: EnvironmentKeys) -> Iterator[Diagnostic]:
        """Warns of a current that this kind ignores, or whose profile does not fit the depth."""
        current, depth = environment.current, environment.depth
        if not any(current.speed):
            return
        if not self.takes_current:
            yield Diagnostic(
                "current-ignored",
                f'environment.current: ignored, as kind = "{self.kind.lower()}" is not given the current. Remove it.',
            )
        elif depth and len(current.z) > 1 and min(current.z) < -DEEPEST_PROFILE * depth:
            yield Diagnostic(
                "current-below-seabed",
                f"environment.current.z: the profile reaches z = {min(current.z):g} in {depth:g} m of water, so most "
                "of it is ignored. Check that z and depth are in m.",
            )
