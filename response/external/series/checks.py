"""What every series must meet, whatever its format."""

from collections.abc import Callable
from pathlib import Path

import numpy as np

from environment.common.arrays import Array
from environment.errors import InputError
from environment.io.tables.table import shown
from response.external.series.series import Series

MOST_SAMPLES = 50_000_000
MOST_CHANNELS = 200_000
_GAP_STEPS = 10


class NotComputedError(InputError):
    """A channel that the simulator lists, but has not filled."""


def check_size(path: Path, *, samples: int = 0, channels: int = 0) -> None:
    for count, most, things in ((samples, MOST_SAMPLES, "time steps"), (channels, MOST_CHANNELS, "channels")):
        if count > most:
            raise InputError(
                f"{path}: claims {count:,} {things}, over the limit of {most:,}. "
                "If it is the right file and not damaged, store less in it."
            )


def _sample(position: int) -> str:
    return f"sample {position + 1}"


def checked_series(
    path: Path, name: str, unit: str, time: Array, values: Array, place: Callable[[int], str] = _sample
) -> Series:
    """`place` says where in the file the sample at a position is."""
    if time.size < 2:
        raise InputError(f"{path}: holds fewer than 2 time steps. It is cut off, or the run stopped: run it again.")
    # OpenFAST only warns of an output that the model lacks, and then writes zeros.
    if unit.casefold() == "invalid":
        problem = f"{shown(name)} is marked INVALID, so it was not computed. Choose another channel."
        raise NotComputedError(f"{path}: {problem}")
    if fault := _time_fault(time) or _gap(time) or _value_fault(name, time, values):
        position, problem = fault
        raise InputError(f"{path}, {place(position)}: {problem}")
    return Series(name, unit, time, values, str(path))


def _time_fault(time: Array) -> tuple[int, str] | None:
    if (bad := np.flatnonzero(~np.isfinite(time))).size:
        return int(bad[0]), f"the time is {time[bad[0]]}. The file is damaged: copy it or run the case again."
    if not (bad := np.flatnonzero(time[1:] <= time[:-1])).size:
        return None
    at = int(bad[0]) + 1
    if time[at] == time[at - 1]:
        return at, f"the time {time[at]:.10g} s comes twice. Store one row for each time, with enough digits."
    return at, (
        f"time goes backwards, from {time[at - 1]:.10g} to {time[at]:.10g} s. "
        "The file must hold one finished run, in order of time."
    )


def _gap(time: Array) -> tuple[int, str] | None:
    """A hole among even steps. The first step is left out, as it may lead from the static state to the storage."""
    steps = np.diff(time[1:])
    if not steps.size:
        return None
    usual = np.median(steps)
    even_share = np.mean(np.abs(steps - usual) < usual / 2)
    if even_share < 0.98 or steps.max() <= _GAP_STEPS * usual:
        return None
    at = int(steps.argmax()) + 2
    return at, (
        f"time jumps from {time[at - 1]:.10g} to {time[at]:.10g} s, where the step is {usual:.4g} s. "
        "The extreme may lie in the gap: export the whole run."
    )


def _value_fault(name: str, time: Array, values: Array) -> tuple[int, str] | None:
    if not (bad := np.flatnonzero(~np.isfinite(values))).size:
        return None
    at = int(bad[0])
    return at, f"{shown(name)} is {values[at]} at {time[at]:g} s. The run may have diverged: mend it and run it again."
