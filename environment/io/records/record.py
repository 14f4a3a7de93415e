"""Join files of sea states into one record, with an account of every row."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np

from environment.common.arrays import Array, Integers, Mask
from environment.diagnostics import Diagnostic
from environment.errors import InputError
from environment.io.records.checks import check_rows
from environment.io.records.grid import NEARBY_KM, SAME_SITE_KM, Position, distance_km, spelt
from environment.io.records.one_table import TableRows
from environment.io.records.options import ReadOptions, option
from environment.io.records.sampling import Times, check_sampling, sampling_of
from environment.io.records.screening import check_conflicts, check_flagged_storms, screen
from environment.io.records.sources import check_sheet_option, read_source
from environment.io.records.stations import choose_station, joined
from environment.spectra.periods import PeriodKind

if TYPE_CHECKING:
    import pandas as pd

_NO_OPTIONS = ReadOptions()


@dataclass(frozen=True)
class Record:
    """The usable sea states of a site, in order of time, with an account of the rows that were left out."""

    time: Times | None
    """UTC, ascending, in whole seconds. None if the files give no times."""
    hs: Array
    """In m."""
    period: Array
    """In s."""
    period_kind: PeriodKind
    rows: int
    """Data lines read: those kept and those dropped."""
    dropped: dict[str, int]
    step_hours: float | None
    hs_column: str
    period_column: str
    files: tuple[str, ...]
    diagnostics: tuple[Diagnostic, ...]
    direction_deg: Array | None = None
    """Where the waves come from, clockwise from north, 0 to 360. NaN where a row has none."""
    direction_column: str | None = None
    """The name, with a remark if the directions were turned or their convention is unknown."""
    direction_is_assumed: bool = False
    """True where neither the file nor its source says whether the waves come from these directions or go to them."""
    position: Position | None = None
    """Latitude and longitude of the grid cell or station that was taken."""
    flagged: dict[str, int] = field(default_factory=dict)
    """Suspect rows that were kept, by reason."""
    longest_gap_hours: float | None = None
    """The longest time from one kept row to the next."""
    coverage: float | None = None
    """The share of the time from the first row to the last that has data."""

    @property
    def warnings(self) -> tuple[str, ...]:
        return tuple(diagnostic.message for diagnostic in self.diagnostics)


def read_records(sources: "Sequence[Path | pd.DataFrame]", options: ReadOptions = _NO_OPTIONS) -> Record:
    """The usable sea states of text, Excel and NetCDF files and DataFrames. Of a repeated time, the first is kept."""
    if len(sources) == 0:
        raise InputError("No file of sea states was given. Name at least one.")
    read = [read_source(source, number, options) for number, source in enumerate(sources, 1)]
    files = [file for file in read if file.hs.size]
    if not files:
        raise InputError(f"{_named(read)}: there are no rows under the header. Check that the export is complete.")
    _refuse_mixtures(files)
    first = files[0]
    hs = np.concatenate([file.hs for file in files])
    period = np.concatenate([file.period for file in files])
    times = [file.seconds for file in files if file.seconds is not None]
    seconds = np.concatenate(times) if times else None
    is_bad = np.concatenate([file.quality.bad for file in files])
    is_suspect = np.concatenate([file.quality.suspect for file in files])

    choice = choose_station(_named(files), joined([file.origins for file in files]), seconds, options)
    kept, faults = screen(seconds, hs, period, other_station=choice.others, flagged_bad=is_bad)
    dropped = {reason: int(rows.sum()) for reason, rows in faults.items() if rows.any()}
    warnings = [*_check_files(read, kept, faults), *_check_positions(files), *choice.warnings]
    if not kept.any():
        raise _nothing_usable(files, dropped)
    position = choice.position or next((file.position for file in files if file.position), None)
    if options.position and not position:
        warnings.append(
            Diagnostic("unused-option", f"{option('position')} was not used: the record gives no position.")
        )
    warnings += check_flagged_storms(hs, kept, faults["quality_flag"])

    order = np.flatnonzero(kept)
    time = None
    if seconds is not None:
        order = order[np.argsort(seconds[order], kind="stable")]
        time = seconds[order].astype(np.int64).astype("datetime64[s]")
        warnings += check_conflicts(_named(files), seconds, hs, period, ~(choice.others | is_bad), order.size)
    step_hours, longest_gap_hours, coverage = sampling_of(time)
    warnings += check_sheet_option(sources, options)
    warnings += check_sampling(time, step_hours, coverage)
    flagged, suspect = check_rows(time, hs[order], period[order], first.period_kind, is_suspect[order])
    record = Record(
        time=time,
        hs=hs[order],
        period=period[order],
        period_kind=first.period_kind,
        rows=hs.size,
        dropped=dropped,
        step_hours=step_hours,
        hs_column=first.hs_column,
        period_column=first.period_column,
        files=tuple(file.path.name for file in read),
        diagnostics=tuple(dict.fromkeys(warnings + suspect)),
        position=position,
        flagged=flagged,
        longest_gap_hours=longest_gap_hours,
        coverage=coverage,
    )
    return _with_directions(record, files, order, options)


def _with_directions(record: Record, files: Sequence[TableRows], order: Integers, options: ReadOptions) -> Record:
    degrees = np.concatenate([file.direction_deg for file in files])[order]
    columns = [file.direction_column for file in files if file.direction_column]
    if np.isnan(degrees).all():
        empty = Diagnostic("direction-column-empty", f"no sea state has a direction in {options.direction_column!r}.")
        return replace(record, diagnostics=(*record.diagnostics, empty)) if options.direction_column else record
    return replace(
        record,
        direction_deg=degrees,
        direction_column=", ".join(dict.fromkeys(column.label for column in columns)),
        direction_is_assumed=any(column.convention is None for column in columns),
    )


def _check_positions(files: Sequence[TableRows]) -> Iterator[Diagnostic]:
    placed = [(file.path, file.position) for file in files if file.position]
    if not placed:
        return
    first_path, first = placed[0]
    distance, path, position = max((float(distance_km(first, *place)), path, place) for path, place in placed)
    problem = f"its data are from {spelt(position)}, {distance:.0f} km from those of {first_path.name}"
    if distance > NEARBY_KM:
        raise InputError(f"{path}: {problem}. Give one site at a time.")
    if distance > SAME_SITE_KM:
        yield Diagnostic("files-from-different-sites", f"{path.name}: {problem}.")


def _named(files: Sequence[TableRows]) -> str:
    return f"{files[0].path}" + (f" and {len(files) - 1} more" if len(files) > 1 else "")


def _refuse_mixtures(files: Sequence[TableRows]) -> None:
    first = files[0]
    for at, file in enumerate(files):
        if file.period_kind != first.period_kind:
            raise InputError(
                f"{file.path}: its period is {file.period_kind.title()}, but that of {first.path} is "
                f"{first.period_kind.title()}. Give files with one kind of period, or choose one that all have with "
                f"{option('period_kind', 'KIND')}."
            )
        if (file.seconds is None) != (first.seconds is None):
            timed, untimed = (first, file) if file.seconds is None else (file, first)
            raise InputError(f"{untimed.path}: has no times, but {timed.path} has. Give times in all files or in none.")
        if file.seconds is None and any(file.path.resolve() == other.path.resolve() for other in files[:at]):
            raise InputError(f"{file.path}: is given twice, so its rows would count twice. Give it once.")


def _nothing_usable(files: Sequence[TableRows], dropped: dict[str, int]) -> InputError:
    if files[0].why_empty:
        return InputError(files[0].why_empty)
    counts = ", ".join(f"{count} {reason.replace('_', ' ')}" for reason, count in dropped.items())
    return InputError(
        f"{_named(files)}: no row has a usable {files[0].hs_column!r} and {files[0].period_column!r} ({counts}). "
        f"Give a file with wave data or, to use another period, {option('period_kind', 'KIND')}."
    )


def _check_files(files: Sequence[TableRows], kept: Mask, faults: dict[str, Mask]) -> Iterator[Diagnostic]:
    """Where many of a file's values are impossible, the rest are probably wrong too."""
    is_impossible = faults["out_of_range"] | faults["too_steep"]
    end = 0
    for file in files:
        rows = slice(end, end + file.hs.size)
        end = rows.stop
        good, bad = kept[rows].sum(), is_impossible[rows].sum()
        problem = (
            f"{bad} of {good + bad} sea states are impossibly high, long or steep. Check that {file.hs_column!r} and "
            f"{file.period_column!r} are the right columns. For a unit other than metres, give "
            f"{option('hs_unit', 'cm')}."
        )
        if bad > good:
            raise InputError(f"{file.path}: {problem}")
        yield from file.warnings
        if bad > 0.001 * good:
            yield Diagnostic("impossible-sea-states", f"{file.path.name}: {problem}")
        if not (good or faults["other_station"][rows].any()):
            yield Diagnostic("file-without-sea-states", f"{file.path.name}: adds no usable row.")
