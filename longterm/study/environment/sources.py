"""From what a user names, be it paths, globs or DataFrames, to a record or a scatter table."""

import glob
import os
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeAlias

from environment.common.progress import stage
from environment.errors import InputError
from environment.io import records
from environment.io.records import ReadOptions, Record
from environment.io.records.options import HsUnit, option
from environment.io.scatter import ScatterTable, read_scatter
from environment.spectra.periods import PeriodKind

if TYPE_CHECKING:
    import pandas as pd

Source: TypeAlias = "str | os.PathLike[str] | pd.DataFrame"
WaveData = Record | ScatterTable


def read_records(
    files: "Source | Sequence[Source]",
    *,
    hs_column: str | None = None,
    period_column: str | None = None,
    direction_column: str | None = None,
    time_column: str | None = None,
    period_kind: PeriodKind | None = None,
    hs_unit: HsUnit | None = None,
    day_first: bool | None = None,
    position: tuple[float, float] | None = None,
    station: str | None = None,
    sheet: str | None = None,
) -> WaveData:
    """Reads wave records, or one scatter table. Whatever is left as None is found from the files.

    Parameters
    ----------
    files
        A path, a glob, a pandas DataFrame, or a list of them. Files may be text, Excel or NetCDF.
    hs_column, period_column, direction_column, time_column
        A column's name, or its position from 1.
    period_kind
        "tp" for the spectral peak period, "tz" for the zero-upcrossing period, or "te" for the energy period.
    hs_unit
        The unit of Hs in the files: "m", "cm", "mm" or "ft".
    day_first
        Whether 01/02/2020 is the first of February.
    position
        The latitude and longitude of the grid cell or station to take, in degrees north and east.
    station, sheet
        The name of the station, or of the Excel sheet, to take.

    Returns
    -------
    Record or ScatterTable
        A record has `time` in UTC, `hs` in m, `period` in s, `direction_deg` (coming from), and the rows `dropped` and
        `flagged` by reason. A table has `hs_edges`, `period_edges` and `counts`. Both have `period_kind` and
        `warnings`.

    Examples
    --------
    >>> import pandas as pd
    >>> record = read_records(pd.DataFrame({"Hs (cm)": [150, 200, -999], "Tp": [7.0, 8.5, 9.0]}))
    >>> record.hs.tolist(), record.period_kind, record.dropped
    ([1.5, 2.0], 'tp', {'missing': 1})
    """
    options = ReadOptions(
        hs_column=hs_column,
        period_column=period_column,
        direction_column=direction_column,
        time_column=time_column,
        period_kind=period_kind,
        hs_unit=hs_unit,
        day_first=day_first,
        position=position,
        station=None if station is None else str(station),
        sheet=sheet,
    )
    listed: Any = [files] if _is_source(files) or not hasattr(files, "__iter__") else files
    return read_sources([*map(require_source, listed)], Path(), options)


def require_source(source: Any) -> Any:
    if not _is_source(source):
        raise InputError(f"a record is a path, a glob or a pandas DataFrame, got {repr(source)[:60]}.")
    return source


def _is_source(source: object) -> bool:
    pandas = sys.modules.get("pandas")  # there is no DataFrame unless pandas is loaded
    return isinstance(source, str | os.PathLike) or (pandas is not None and isinstance(source, pandas.DataFrame))


@stage("reading the records")
def read_sources(sources: Sequence[Source], folder: Path, options: ReadOptions) -> WaveData:
    distinct: dict[Path | int, Any] = {}  # a file that two patterns match is read once
    for number, source in enumerate(sources):
        if isinstance(source, str | os.PathLike):
            distinct |= {path: path for path in expand(os.fspath(source), folder)}
        else:
            distinct[number] = source
    found = list(distinct.values())
    for path in (source for source in found if isinstance(source, Path)):
        if table := read_scatter(path, period_kind=options.period_kind, sheet=options.sheet):
            _require_alone(path, len(found), options)
            return table
    return records.read_records(found, options)


def expand(pattern: str, folder: Path) -> list[Path]:
    """Globs are expanded here, as Windows shells do not."""
    literal = os.path.lexists(folder / pattern) or not any(mark in pattern for mark in "*?[")
    matches = [pattern] if literal else sorted(glob.glob(pattern, root_dir=folder, recursive=True))  # noqa: PTH207
    if not matches:
        raise InputError(f"no file matches {folder / pattern}. Check the folder and the pattern.")
    return [folder / match for match in matches]


def _require_alone(path: Path, sources: int, options: ReadOptions) -> None:
    if sources > 1:
        raise InputError(f"{path}: this is a scatter table, which cannot be joined to other files. Give it alone.")
    for key, value in vars(options).items():
        if value is not None and key not in ("period_kind", "sheet"):
            raise InputError(
                f"{path}: this is a scatter table, to which {option(key)} does not apply. Leave it out, and put "
                "names and units in the table's labels."
            )
