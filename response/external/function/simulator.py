"""A user's own Python function, as a simulator."""

from collections.abc import Callable, Mapping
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
from response.external.function.workers import FunctionRaised
from response.protocols import Finished, tell_one, unheard

Maximum = Callable[[float, float, int], object]


@dataclass(frozen=True)
class FunctionSimulator:
    """Calls maximum(hs, tp, seed), for one run after another."""

    function: Maximum

    def simulate(self, states: SeaStates, seeds: Integers, finished: Finished = unheard) -> dict[str, Array]:
        rows = []
        for position, case in enumerate(as_cases(states, seeds)):
            rows.append(_maxima(self.function, case))
            tell_one(finished, position, rows[-1])
        return {name: np.array([row[name] for row in rows]) for name in rows[0]}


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


def _maxima(function: Maximum, case: Case) -> dict[str, float]:
    result = called(function, case, "a maximum")
    row: dict[str, Any] = dict(result) if isinstance(result, Mapping) else {"response": result}
    if not row or not all(isinstance(name, str) and _is_finite_number(value) for name, value in row.items()):
        raise InputError(
            f"{shown(function, case)} returned {repr(result)[:200]}. Return one finite number (not NaN), or a dict of "
            "them by name."
        )
    return {name: float(value) for name, value in row.items()}


def shown(function: Maximum | str, case: Case) -> str:
    return f"{getattr(function, '__name__', function)}(hs={case[0]:.6g}, tp={case[1]:.6g}, seed={case[2]})"


def _is_finite_number(value: object) -> bool:
    if not isinstance(value, int | float | np.number | np.ndarray):
        return False
    array = np.asarray(value)
    return array.ndim == 0 and array.dtype.kind in "iuf" and isfinite(array)
