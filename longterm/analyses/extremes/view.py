"""What the commands for the extremes of one sea state print."""

from longterm.output.terminal import say, table
from longterm.output.wording import Document, Shown, with_interval

_SHOWN = Shown("")
_METHODS = {
    "gumbel": "Gumbel on {count} runs",
    "gev": "GEV on {count} runs",
    "weibull": "Weibull on {count} peaks",
    "pot": "POT on {count} peaks",
    "acer": "ACER on {count} peaks, k = {conditioning}",
}


def show_gumbel(fit: Document) -> None:
    gev = fit["gev"]
    rows = [[name.capitalize(), _SHOWN.estimate(fit[name]), ""] for name in ("location", "scale")]
    if gev:
        rows.append(["Shape", "0", with_interval(gev["shape"], "{:+.2f}".format)])
    for fraction, value in fit["percentiles"].items():
        beside = _SHOWN.estimate(gev["percentiles"][fraction]) if gev else ""
        rows.append([_percentile(fraction), _SHOWN.estimate(value), beside])
    for name, test in zip(("Kolmogorov-Smirnov", "Anderson-Darling"), fit["goodness_of_fit"].values(), strict=True):
        rows.append([name, f"{test['statistic']:.3f}, p = {test['p_value']:.3f}", ""])
    interval = f"{fit['method']} ({100 * fit['confidence']:g}% {fit['interval']} interval)"
    header = [f"{fit['column']}: {fit['count']} {fit['extreme']}", interval, "GEV"][: 3 if gev else 2]
    table(header, [row[: len(header)] for row in rows])
    _say_left_out(fit)
    if fit["seeds_needed"]:
        _seeds_table(fit)
    _say_meaning(fit)


def show_seeds(document: Document) -> None:
    _seeds_table(document)
    say(f"For Gumbel {document['extreme']} with a coefficient of variation of {document['cov']:g}.")
    _say_meaning(document)


def show_channels(listing: Document) -> None:
    say("\n".join(listing["channels"]))
    say(f"\n{listing['file']} holds these {len(listing['channels'])} channels. Choose one with --channel NAME.")


def show_extremes(document: Document) -> None:
    cut = "" if document["transient"] is None else f", from {document['transient']:g} s on"
    say(f"{Shown(document['unit']).label(document['channel'])}{cut}\n")
    extreme = "Minimum" if document["extreme"] == "minima" else "Maximum"
    table(["File", "Length (s)", extreme, "At (s)"], (_file_row(file, document["unit"]) for file in document["files"]))
    methods = document["methods"]
    for fraction in next(iter(methods.values()))["percentiles"] if methods else ():
        heading = f"{_percentile(fraction)} in {document['duration']:g} s ({100 * document['confidence']:g}% interval)"
        rows = [
            (_METHODS[name].format(**m), _SHOWN.estimate(m["percentiles"][fraction])) for name, m in methods.items()
        ]
        table(["Method", heading], rows)
    _say_left_out(document)
    if methods:
        _say_meaning(document)


def _file_row(file: Document, unit: str) -> list[str]:
    value = f"{file['value']:.6g}" + ("" if unit else f" {file['unit']}")
    return [file["file"] + ("" if file["used"] else " (a repeat)"), f"{file['duration']:g}", value, f"{file['time']:g}"]


def _percentile(fraction: str) -> str:
    return f"Percentile {100 * float(fraction):g}%"


def _seeds_table(document: Document) -> None:
    heading = f"Seeds in all for a half-width of {100 * document['precision']:g}%"
    table(["", heading], ((_percentile(p), with_interval(n, str)) for p, n in document["seeds_needed"].items()))


def _say_left_out(document: Document) -> None:
    for reason in dict.fromkeys(document["left_out"].values()):
        say(f"Left out {', '.join(name for name, own in document['left_out'].items() if own == reason)}: {reason}")


def _say_meaning(document: Document) -> None:
    run, wanted = document["run_duration"], document["duration"]
    if run and abs(wanted / run - 1) > 1e-6:
        say(f"Converted from runs of {run:g} s to {wanted:g} s, with F raised to the power {wanted / run:.4g}.")
    elif run:
        say(f"The percentiles are for {wanted:g} s, the length of one run.")
    if document["extreme"] == "minima":
        say("For minima, percentile 90% is the value that 90% of runs stay above.")
