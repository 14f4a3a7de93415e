"""A user's own Python function that gives time series."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass

import numpy as np

from environment.common.arrays import Array, Integers
from environment.errors import InputError
from environment.sea_states import SeaStates
from response.external.command.folders import as_cases
from response.external.function.from_file import FileFunction
from response.external.function.simulator import Maximum, called, shown
from response.external.series.extremes import LENGTH_TOLERANCE, length_advice
from response.protocols import History, Summary, one_place

_FORM = 'Return the times in s and the values, as in (time, {"stress": stress}).'


@dataclass(frozen=True, kw_only=True)
class FunctionSeries:
    """Calls history(hs, tp, seed), for one run after another."""

    function: Maximum
    units: Mapping[str, str]

    def histories(
        self, states: SeaStates, seeds: Integers, summarise: Callable[[Mapping[str, History]], Summary]
    ) -> Iterator[tuple[int, Summary]]:
        for position, case in enumerate(as_cases(states, seeds)):
            result = called(self.function, case, "its series")
            try:
                time, series = checked(result)
            except InputError as error:
                raise InputError(f"{shown(self.function, case)} {error}") from None
            histories = {name: one_place(self.units.get(name, ""), time, each) for name, each in series.items()}
            yield position, summarise(histories)


def checked(result: object) -> tuple[Array, dict[str, Array]]:
    """The times, and the values by name."""
    if not (isinstance(result, tuple | list) and len(result) == 2):
        raise InputError(f"returned {repr(result)[:100]}. {_FORM}")
    named = result[1] if isinstance(result[1], Mapping) else {"response": result[1]}
    if not named or not all(isinstance(name, str) for name in named):
        raise InputError(f"returned no series with a name in quotes. {_FORM}")
    time, series = _numbers("the time", result[0]), {name: _numbers(name, each) for name, each in named.items()}
    if not (np.diff(time) > 0).all():
        raise InputError(f"returned times that do not rise. {_FORM}")
    for name, values in series.items():
        if len(values) != len(time):
            raise InputError(f"returned {len(values)} values of {name} for {len(time)} times. Give one for each.")
    return time, series


def _numbers(name: str, given: object) -> Array:
    try:
        values = np.asarray(given)
    except (TypeError, ValueError):
        values = np.empty(0)
    if values.ndim != 1 or len(values) < 2 or values.dtype.kind not in "iuf":
        raise InputError(f"returned {name} as {repr(given)[:60]}, which is not one row of real numbers. {_FORM}")
    if np.ma.is_masked(given) or not np.isfinite(values).all():
        raise InputError(f"returned {name} with a gap, NaN or infinity. Give a finite number at every time.")
    return values.astype(float)


def _extremes(result: object, minima: frozenset[str], seconds: float) -> dict[str, float]:
    time, series = checked(result)
    if abs((length := time[-1] - time[0]) - seconds) > LENGTH_TOLERANCE * seconds:
        raise InputError(f"the series last {length:.6g} s, not {seconds:g} s. {length_advice(length)}")
    return {name: values.min() if name in minima else values.max() for name, values in series.items()}


@dataclass(frozen=True, kw_only=True)
class FileExtremes(FileFunction):
    """The extremes of the series that a function in a file gives. It is stored and sent as that function is."""

    minima: frozenset[str]
    seconds: float

    def __call__(self, hs: float, tp: float, seed: int) -> object:
        return _extremes(super().__call__(hs, tp, seed), self.minima, self.seconds)


@dataclass(frozen=True)
class _ObjectExtremes:
    function: Maximum
    minima: frozenset[str]
    seconds: float

    def __call__(self, hs: float, tp: float, seed: int) -> object:
        return _extremes(self.function(hs, tp, seed), self.minima, self.seconds)

    def __str__(self) -> str:
        return str(getattr(self.function, "__name__", self.function))


def extremes_of(function: Maximum, minima: frozenset[str], seconds: float) -> Maximum:
    """A function that gives the extremes of this one's series, which must last these seconds."""
    if isinstance(function, FileFunction):
        return FileExtremes(function.path, function.name, function.source, minima=minima, seconds=seconds)
    return _ObjectExtremes(function, minima, seconds)
