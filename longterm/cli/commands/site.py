"""The commands `records` and `contour`."""

import atexit
import gc
from pathlib import Path
from typing import Annotated, Any

import typer

import longterm
from longterm.analyses.site.view.summary import contour_summary, record_summary
from longterm.cli.options import Json, option
from longterm.output.writers import terminal

HsColumn = Annotated[str | None, option("NAME", "The column of Hs, by name or by position from 1.")]
PeriodColumn = Annotated[str | None, option("NAME", "The column of the period.")]
DirectionColumn = Annotated[str | None, option("NAME", "The column of the direction that waves come from.")]
TimeColumn = Annotated[str | None, option("NAME", "The column of the time.")]
Kind = Annotated[str | None, option("KIND", "Which period the record holds, or which to take: tp, tz or te.")]
HsUnit = Annotated[str | None, option("UNIT", "m, cm, mm or ft, where the file does not say.")]
DayFirst = Annotated[
    bool | None, typer.Option("--day-first/--month-first", help="The order in a date like 01/02/2020.")
]
Position = Annotated[tuple[float, float] | None, option("LAT LON", "The grid point or station to take, in degrees.")]
Station = Annotated[str | None, option("NAME", "The station to take, where a file holds several.")]
Sheet = Annotated[str | None, option("NAME", "The sheet of a workbook.")]


def _given(**options: Any) -> dict[str, Any]:
    return {key: value for key, value in options.items() if value is not None and value != {}}


def _reading(context: typer.Context) -> dict[str, Any]:
    """The options that say how to read, which both commands name as the study does."""
    from longterm.study.environment.record_keys import ReadKeys

    options = _given(**{key: context.params[key] or None for key in ReadKeys.model_fields if key != "day_first"})
    options |= {key: options[key].lower() for key in ("period_kind", "hs_unit") if key in options}
    return options | _given(day_first=context.params["day_first"])


def records(
    context: typer.Context,
    files: Annotated[list[str], typer.Argument(metavar="FILE...", help="Text, NetCDF or Excel files.")],
    hs_column: HsColumn = None,
    period_column: PeriodColumn = None,
    direction_column: DirectionColumn = None,
    time_column: TimeColumn = None,
    period_kind: Kind = None,
    hs_unit: HsUnit = None,
    day_first: DayFirst = None,
    position: Position = None,
    station: Station = None,
    sheet: Sheet = None,
    as_json: Json = False,
) -> None:
    """Show what wave records hold, and what was dropped and why."""
    from longterm.analyses.site import documents as site_documents

    read = longterm.read_records(files, **_reading(context))
    terminal.show(record_summary(site_documents.record(read)), as_json=as_json)


def contour(
    context: typer.Context,
    files: Annotated[
        list[str], typer.Argument(metavar="FILE...", help="Wave records, a scatter table, or one study (.toml).")
    ],
    years: Annotated[list[float] | None, option("T", "In years. Repeat it for more.", "--return-period")] = None,
    method: Annotated[
        list[str] | None,
        option("NAME", "iform (the default), isorm, highest-density or direct-sampling. Repeat it for more."),
    ] = None,
    out: Annotated[Path | None, option("DIR", "A folder for a report, the design points and the contours.")] = None,
    points: Annotated[int, option("N", "Design points on each contour.")] = 13,
    state_hours: Annotated[float | None, option("H", "A sea state's length; the record's step by default.")] = None,
    fit: Annotated[
        str | None, option("NAME", "The model of Hs: spliced (the default), lonowe, weibull or exponentiated-weibull.")
    ] = None,
    period_fit: Annotated[
        str | None, option("NAME", "That of the period: flexible (the default), lognormal, omae2020, copula or pca.")
    ] = None,
    unlimited: Annotated[bool, typer.Option("--no-steepness-limit", help="Let the fit pass the limit.")] = False,
    months: Annotated[str | None, option("LIST", "Fit only these months, such as 12,1,2.")] = None,
    sector: Annotated[
        tuple[float, float] | None,
        option("FROM TO", "Fit only waves that come from this sector, clockwise in degrees."),
    ] = None,
    by: Annotated[str | None, option("PART", "Also fit each season, month or sector.")] = None,
    sectors: Annotated[int | None, option("N", "How many sectors; 8 by default, the first centred on north.")] = None,
    resamples: Annotated[int, option("N", "Refits for the intervals and bands; 0 for none.")] = 400,
    hs_column: HsColumn = None,
    period_column: PeriodColumn = None,
    direction_column: DirectionColumn = None,
    time_column: TimeColumn = None,
    period_kind: Kind = None,
    hs_unit: HsUnit = None,
    day_first: DayFirst = None,
    position: Position = None,
    station: Station = None,
    sheet: Sheet = None,
    as_json: Json = False,
) -> None:
    """Fit wave records, check the fit, and give contours with their design points."""
    from longterm.analyses.site.contours import record_contours

    atexit.register(gc.freeze)  # collecting scipy's objects at exit would take a tenth of the command's time
    environment = _given(
        state_hours=state_hours,
        fit=_given(hs=fit, period=period_fit, steepness_limit=False if unlimited else None),
        months=None if months is None else _months(months),
        sector_deg=sector,
        read=_reading(context),
    )
    options: dict[str, Any] = {
        "methods": method or (),
        "by": by,
        "sectors": sectors,
        "points": points,
        "resamples": resamples,
    }
    if files[0].lower().endswith(".toml"):
        if len(files) > 1 or environment:
            raise longterm.InputError("a study names its own records, state_hours and fit. Give the study alone.")
        document = longterm.contours(files[0], return_periods=years or (), out=out, **options)
    elif years:
        document = record_contours({"records": files, **environment}, years, out=out, **options)
    else:
        raise longterm.InputError("say which contour to draw, as in --return-period 100.")
    terminal.show(contour_summary(document), as_json=as_json, report=out and out / "report.html")


def _months(text: str) -> list[int]:
    try:
        return [int(word) for word in text.replace(",", " ").split()]
    except ValueError:
        raise longterm.InputError(f"--months is '{text}'. List the months by number, as in 12,1,2.") from None
