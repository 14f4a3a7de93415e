"""A pandas DataFrame as a table of sea states."""

from pathlib import Path

import numpy as np
import pandas as pd

from environment.errors import InputError
from environment.io.records.times import HEAD_ROWS, is_time_name
from environment.io.tables.loaded import LoadedTable, as_cells
from environment.io.tables.text import MOST_ROWS


def frame_table(frame: object, label: Path) -> LoadedTable:
    """The columns of the frame, then the levels of its index."""
    if not isinstance(frame, pd.DataFrame):
        raise InputError(f"A record cannot be read from a {type(frame).__name__}. Give a path or a pandas DataFrame.")
    if len(frame) > MOST_ROWS:
        raise InputError(f"{label}: has more than the limit of {MOST_ROWS:,} rows. Give one site at a time.")
    columns = [frame.iloc[:, at] for at in range(frame.shape[1])]
    names = [_name(name) for name in frame.columns]
    time_position = None
    for level in map(frame.index.get_level_values, range(frame.index.nlevels)):
        if isinstance(level, pd.RangeIndex) and level.name is None:
            continue
        # Dates alone may have their clock in a column.
        if isinstance(level, pd.DatetimeIndex) and time_position is None and not level.is_normalized:
            time_position = len(columns)
        columns.append(pd.Series(level))
        names.append(_name(level.name) or ("date" if isinstance(level, pd.DatetimeIndex) else ""))
    return LoadedTable(
        label,
        names,
        units=[""] * len(names),
        titles=[],
        cells_of=lambda position: _cells(columns[position], names[position]),
        first_cells=[_cells(column.iloc[:1000].dropna().iloc[:HEAD_ROWS], "time") for column in columns],
        line_word="row",
        time_position=time_position,
    )


def _name(label: object) -> str:
    """Empty for pandas' numbering from 0, which would be taken for a position from 1."""
    if isinstance(label, tuple):
        return " ".join(map(_name, label)).strip()
    return "" if label is None or isinstance(label, int | np.integer) else str(label).strip()


def _cells(column: pd.Series, name: str) -> list[str]:
    if isinstance(column.dtype, pd.DatetimeTZDtype):
        column = column.dt.tz_convert(None)
    # xarray turns a period in "seconds" into a time span.
    if column.dtype.kind == "m" and not is_time_name(name):
        column = column.dt.total_seconds()
    present = column.notna().to_numpy()
    cells = np.full(len(column), "", dtype=object)
    cells[present] = as_cells(column[present].to_numpy())
    return cells.tolist()
