"""The tables of a response: its summary, other methods beside its long-term value, and its uncertainty by source."""

from collections.abc import Callable
from typing import Any

from longterm.analyses.long_term.view.answer import Customary
from longterm.output.wording import Document, Shown, level_rows, with_interval

METHODS = {
    "importance_sampling": "Importance sampling",
    "inverse_form": "Inverse FORM",
    "inverse_sorm": "Inverse SORM",
    "gumbel_surface": "If the maxima were Gumbel",
}
CORRECTIONS: dict[str, tuple[str, Callable[[float], str]]] = {
    "inflated_contour": ("Inflated contour", "omission {:.2f}".format),
    "factor": ("Factor on the median", "{:.2f}".format),
    "percentile": ("Higher percentile", "{:.1%}".format),
    "duration": ("Longer sea state", lambda hours: f"{float(f'{hours:.3g}'):,.10g} h"),
}
SOURCES = {"runs": "the number of runs", "record": "the length of the record", "model": "the choice of model"}


def summary_rows(response: Document) -> list[list[str]]:
    """A heading and a cell for each level."""
    shown = Shown.for_response(response)
    columns = [_column(level, shown) for level in response["levels"]]
    headings = dict.fromkeys(heading for column in columns for heading in column)
    return [[heading, *(column.get(heading, "") for column in columns)] for heading in headings]


def _column(level: Document, shown: Shown) -> dict[str, str]:
    rows, customary = [*level_rows(level, shown).items()], Customary.at(level, shown)
    verdict = [(f"Customary {customary.name}", customary.brief())] if customary else []
    return dict(rows[:2] + verdict + rows[2:]) | source_rows(level, shown)


def method_rows(level: Document, shown: Shown) -> list[list[str]]:
    """A header and rows, or nothing where there is no long-term value."""
    if level["long_term"]["value"] is None:
        return []
    rows = [["Method", "Value", "Error", "Would match at"], ["Long-term", shown.estimate(level["long_term"]), "", ""]]
    for name, method in level["methods"].items():
        lack = "needs more sampling_runs" if name == "importance_sampling" else "does not apply"
        value = lack if method["value"] is None else shown.estimate(method)
        rows.append([METHODS[name], value, "" if method["error"] is None else _signed(method["error"]), ""])
    for name, correction in level["corrections"].items():
        (title, setting), matching = CORRECTIONS[name], correction["matching_setting"]
        cells = shown.estimate(correction), with_interval(correction["error"], _signed)
        rows.append(
            [f"{title}, {setting(correction['setting'])}", *cells, "none" if matching is None else setting(matching)]
        )
    return rows


def _signed(error: float) -> str:
    return f"{error:+z.1%}"


def _size(level: Document, shown: Shown) -> Callable[[Any], str]:
    """Half-widths as shares of the value, unless that is so near zero that they would mean little."""
    value, sources = abs(level["long_term"]["value"]), level["uncertainty"]
    if value > max(sources[name] or 0 for name in SOURCES):
        return lambda width: f"±{width / value:.1%}"
    return lambda width: f"±{shown.number(width)}"


def source_rows(level: Document, shown: Shown) -> dict[str, str]:
    sources = level["uncertainty"]
    if not sources:
        return {}
    size = _size(level, shown)
    return {f"From {words}": size(sources[name]) for name, words in SOURCES.items() if sources[name] is not None}


def advice(level: Document, shown: Shown) -> str:
    """Which source is worth reducing, and what further runs would buy."""
    sources = level["uncertainty"]
    if not sources or not sources["largest"]:
        return ""
    size, largest = _size(level, shown), sources["largest"]
    words = [f"Most of the uncertainty comes from {SOURCES[largest]} ({size(sources[largest])})."]
    if largest == "record":
        words.append("A longer record is worth most: four times the years would about halve that.")
    elif largest == "model":
        name, value = max(sources["models"].items(), key=lambda item: abs(item[1] - level["long_term"]["value"]))
        choose = "Choose by the report's plots of the fit" if name.startswith("fit.") else "More runs would decide"
        words.append(f"With {name} the value is {shown.number(value)}. {choose}.")
    if sources["more_runs"]:
        steps = [f"{size(more['half_width'])} at {more['runs']:,} runs" for more in sources["more_runs"]]
        words.append(f"The interval would be about {' and '.join(steps)}.")
    if largest == "runs" and sources["runs"] > sources["precision"] * abs(level["long_term"]["value"]) > 0:
        words.append(
            f"For ±{sources['precision']:.1%} from the runs, make about {_rounded(sources['runs_needed'])} in all."
        )
    return " ".join(words)


def _rounded(count: float) -> str:
    """
    >>> _rounded(12345)
    '12,000'
    """
    return f"{float(f'{count:.2g}'):,.10g}"


def state_rows(response: Document, shown: Shown, *, intervals: bool) -> list[list[str]]:
    """A header and a row for each sea state, where the runs give no long-term value."""
    rows = []
    for state in response["sea_states"]:
        where = [f"{state['hs']:g}", f"{state['tp']:g}", _rounded(state["return_period"])]
        fits = (shown.estimate(x if intervals else x | {"interval": None}) for x in state["percentiles"].values())
        rows.append([*where, str(state["runs"]), shown.number(state["mean"]), *fits])
    if not rows:
        return []
    fractions = [f"{100 * float(p):g}%" for p in response["sea_states"][0]["percentiles"]]
    return [["Hs (m)", "Tp (s)", "Contour (years)", "Runs", "Mean", *fractions], *rows]
