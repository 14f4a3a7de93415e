"""The `longterm` command. Each command imports what it needs, so that help comes quickly."""

import io
import json
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Annotated, Any
from urllib.parse import quote

import typer
from typer.core import TyperGroup

import longterm
from environment.errors import bounded
from longterm.analyses.long_term.view.summary import plan_summary, summary
from longterm.cli.commands import download, series, site, structure
from longterm.cli.commands.runs import fatigue, resumable, sweep
from longterm.cli.options import Fresh, Jobs, Json, Scheduler, StudyFile, option
from longterm.name_clash import require_own_packages
from longterm.output.model import Table, View
from longterm.output.writers import terminal
from longterm.output.writers.progress import showing_progress


class BoundedGroup(TyperGroup):
    """The `longterm` command, with every usage error cut to length, as one may quote a bad argument whole."""

    def make_context(self, *args: Any, **kwargs: Any) -> Any:
        with _bounding():
            return super().make_context(*args, **kwargs)

    def invoke(self, ctx: Any) -> Any:
        with _bounding():
            return super().invoke(ctx)


@contextmanager
def _bounding() -> Iterator[None]:
    try:
        yield
    except Exception as error:
        # Known by its attributes, as the class is click's in some releases of typer and typer's own in others.
        if hasattr(error, "format_message") and hasattr(error, "message") and "Usage:" not in error.message:
            error.message = bounded(error.message)
        raise


app = typer.Typer(
    cls=BoundedGroup,
    add_completion=False,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
    context_settings={"help_option_names": ["-h", "--help"]},
)
app.add_typer(download.app, name="download")

Out = Annotated[Path, typer.Option(metavar="DIR", help="The folder for results.json, report.html and the CSV tables.")]


def _version(asked: bool) -> None:
    if asked:
        terminal.say(f"longterm {longterm.__version__}")
        raise typer.Exit


@app.callback()
def _root(
    context: typer.Context,
    version: Annotated[
        bool, typer.Option("--version", callback=_version, is_eager=True, help="Show the version.")
    ] = False,
) -> None:
    """The response of an offshore structure with annual exceedance probability q, the contour percentile that
    matches it, and the uncertainty of both. Start with `longterm demo`."""
    context.with_resource(showing_progress())


@app.command()
def demo(
    out: Out = Path("longterm-demo"),
    jobs: Jobs = None,
    as_json: Json = False,
    fresh: Fresh = False,
    scheduler: Scheduler = None,
) -> None:
    """Run the drilling-riser example."""
    from longterm.examples import FOLDER

    run(FOLDER / "drilling-riser" / "study.toml", out, jobs, as_json, fresh, scheduler)


@app.command()
def example(
    name: Annotated[str | None, typer.Argument(help="The example. Leave it out to list them.")] = None,
    folder: Annotated[Path | None, typer.Argument(metavar="[DIR]", help="Where to write it; NAME by default.")] = None,
) -> None:
    """List the examples, or write one to edit."""
    from longterm.examples import titles

    if name is None:
        return terminal.show(View({}, [Table.of_pairs(titles(), ["Example", "What it is"])]))
    study = longterm.write_example(name, folder or name)
    text = study.read_text(encoding="utf-8")
    commands = ["run"] * ("[fatigue]" not in text or "max_runs" in text) + ["fatigue"] * ("[fatigue]" in text)
    lines = (f'  longterm {command} "{study}" --out "{study.parent / "results"}"' for command in commands)
    return terminal.say("\n".join([f"Wrote {study}. Run it with:", *lines]))


@app.command()
def schema(
    file: Annotated[
        Path | None, typer.Argument(metavar="[FILE]", help="Where to write it; else it is printed.")
    ] = None,
) -> None:
    """Give the study file's JSON Schema, with which an editor checks keys as you type."""
    from longterm.folder.writing import write_inputs
    from longterm.study.schema import study_schema

    text = json.dumps(study_schema(), indent=1)
    if file is None:
        return print(text, flush=True)
    if file.suffix.lower() != ".json":  # above all, not the study itself
        raise longterm.InputError(
            f"{file}: the schema is written to a JSON file. Give a name such as study.schema.json."
        )
    if file.is_file() and b'"title": "Longterm study"' not in file.read_bytes():
        raise longterm.InputError(f"{file} is there already, and is not Longterm's schema. Give another name.")
    write_inputs(file.parent, {file.name: f"{text}\n".encode()})
    return terminal.say(f"Wrote {file}. Begin each study in that folder with this line:\n#:schema ./{quote(file.name)}")


@app.command()
def run(
    study: StudyFile,
    out: Out = Path("longterm-results"),
    jobs: Jobs = None,
    as_json: Json = False,
    fresh: Fresh = False,
    scheduler: Scheduler = None,
) -> None:
    """Find design values and write the report. A study that was stopped goes on where it was."""
    from longterm.folder.earlier_results import replacing
    from longterm.folder.writing import RESULT_FILES

    out = out.absolute()  # a user's function may change the working folder
    with (
        resumable(out, fresh),
        replacing(out, RESULT_FILES, inputs=["runs.csv"] * _may_read(study, out / "runs.csv")),
        terminal.working("Analysing") as progress,
    ):
        results = longterm.run(study, jobs=jobs, progress=progress, store=out, fresh=fresh, scheduler=scheduler)
        report = results.write(out)
    terminal.show(summary(results.to_dict()), as_json=as_json, report=report)


def _may_read(study: Path, table: Path) -> bool:
    """Whether this may be the study's own table of runs."""
    from longterm.study.external.run_table_keys import ExternalKeys
    from longterm.study.loading import load_study

    if not (table.is_file() and study.is_file()):
        return table.is_file()
    try:
        keys = load_study(study).response
        return isinstance(keys, ExternalKeys) and table.samefile(study.parent / keys.runs)
    except longterm.InputError:
        return True
    except (OSError, ValueError):
        return False


@app.command()
def plan(
    study: StudyFile,
    runs: Annotated[int | None, option("N", "How many to add. By default 60 at first, then as many again.")] = None,
    as_json: Json = False,
) -> None:
    """Add the next sea states and seeds to the table of runs that you make."""
    with terminal.working("Planning"):
        document = longterm.plan(study, runs=runs)
    terminal.show(plan_summary(document), as_json=as_json)


for command in (
    *(site.records, site.contour, structure.inspect, structure.simulate),
    *(series.gumbel, series.seeds, series.extremes, sweep, structure.pipe, fatigue, series.compare),
):
    app.command()(command)


def main() -> None:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):  # a legacy code page must not turn a result into a crash
            stream.reconfigure(errors="backslashreplace")
    try:
        require_own_packages()
    except ImportError as error:
        _refuse(error)
    try:
        app(prog_name="longterm")
    except longterm.InputError as error:
        _refuse(error)


def _refuse(error: Exception) -> None:
    terminal.tell(str(error), label="Error: ", style="bold red")
    sys.exit(2)
