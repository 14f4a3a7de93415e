"""One side of a comparison, from a file or from arrays: its channels, unit and time steps."""

import os
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np

from environment.common.arrays import Array
from environment.common.units import conversion
from environment.diagnostics import Diagnostic
from environment.errors import InputError
from reliability.signals.filtering import is_even, usual_step
from response.external.series import Series, read_series
from response.external.series.series import checked_series

Channels = str | Sequence[str] | None
FEWEST_SAMPLES, MOST_SAMPLES = 100, 20_000_000
LARGEST, GAP_STEPS = 1e30, 10
_ARRAYS = "Give a file, (time, values), (time, x, y), or an array with those columns."


@dataclass(frozen=True, kw_only=True, eq=False)
class Side:
    role: str  # measured or calculated
    file: Path | None
    channels: list[str]
    unit: str  # as stated; empty where nothing states one
    time: Array
    values: Array  # [component, time]
    factor: float = 1.0  # that took the values to the comparison's unit

    @property
    def name(self) -> str:
        return str(self.file or f"the {self.role} series")

    @property
    def duration(self) -> float:
        return float(self.time[-1] - self.time[0])


def read_side(role: str, source: Any, channels: Channels, unit: str | None, transient: float | None) -> Side:
    file = Path(source) if isinstance(source, str | os.PathLike) else None
    series = _from_file(role, file, channels) if file else _from_arrays(role, source)
    series = [one if transient is None else one.after(transient) for one in series]
    name = str(file or f"the {role} series")
    time = series[0].time
    if not np.array_equal(time, series[-1].time):
        raise InputError(f"{name}: the two channels have different times. Export them on the same time steps.")
    if not FEWEST_SAMPLES <= len(time) <= MOST_SAMPLES:
        raise InputError(
            f"{name}: has {len(time):,} samples after any transient. Give from {FEWEST_SAMPLES} to {MOST_SAMPLES:,}."
        )
    values = np.array([one.values for one in series], dtype=float)
    stated = _unit(role, name, series, unit)
    if np.abs(values).max() > LARGEST or not 1e-6 < time[-1] - time[0] < 1e12:
        raise InputError(f"{name}: its values or times are far past any real size. Check the columns and their units.")
    first = int(time[1] - time[0] > GAP_STEPS * usual_step(time))  # a solver may store the static state first
    names = [one.name for one in series]
    side = Side(role=role, file=file, channels=names, unit=stated, time=time[first:], values=values[:, first:])
    _refuse_gap(side)
    return side


def _from_file(role: str, path: Path, channels: Channels) -> list[Series]:
    file = read_series(path)
    wanted = [channels] if isinstance(channels, str) else channels or file.names[:1]
    if not channels and len(file.names) > 1:
        some = ", ".join(map(repr, file.names[:20])) + ", ..." * (len(file.names) > 20)
        raise InputError(
            f"{path}: holds {len(file.names)} channels: {some}. Name one with --channel or --{role}-channel, or "
            "give the flag twice for x and y."
        )
    if not (isinstance(wanted, Sequence) and len(wanted) <= 2 and all(isinstance(name, str) for name in wanted)):
        raise InputError(f"the {role} channels are one name, or two for x and y, got {repr(channels)[:80]}.")
    series = [file.channel(name) for name in wanted]
    if len(series) == 2 and series[0].name == series[1].name:
        raise InputError(f"{path}: {series[0].name!r} is given for both x and y. Name two channels, or only one.")
    return series


def _from_arrays(role: str, source: Any) -> list[Series]:
    name = f"the {role} series"
    try:
        is_columns = isinstance(source, tuple | list) and len(source) <= 3
        parts: Any = source if is_columns else np.ma.asarray(source).T
        parts = np.transpose(parts) if len(parts) > 3 else parts
        if len(parts) not in (2, 3) or any(np.asarray(part).dtype.kind in "cmM" for part in parts):
            raise TypeError
        table = np.array([np.ma.array(part, dtype=float).filled(np.nan) for part in parts])
        if table.ndim != 2:
            raise TypeError
    except (TypeError, ValueError):
        raise InputError(f"{name} is not columns of real numbers of one length, with time in s. {_ARRAYS}") from None
    time, *columns = table
    labels = ["x", "y"] if len(columns) == 2 else ["values"]
    return [checked_series(Path(name), label, "", time, each) for label, each in zip(labels, columns, strict=True)]


def _unit(role: str, name: str, series: list[Series], given: str | None) -> str:
    ending = {"_deg": "deg", "_rad": "rad"}
    units = [unit for one in series if (unit := one.unit or ending.get(one.name[-4:].lower(), ""))]
    if units and conversion(units[0], units[-1]) != 1:
        raise InputError(f"{name}: x is in {units[0]} and y in {units[-1]}. Name two components of one quantity.")
    if given and units and conversion(units[0], given) != 1:
        raise InputError(
            f"{name}: the file states {units[0]}, not {given}. --{role}-unit is for a file that states no unit: "
            "remove it, or mend the file's heading."
        )
    return units[0] if units else (given or "").strip()


def _refuse_gap(side: Side) -> None:
    steps, usual = np.diff(side.time), usual_step(side.time)
    if steps.max() > GAP_STEPS * min(usual, side.duration / FEWEST_SAMPLES):
        at = int(steps.argmax())
        raise InputError(
            f"{side.name}: time jumps from {side.time[at]:.10g} to {side.time[at + 1]:.10g} s, which is too far to "
            "bridge. Compare one unbroken stretch."
        )


def in_one_unit(measured: Side, calculated: Side) -> Side:
    """The calculated side, in the measured one's unit."""
    if len(measured.values) != len(calculated.values):
        raise InputError("one series has two components and the other one. Name as many channels for each.")
    for side, other in ((measured, calculated), (calculated, measured)):
        if other.unit and not side.unit:
            raise InputError(
                f"{other.name} is in {other.unit}, but {side.name} states no unit. Give --{side.role}-unit."
            )
    factor = conversion(calculated.unit, measured.unit) if measured.unit else 1.0
    if factor is None:
        raise InputError(
            f"{measured.name} is in {measured.unit} and {calculated.name} in {calculated.unit}, and Longterm does not "
            "convert between those. Check the channels, or write both in one unit."
        )
    return replace(calculated, values=factor * calculated.values, factor=factor)


def check_steps(side: Side, period: float) -> Iterator[Diagnostic]:
    """`period` is the zero-crossing period of what is compared."""
    if is_even(side.time):
        return
    steps = np.diff(side.time)
    is_gap = steps > max(period / 4, 1.5 * usual_step(side.time))
    share = steps[is_gap].sum() / side.duration
    if share > 0.05:
        raise InputError(
            f"{side.name}: {share:.0%} of the time lies in gaps of over a quarter of its {period:.3g} s cycle, where "
            "peaks are lost. Compare a stretch without them."
        )
    lost = f" {share:.1%} of the time lies in gaps that can hide a peak, so its damage may be low." if share else ""
    yield Diagnostic(
        "uneven-time-steps", f"its steps vary from {steps.min():.3g} to {steps.max():.3g} s, and are made even.{lost}"
    )
