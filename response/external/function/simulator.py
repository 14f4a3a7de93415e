"""A user's own Python function, as a simulator."""

from collections.abc import Callable, Generator, Mapping
from contextlib import closing, nullcontext
from dataclasses import dataclass
from math import isfinite
from typing import Any

import numpy as np

from environment.common.arrays import Array, Integers
from environment.errors import InputError
from environment.sea_states import SeaStates
from response.external.command.folders import Case, as_cases
from response.external.function.from_file import describe
from response.external.function.last_call import running
from response.external.function.workers import FunctionRaised, each_call
from response.external.tracking.watching import Seen, watching
from response.finished import Finished, tell_one, unheard

Maximum = Callable[[float, float, int], object]


@dataclass(frozen=True)
class Call:
    position: int
    values: dict[str, float]
    seen: Seen | None


Calls = Generator[Call, None, None]


@dataclass(frozen=True)
class FunctionSimulator:
    """Calls maximum(hs, tp, seed). More than one job means processes, since it may seed a global generator."""

    function: Maximum
    jobs: int = 1
    saw: Callable[[Seen], None] | None = None  # hears what each call used, before anyone hears of its values
    elsewhere: Callable[[list[Case]], Calls] | None = None  # makes the calls, in place of this machine

    def simulate(self, states: SeaStates, seeds: Integers, finished: Finished = unheard) -> dict[str, Array]:
        cases = as_cases(states.hs, states.tp, seeds)
        rows: dict[int, dict[str, float]] = {}
        with closing((self.elsewhere or self._calls)(cases)) as calls:
            for call in calls:
                if call.values.keys() != (first := next(iter(rows.values()), call.values)).keys():
                    raise InputError(
                        f"{shown(self.function, cases[call.position])} returned {sorted(call.values)}, but an earlier "
                        f"call returned {sorted(first)}. Return the same responses from every call."
                    )
                rows[call.position] = call.values
                if self.saw and call.seen:
                    self.saw(call.seen)
                tell_one(finished, call.position, call.values)
        return {name: np.array([rows[at][name] for at in range(len(cases))]) for name in rows[0]}

    def _calls(self, cases: list[Case]) -> Calls:
        work = ((self.function, position, case, bool(self.saw)) for position, case in enumerate(cases))
        return each_call(make_call, work, self.jobs)


def called(function: Maximum, case: Case, wanted: str) -> object:
    try:
        with running(shown(function, case)):
            return function(*case)
    except KeyboardInterrupt:
        raise
    except BaseException as error:
        raise FunctionRaised(
            f"{shown(function, case)} raised {describe(error)}. Mend the function, so that it gives {wanted} in "
            "every sea state."
        ) from error


def make_call(function: Maximum, position: int, case: Case, is_watched: bool) -> Call:
    with watching() if is_watched else nullcontext() as seen:
        result = called(function, case, "a maximum")
    row: dict[str, Any] = dict(result) if isinstance(result, Mapping) else {"response": result}
    if not row or not all(isinstance(name, str) and _is_finite_number(value) for name, value in row.items()):
        raise InputError(
            f"{shown(function, case)} returned {repr(result)[:200]}. Return one finite number (not NaN), or a dict of "
            "them by name."
        )
    return Call(position, {name: float(value) for name, value in row.items()}, seen)


def shown(function: Maximum | str, case: Case) -> str:
    return f"{getattr(function, '__name__', function)}(hs={case[0]:.6g}, tp={case[1]:.6g}, seed={case[2]})"


def _is_finite_number(value: object) -> bool:
    if not isinstance(value, int | float | np.number | np.ndarray):
        return False
    array = np.asarray(value)
    return array.ndim == 0 and array.dtype.kind in "iuf" and isfinite(array)
