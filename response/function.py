"""A user's own Python function, as a simulator."""

import sys
import traceback
from collections.abc import Callable, Iterator, Mapping
from concurrent.futures import BrokenExecutor
from dataclasses import dataclass
from functools import cache
from math import isfinite
from pathlib import Path
from pickle import PicklingError
from types import ModuleType
from typing import Any

import numpy as np

from environment.arrays import Array, Integers
from environment.errors import InputError

Maximum = Callable[[float, float, int], object]


@dataclass(frozen=True)
class FileFunction:
    """A function in a file. It travels to another process by name, and is loaded there."""

    path: Path
    name: str
    source: bytes

    @classmethod
    def load(cls, path: Path, name: str) -> "FileFunction":
        try:
            function = cls(path.resolve(), name, path.read_bytes())
        except OSError as error:
            raise InputError(f"cannot read {path}: {error.strerror}. Paths are relative to the study file.") from None
        if not callable(getattr(_module(function.path, function.source), name, None)):
            raise InputError(f"{path.name} has no function '{name}'. Define {name}(hs, tp, seed) there.")
        return function

    def __call__(self, hs: float, tp: float, seed: int) -> object:
        return getattr(_module(self.path, self.source), self.name)(hs, tp, seed)

    def __str__(self) -> str:
        return f"{self.path.name}:{self.name}"


@cache
def _module(path: Path, source: bytes) -> ModuleType:
    """Runs the file once for each content, so that an edited file is never served from a stale copy."""
    module = ModuleType(f"_longterm_model_{path.stem}")
    module.__file__ = str(path)
    sys.modules[module.__name__] = module
    if str(path.parent) not in sys.path:  # for the modules beside it, which it may import at any time
        sys.path.append(str(path.parent))
    try:
        exec(compile(source, path, "exec", dont_inherit=True), module.__dict__)
    except (Exception, SystemExit) as error:
        raise InputError(f"{path.name} failed on loading: {_describe(error)}. Mend that file.") from error
    return module


def _describe(error: BaseException) -> str:
    """The exception, and the line of the user's own code that it came through."""
    frames = [frame for frame in traceback.extract_tb(error.__traceback__) if frame.filename != __file__]
    own = [frame for frame in frames if frame.filename == frames[0].filename]
    place = f" ({Path(own[-1].filename).name}, line {own[-1].lineno})" if own else ""
    return f"{type(error).__name__}: {error}{place}"


@dataclass(frozen=True)
class FunctionSimulator:
    """Calls maximum(hs, tp, seed). More than one job means processes, since it may seed a global generator."""

    function: Maximum
    jobs: int = 1

    def simulate(
        self, hs: Array, tp: Array, seeds: Integers, advance: Callable[[int], None] = lambda runs: None
    ) -> dict[str, Array]:
        cases = list(zip(hs.tolist(), tp.tolist(), seeds.tolist(), strict=True))
        rows: list[dict[str, float]] = []
        for case, row in zip(cases, self._rows(cases), strict=True):
            if rows and row.keys() != rows[0].keys():
                raise InputError(
                    f"{self._call(*case)} returned {sorted(row)}, but an earlier call returned {sorted(rows[0])}. "
                    "Return the same responses from every call."
                )
            rows.append(row)
            advance(1)
        return {name: np.array([row[name] for row in rows]) for name in rows[0]}

    def _rows(self, cases: list[tuple[float, float, int]]) -> Iterator[dict[str, float]]:
        if self.jobs == 1:
            yield from (self._run(*case) for case in cases)
            return
        from joblib import Parallel, delayed

        try:
            yield from Parallel(n_jobs=self.jobs, return_as="generator")(delayed(self._run)(*case) for case in cases)
        except (BrokenExecutor, PicklingError) as error:
            raise InputError(
                "a process died while it ran the function, or the function cannot be sent to one. Try it with one job."
            ) from error

    def _run(self, hs: float, tp: float, seed: int) -> dict[str, float]:
        try:
            result = self.function(hs, tp, seed)
        except (Exception, SystemExit) as error:
            raise InputError(
                f"{self._call(hs, tp, seed)} raised {_describe(error)}. Mend the function, so that it gives a "
                "maximum in every sea state."
            ) from error
        row: dict[str, Any] = dict(result) if isinstance(result, Mapping) else {"response": result}
        if not row or not all(isinstance(name, str) and _is_finite_number(value) for name, value in row.items()):
            raise InputError(
                f"{self._call(hs, tp, seed)} returned {repr(result)[:200]}. Return one finite number (not NaN), or a "
                "dict of them by name."
            )
        return {name: float(value) for name, value in row.items()}

    def _call(self, hs: float, tp: float, seed: int) -> str:
        return f"{getattr(self.function, '__name__', self.function)}(hs={hs:.6g}, tp={tp:.6g}, seed={seed})"


def _is_finite_number(value: object) -> bool:
    if not isinstance(value, int | float | np.number | np.ndarray):
        return False
    array = np.asarray(value)
    return array.ndim == 0 and array.dtype.kind in "iuf" and isfinite(array)
