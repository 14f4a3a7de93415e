"""What the commands for the extremes of one sea state print."""

from collections.abc import Iterator

from longterm.output.model import Block, Items, Paragraph, Table, View
from longterm.output.wording import Document, Shown, percent, with_interval

_SHOWN = Shown("")
_METHODS = {
    "gumbel": "Gumbel on {count} runs",
    "gev": "GEV on {count} runs",
    "weibull": "Weibull on {count} peaks",
    "pot": "POT on {count} peaks",
    "acer": "ACER on {count} peaks, k = {conditioning}",
}


def gumbel_summary(fit: Document) -> View:
    gev = fit["gev"]
    rows = [[name.capitalize(), _SHOWN.estimate(fit[name]), ""] for name in ("location", "scale")]
    if gev:
        rows.append(["Shape", "0", with_interval(gev["shape"], "{:+.2f}".format)])
    for fraction, value in fit["percentiles"].items():
        by_gev = _SHOWN.estimate(gev["percentiles"][fraction]) if gev else ""
        rows.append([_percentile(fraction), _SHOWN.estimate(value), by_gev])
    for name, test in zip(("Kolmogorov-Smirnov", "Anderson-Darling"), fit["goodness_of_fit"].values(), strict=True):
        rows.append([name, f"{test['statistic']:.3f}, p = {test['p_value']:.3f}", ""])
    interval = f"{fit['method']} ({percent(fit['confidence'])} {fit['interval']} interval)"
    header = [f"{fit['column']}: {fit['count']} {fit['extreme']}", interval, "GEV"][: 3 if gev else 2]
    table = Table(header, [row[: len(header)] for row in rows])
    seeds = _seeds_table(fit) if fit["seeds_needed"] else None
    return View(fit, [table, *_left_out(fit), seeds, *_meaning(fit)])


def seeds_summary(document: Document) -> View:
    guess = f"For Gumbel {document['extreme']} with a coefficient of variation of {document['cov']:g}."
    return View(document, [_seeds_table(document), Paragraph(guess), *_meaning(document)])


def channel_summary(listing: Document) -> View:
    channels = listing["channels"]
    advice = f"\n{listing['file']} holds these {len(channels)} channels. Choose one with --channel NAME."
    return View(listing, [Items(channels), Paragraph(advice)])


def series_summary(document: Document) -> View:
    unit, methods = document["unit"], document["methods"]
    extreme = "Minimum" if document["extreme"] == "minima" else "Maximum"
    files = [_file_row(file, unit) for file in document["files"]]
    blocks: list[Block] = [Table(["File", "Length (s)", extreme, "At (s)"], files)]
    for fraction in next(iter(methods.values()))["percentiles"] if methods else ():
        heading = f"{_percentile(fraction)} in {document['duration']:g} s ({percent(document['confidence'])} interval)"
        rows = [
            (_METHODS[name].format(**each), _SHOWN.estimate(each["percentiles"][fraction]))
            for name, each in methods.items()
        ]
        blocks.append(Table(["Method", heading], rows))
    blocks += _left_out(document)
    if methods:
        blocks += _meaning(document)
    cut = "" if document["transient"] is None else f", from {document['transient']:g} s on"
    return View(document, blocks, title=Shown(unit).label(document["channel"]) + cut)


def _file_row(file: Document, unit: str) -> list[str]:
    value = f"{file['value']:.6g}" + ("" if unit else f" {file['unit']}")
    name = file["file"] if file["used"] else f"{file['file']} (a repeat)"
    return [name, f"{file['duration']:g}", value, f"{file['time']:g}"]


def _percentile(fraction: str) -> str:
    return f"Percentile {percent(fraction)}"


def _seeds_table(document: Document) -> Table:
    rows = [(_percentile(fraction), with_interval(count, str)) for fraction, count in document["seeds_needed"].items()]
    return Table(["", f"Seeds in all for a half-width of {percent(document['precision'])}"], rows)


def _left_out(document: Document) -> Iterator[Paragraph]:
    for reason in dict.fromkeys(document["left_out"].values()):
        names = [name for name, own in document["left_out"].items() if own == reason]
        yield Paragraph(f"Left out {', '.join(names)}: {reason}")


def _meaning(document: Document) -> Iterator[Paragraph]:
    run, wanted = document["run_duration"], document["duration"]
    if run and abs(wanted / run - 1) > 1e-6:
        yield Paragraph(
            f"Converted from runs of {run:g} s to {wanted:g} s, with F raised to the power {wanted / run:.4g}."
        )
    elif run:
        yield Paragraph(f"The percentiles are for {wanted:g} s, the length of one run.")
    if document["extreme"] == "minima":
        yield Paragraph("For minima, percentile 90% is the value that 90% of runs stay above.")
