"""`longterm download`: fetches public wave records and says what came."""

import glob
import os
from collections.abc import Iterable, Iterator
from itertools import groupby
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

import longterm
from environment.diagnostics import Diagnostic, as_keys
from longterm.cli.options import Json
from longterm.output.model import Items, View
from longterm.output.wording import Document
from longterm.output.writers import terminal

if TYPE_CHECKING:
    from environment.io.ndbc.download import Download

app = typer.Typer(no_args_is_help=True, rich_markup_mode=None, help="Fetch public wave records.")


@app.command()
def ndbc(
    station: Annotated[str, typer.Argument(metavar="STATION", help="The station's id, such as 44014.")],
    years: Annotated[
        list[str] | None, typer.Option(metavar="LIST", help="Such as 1995-2010 or 1995,2003-2005; all by default.")
    ] = None,
    out: Annotated[
        Path | None, typer.Option(metavar="DIR", help="The folder, which is also the cache; ndbc-STATION by default.")
    ] = None,
    refresh: Annotated[bool, typer.Option("--refresh", help="Ask again for cached and missing years.")] = False,
    timeout: Annotated[float, typer.Option(metavar="S", help="Seconds for each attempt at a file.")] = 60,
    retries: Annotated[int, typer.Option(metavar="N", help="Further attempts after a passing fault.")] = 3,
    base_url: Annotated[
        str | None, typer.Option(metavar="URL", envvar="LONGTERM_NDBC_URL", help="A mirror of NDBC's site.")
    ] = None,
    as_json: Json = False,
) -> None:
    """Fetch a station's yearly standard meteorological files from the US National Data Buoy Center."""
    from environment.io.ndbc import archive as ndbc_archive
    from environment.io.ndbc.download import download_station
    from environment.io.ndbc.web import Client

    download = download_station(
        station,
        folder=out or Path(f"ndbc-{ndbc_archive.station_id(station)}"),
        client=Client(user_agent=f"longterm/{longterm.__version__}", timeout=timeout, retries=retries),
        base_url=ndbc_archive.SITE if base_url is None else base_url,
        years=",".join(years) if years else None,
        refresh=refresh,
        on_file=lambda path: terminal.tell(f"Fetched {path.name}"),
    )
    terminal.show(_summary(_document(download)), as_json=as_json)
    if download.failed:
        terminal.tell(_failures(download), label="Error: ", style="bold red")
        raise typer.Exit(1)


def check_download(download: "Download") -> Iterator[Diagnostic]:
    if download.unconfirmed:
        years = _spans(download.unconfirmed)
        yield Diagnostic(
            "download-unconfirmed",
            f"the server cannot be reached, so it may have files for {years} that the folder lacks.",
        )
    if download.withdrawn:
        years = _spans(download.withdrawn)
        yield Diagnostic(
            "download-withdrawn", f"the server no longer has a file for {years}. The copy in the folder was kept."
        )


def _document(download: "Download") -> Document:
    return {
        "station": download.station,
        "source": download.source,
        "folder": str(download.folder),
        "fetched": download.fetched,
        "cached": download.cached,
        "missing": download.missing,
        "failed": {str(year): cause for year, cause in download.failed.items()},
        "files": [str(path) for path in download.files],
        "next": None if download.failed else _records_command(download),
        **as_keys(check_download(download)),
    }


def _summary(document: Document) -> View:
    lines = [f"Station {document['station'].upper()}, in {document['folder']}"]
    for state in ("fetched", "cached", "missing", "failed"):
        if document[state]:
            lines.append(f"  {state.capitalize():8} {_spans(map(int, document[state]))}")
    if document["next"]:
        lines.append(f"Read the files with:\n  {document['next']}")
    return View(document, [Items(lines)])


def _records_command(download: "Download") -> str:
    """Uses a pattern only where it picks just the years that were asked for."""
    pattern = f"{download.station}h*.txt.gz"
    paths = download.files
    if set(download.folder.glob(pattern)) == set(paths) and glob.escape(str(download.folder)) == str(download.folder):
        paths = [download.folder / pattern]
    prefix = f".{os.sep}" if str(download.folder).startswith("-") else ""
    return "longterm records " + " ".join(f'"{prefix}{path}"' for path in paths)


def _failures(download: "Download") -> str:
    lines = [f"the download of station {download.station.upper()} from {download.source} is not complete."]
    for cause in dict.fromkeys(download.failed.values()):
        lines.append(f"  {_spans(year for year, other in download.failed.items() if other == cause)}: {cause}.")
    lines.append("What was fetched is kept. Run the command again later, raise --timeout, or narrow --years.")
    return "\n".join(lines)


def _spans(years: Iterable[int]) -> str:
    """Years as `--years` takes them.

    >>> _spans([1990, 1991, 1992, 1995])
    '1990-1992, 1995'
    """
    numbered = enumerate(sorted(set(years)))
    runs = [[year for _, year in run] for _, run in groupby(numbered, key=lambda pair: pair[1] - pair[0])]
    return ", ".join(f"{run[0]}-{run[-1]}" if len(run) > 1 else str(run[0]) for run in runs)
