"""What `inspect` and `simulate` print."""

from statistics import fmean, stdev

from longterm.analyses.short_term.floater_tables import mooring_tables, spectra_rows
from longterm.output import wording
from longterm.output.terminal import say, show_conventions, table
from longterm.output.wording import Document, Shown


def show_structure(structure: Document) -> None:
    show_conventions(structure)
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
