"""One response in time, the cut of its transient, and what it must meet whatever its format."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from environment.common.arrays import Array
from environment.errors import InputError
from environment.io.tables.table import shown

MOST_SAMPLES = 50_000_000
MOST_CHANNELS = 200_000
_GAP_STEPS = 10


@dataclass(frozen=True, eq=False)
class Series:
    """Values as the file stores them, at rising times in seconds.

    >>> series = Series("Tension", "kN", np.array([0.0, 1, 2, 3]), np.array([9.0, 4, 6, 5])).after(1.0)
    >>> series.maximum, series.minimum, series.duration
    (6.0, 4.0, 2.0)
    """

    name: str
    unit: str  # empty where the file states none
    time: Array
    values: Array
    source: str = ""  # the file, for messages

    @property
    def duration(self) -> float:
        """Seconds from the first sample to the last."""
        return float(self.time[-1] - self.time[0])

    @property
    def maximum(self) -> float:
        return float(self.values.max())

    @property
    def minimum(self) -> float:
        return float(self.values.min())

    def after(self, transient: float) -> "Series":
        """The samples from this time on, by the file's own clock."""
        if np.isnan(transient):
            raise InputError("The transient is not a number. Give it in seconds.")
        kept = self.time >= transient
        if np.count_nonzero(kept) < 2:
            where = f"{self.source}: " if self.source else ""
            raise InputError(
                f"{where}a transient of {transient:g} s leaves fewer than 2 samples of {self.name!r}, which runs from "
                f"{self.time[0]:g} to {self.time[-1]:g} s. Shorten the transient, or check that the run finished."
            )
        return replace(self, time=self.time[kept], values=self.values[kept])


def even_times(*, start: float, step: float, count: int) -> Array:
    """To the nanosecond, so that a sample meant for the end of the transient does not fall just before it.

    >>> even_times(start=0.0, step=0.3, count=4).tolist()
    [0.0, 0.3, 0.6, 0.9]
    """
    with np.errstate(all="ignore"):
        return np.round(start + step * np.arange(count, dtype=np.float64), 9)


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
