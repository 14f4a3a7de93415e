"""What the commands print. Results go to standard output; progress, warnings and errors to standard error."""

import json
import logging
import os
import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager, redirect_stdout
from statistics import fmean, stdev

from rich import box
from rich.console import Console
from rich.table import Table
from rich.text import Text

from environment.errors import bounded
from environment.progress import stage
from longterm import design_wording, response_wording, site_wording, wording
from longterm.notices import LOG
from longterm.report.floater_tables import mooring_tables, spectra_rows
from longterm.utilisation import failed_checks
from longterm.wording import Document, Shown


def _text(words: str, style: str = "") -> Text:
    """Users' words are never markup, and never a terminal's control codes."""
    return Text("".join(mark if mark.isprintable() or mark == "\n" else "?" for mark in words), style=style)


def say(words: str) -> None:
    Console(soft_wrap=True).print(_text(words))


def tell(words: str, *, label: str = "", style: str = "") -> None:
    Console(stderr=True, soft_wrap=True).print(_text(label, style) + _text(bounded(words)))


def aside(words: str, *, as_json: bool) -> None:
    """Beside an answer, and clear of its JSON."""
    (tell if as_json else say)(words)


def say_failed_checks(warnings: Iterable[str]) -> None:
    for sentence in failed_checks(warnings):
        Console(soft_wrap=True).print(_text(f"{sentence}\n", "bold red"))


def answer(document: Document, show: Callable[[Document], None], *, as_json: bool) -> None:
    if as_json:
        print(json.dumps(document, indent=1, allow_nan=False), flush=True)
    else:
        say_failed_checks(document.get("warnings", ()))
        show(document)
    for warning in document.get("warnings", ()):
        tell(warning, label="Warning: ", style="bold yellow")


class _Teller(logging.Handler):
    def emit(self, record: logging.LogRecord) -> None:
        tell(record.getMessage())


@contextmanager
def showing_notices() -> Iterator[None]:
    handler, level, propagates = _Teller(), LOG.level, LOG.propagate
    LOG.addHandler(handler)
    LOG.setLevel(logging.INFO)
    LOG.propagate = False  # a user's function may set up logging of its own
    try:
        yield
    finally:
        LOG.removeHandler(handler)
        LOG.setLevel(level)
        LOG.propagate = propagates


@contextmanager
def working(description: str) -> Iterator[Callable[[int, int], None]]:
    """A stage that counts runs. Whatever a user's function or its programs print in it goes to standard error."""
    sys.stdout.flush()
    saved = os.dup(1)
    os.dup2(2, 1)
    try:
        with redirect_stdout(sys.stderr), stage(description, "runs") as task:
            yield task.update
    finally:
        sys.stdout.flush()
        os.dup2(saved, 1)
        os.close(saved)


def table(header: Sequence[str], rows: Iterable[Sequence[str]], *, bold_rows: int = 0) -> None:
    grid = Table(box=box.SIMPLE_HEAD, show_header=any(header), show_edge=False, pad_edge=False)
    for heading in header:
        grid.add_column(_text(heading), overflow="fold")
    for index, row in enumerate(rows):
        grid.add_row(*map(_text, row), style="bold" if index < bold_rows else None)
    Console().print(grid, "")


def show_results(results: Document) -> None:
    if results["title"]:
        say(results["title"] + "\n")
    for name, response in results["responses"].items():
        shown = Shown.for_response(response)
        header = [shown.label(wording.response_name(name, response)), *map(wording.level_name, response["levels"])]
        rows, others = response_wording.summary_rows(response), design_wording.summary_rows(response)
        for first in range(1, len(header), 2):  # two levels fit in 80 columns
            part = [[row[0], *row[first : first + 2]] for row in (header, *rows)]
            table(part[0], part[1:], bold_rows=2)
            if others:
                table(["", "", ""][: len(part[0])], ([row[0], *row[first : first + 2]] for row in others))
        if states := response_wording.state_rows(response, shown, intervals=False):
            table(states[0], states[1:])
        for level in response["levels"]:
            if advice := response_wording.advice(level, shown):
                Console().print(_text(f"At q = {level['q']:.3g}: {advice}\n"))
    _show_conventions(results)
    Console().print(_text(wording.interval_note(results)))
    if note := design_wording.note(results):
        Console().print(_text(f"{note} A number after × is the ratio to the long-term value."))


def _show_conventions(document: Document) -> None:
    if document["conventions"]:
        table(["", ""], document["conventions"].items())
    if document["checks"]:
        table(["Check that no wave changes", "Utilisation"], wording.check_rows(document))


def show_plan(plan: Document) -> None:
    say(f"{plan['table']}: {plan['finished']} runs finished, {plan['failed']} failed, {plan['waiting']} waiting.")
    if not plan["added"]:
        return say(f"No run was added: {plan['reason']}. --runs N adds some all the same.")
    say(
        f"Added {len(plan['added'])} runs. Make them and fill in their results. Then use `longterm run`, or plan again."
    )
    if plan["half_width"]:
        say(
            f"The widest interval from the runs is ±{plan['half_width']:.1%} now, and should become about "
            f"±{plan['expected_half_width']:.1%}."
        )
    return None


def show_record(record: Document) -> None:
    table(["", ""], site_wording.record_rows(record).items())


def show_contours(document: Document) -> None:
    environment = document["environment"]
    record = site_wording.record_rows(environment["records"]) if environment["records"] else {}
    table(["", ""], (record | site_wording.model_rows(environment)).items())
    for header, *rows in site_wording.check_tables(environment):
        table(header, rows)
    for contour in document["contours"]:
        say(site_wording.contour_heading(contour))
        header, *rows = map(list, zip(*site_wording.design_point_rows(contour, document["period_kind"]), strict=True))
        table(header, rows)
    if document["parts"]:
        header, *rows = site_wording.part_rows(document)
        table(header, rows)
    say("The points cover the upper half of each contour. --out DIR writes all 360, with the bands and plots.")
    if document["contours"][0]["band"]:
        say(f"Brackets are {100 * document['confidence']:g}% intervals, for the length of the record alone.")


def show_structure(structure: Document) -> None:
    _show_conventions(structure)
    if not (structure["periods"] or structure["static"]):
        return say("This kind of response has no natural periods and no static state.")
    if periods := [(str(i), wording.digits(t)) for i, t in enumerate(structure["periods"], 1)]:
        table(["Mode", "Natural period (s)"], periods)
    shown = {name: Shown.of(structure["units"].get(name, ""), [x]) for name, x in structure["static"].items()}
    rows = ((shown[name].label(name), shown[name].number(value)) for name, value in structure["static"].items())
    table(["Static state", "Magnitude"], rows)
    for header, *cells in mooring_tables(structure["mooring"]) if "mooring" in structure else ():
        table(header, cells)
    return None


def show_maxima(document: Document) -> None:
    rows = []
    for name, response in document["responses"].items():
        maxima = [value for value in response["maxima"] if value is not None]
        shown = Shown.of(response["unit"], maxima)
        spread = shown.number(stdev(maxima)) if len(maxima) > 1 else ""
        mean, least, greatest = (shown.number(statistic(maxima)) for statistic in (fmean, min, max))
        rows.append(
            (shown.label(wording.response_name(name, response)), str(len(maxima)), mean, spread, least, greatest)
        )
    table(["Extreme of", "Runs", "Mean", "Std. dev.", "Least", "Greatest"], rows)
    if "spectra" in document:
        header, *cells = spectra_rows(document["spectra"])
        table(header, cells)
    say(f"Simulated {document['simulated_seconds']:,.0f} s in {document['wall_seconds']:.3f} s.")
