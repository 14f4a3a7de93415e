"""The `fatigue` command."""

from pathlib import Path
from textwrap import fill
from typing import Annotated

import typer

import longterm
from longterm.analyses.fatigue import view as wording
from longterm.cli.options import Json, option
from longterm.output import terminal
from longterm.output.wording import Document

app = typer.Typer()


@app.command()
def fatigue(
    study: Annotated[Path, typer.Argument(metavar="STUDY", help="A study file (TOML) with a [fatigue] table.")],
    out: Annotated[Path | None, option("DIR", "A folder for fatigue.json, fatigue.html and CSV tables.")] = None,
    jobs: Annotated[int | None, option("N", "Runs at a time. By default up to 4, or one for your own code.")] = None,
    as_json: Json = False,
) -> None:
    """Find the yearly fatigue damage and the life, and the sea states and places that cause it."""
    report = out and out.absolute() / "fatigue.html"  # a user's function may change the working folder
    with terminal.working("Counting cycles") as progress:
        document = longterm.fatigue(study, jobs=jobs, progress=progress, out=out)
    terminal.answer(document, _show, as_json=as_json)
    if report:
        terminal.aside(f"Report: {report.resolve()}", as_json=as_json)
    elif not as_json:
        terminal.say("--out DIR writes a report with plots, and the tables.")


def _show(document: Document) -> None:
    if document["title"]:
        terminal.say(document["title"] + "\n")
    for name, response in document["responses"].items():
        terminal.table([name, ""], wording.answer_rows(response).items(), bold_rows=2)
    if document["conventions"]:
        terminal.table(["", ""], document["conventions"].items())
    terminal.say(fill(wording.note(document), 80))
