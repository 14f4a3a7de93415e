"""The tables and notes of a long-term analysis, which the terminal and the report share.

A function named `*_cells` gives the cells of one level by their headings.
"""

from collections.abc import Callable, Iterator
from typing import Any

from longterm.output import wording
from longterm.output.model import Table
from longterm.output.wording import Document, Shown, factor, percent, rounded, sea_state, with_interval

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
    "duration": ("Longer sea state", lambda hours: f"{rounded(hours, 3)} h"),
}
SOURCES = {"runs": "the number of runs", "record": "the length of the record", "model": "the choice of model"}
GUMBEL_METHODS = {"moments": "moments", "ml": "likelihood", "pwm": "weighted moments"}
HEIGHTS = {
    "forristall": "the long-term value of Forristall's (1978) wave heights",
    "rayleigh": "the long-term value of Rayleigh wave heights",
    "norsok": "1.9 times the marginal Hs",
}
SIGNED = "{:+z.1%}".format
THEORIES = {"stokes": "a fifth-order Stokes wave", "linear": "a linear wave"}

Cells = dict[str, str]


def cases(results: Document) -> list[tuple[str, Document, Document]]:
    """Each response's name and document, with each of its levels."""
    return [(name, response, level) for name, response in results["responses"].items() for level in response["levels"]]


def long_term_cells(level: Document, shown: Shown) -> Cells:
    return {
        "Long-term value": shown.estimate(level["long_term"]),
        "Matching percentile": wording.percentile(level["contour"]["equivalent_percentile"]),
        "Factor on the median": factor(level["contour"]["factor"]),
    }


def worst_state_cells(level: Document, shown: Shown) -> Cells:
    worst = level["contour"]["worst"]
    return {"Worst sea state": sea_state(worst) if worst else "none", "Marginal Hs": f"{level['hs']:.2f} m"}


def contour_cells(level: Document, shown: Shown) -> Cells:
    return {heading: shown.estimate(value) for heading, value in contour_values(level).items()}


def contour_values(level: Document) -> dict[str, Document]:
    contour = level["contour"]
    percentiles = {f"Contour {percent(fraction)}": value for fraction, value in contour["percentiles"].items()}
    return {"Contour median": contour["median"], **percentiles}


def contribution_cells(level: Document, shown: Shown) -> Cells:
    if not (shares := level["contributions"]):
        return {}
    return {
        "90% of exceedances, Hs": wording.central_span(shares["hs"], "m"),
        "90% of exceedances, Tp": wording.central_span(shares["tp"], "s"),
    }


def gumbel_cells(level: Document, shown: Shown) -> Cells:
    if not (fit := level["contour"]["gumbel"]):
        return {}
    p_value = fit["goodness_of_fit"]["anderson_darling"]["p_value"]
    return {
        "Runs there": f"{fit['count']:,}",
        "Gumbel fit by": GUMBEL_METHODS.get(fit["method"], "least squares"),
        "Location": shown.estimate(fit["location"]),
        "Scale": shown.estimate(fit["scale"]),
        "Anderson–Darling p": f"{p_value:.2f}" if p_value >= 0.01 else "under 0.01",
    }


def model_cells(level: Document, shown: Shown) -> Cells:
    models = level["uncertainty"]["models"] if level["uncertainty"] else {}
    return {f"With {name}": shown.number(value) for name, value in models.items()}


def source_cells(level: Document, shown: Shown) -> Cells:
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
            f"For ±{sources['precision']:.1%} from the runs, make about {rounded(sources['runs_needed'], 2)} in all."
        )
    return " ".join(words)


def _size(level: Document, shown: Shown) -> Callable[[Any], str]:
    """Half-widths as shares of the value, unless that is so near zero that they would mean little."""
    value, sources = abs(level["long_term"]["value"]), level["uncertainty"]
    if value > max(sources[name] or 0 for name in SOURCES):
        return lambda width: f"±{width / value:.1%}"
    return lambda width: f"±{shown.number(width)}"


def state_table(response: Document, shown: Shown, *, intervals: bool) -> Table:
    """A row for each sea state, where the runs give no long-term value."""
    rows = []
    fractions: Document = {}
    for state in response["sea_states"]:
        fractions = state["percentiles"]
        where = [f"{state['hs']:g}", f"{state['tp']:g}", rounded(state["return_period"], 2)]
        fits = [each if intervals else each | {"interval": None} for each in fractions.values()]
        rows.append([*where, str(state["runs"]), shown.number(state["mean"]), *map(shown.estimate, fits)])
    return Table(["Hs (m)", "Tp (s)", "Contour (years)", "Runs", "Mean", *map(percent, fractions)], rows)


def method_table(level: Document, shown: Shown) -> Table | None:
    """Other methods against the long-term value, where there is one."""
    if level["long_term"]["value"] is None:
        return None
    rows = [["Long-term", shown.estimate(level["long_term"]), "", ""]]
    for name, method in level["methods"].items():
        why_none = "needs more sampling_runs" if name == "importance_sampling" else "does not apply"
        value = why_none if method["value"] is None else shown.estimate(method)
        error = "" if method["error"] is None else SIGNED(method["error"])
        rows.append([METHODS[name], value, error, ""])
    for name, correction in level["corrections"].items():
        title, setting = CORRECTIONS[name]
        error = with_interval(correction["error"], SIGNED)
        matching = "none" if correction["matching_setting"] is None else setting(correction["matching_setting"])
        rows.append([f"{title}, {setting(correction['setting'])}", shown.estimate(correction), error, matching])
    return Table(["Method", "Value", "Error", "Would match at"], rows)


def design_methods(level: Document) -> Iterator[tuple[str, str, Document]]:
    """Each value that was asked for, with its name in a CSV file and its heading on a page."""
    if storm := level["design_storm"]:
        yield "design_storm_median", "Design storm, median", storm["median"]
        yield "design_storm_expected", "Design storm, expected", storm["expected"]
        for p, each in storm["percentiles"].items():
            yield f"design_storm_percentile_{p}", f"Design storm, {percent(p)}", each
    if wave := level["design_wave"]:
        yield "design_wave", "Design wave", wave


def _wave(wave: Document) -> str:
    return f"H {wave['height']['value']:.1f} m, T {wave['period']:.1f} s"


def design_cells(level: Document, shown: Shown) -> Cells:
    storm, wave, rows = level["design_storm"], level["design_wave"], {}
    if storm:
        rows["Design storm"] = "none" if storm["reason"] else sea_state(storm["worst"])
    for name, heading, each in design_methods(level):
        if name == "design_wave":
            rows["Design wave"], heading = "none" if wave["reason"] else _wave(wave), "response"
        if each["value"] is not None:
            ratio = "" if each["ratio"]["value"] is None else f" ×{each['ratio']['value']:.2f}"
            rows[f"  {heading.removeprefix('Design storm, ')}"] = shown.estimate(each) + ratio
    return rows


def design_table(level: Document, shown: Shown) -> Table:
    """The design storm and the design wave, where they were asked for."""
    storm, wave = level["design_storm"], level["design_wave"]
    rows = []
    for name, heading, each in design_methods(level):
        if each["value"] is None:
            continue
        where = ""
        if name == "design_wave":
            where = "{}, of {:.1f} to {:.1f} s".format(_wave(wave), *wave["period_band"])
        elif name == "design_storm_median":
            where = "{}, of {:.1f} to {:.1f} s".format(sea_state(storm["worst"]), *storm["tp_band"])
        rows.append([heading, shown.estimate(each), factor(each["ratio"]), where])
    for heading, each in (("Design storm", storm), ("Design wave", wave)):
        if each and each["reason"]:
            rows.append([heading, "none", "", each["reason"]])
    return Table(["Method", "Value", "Ratio to long-term", "Worst case"], rows)


def design_note(results: Document) -> str:
    """What the design storm and the design wave were taken to be."""
    levels = [level for *_, level in cases(results)]
    notes = []
    if any(level["design_storm"] and not level["design_storm"]["reason"] for level in levels):
        source = ", and its values are the fitted surface's" * bool(results["runs"])
        notes.append(f"The design storm has the marginal Hs and the worst Tp of a band{source}.")
    if wave := next((level["design_wave"] for level in levels if (level["design_wave"] or {}).get("tried")), None):
        notes.append(f"The design wave is {THEORIES[wave['theory']]}, as high as {HEIGHTS[wave['height_rule']]}.")
    return " ".join(notes)


def interval_note(results: Document) -> str:
    """What the intervals allow for and what they do not, and how the runs were taken."""
    fit, responses = results["environment"]["fit"], results["responses"].values()
    has_long_term = any(response["curve"]["q"] for response in responses)
    sources = [f"the {results['runs']} runs"] * bool(results["runs"])
    sources += ["the length of the record"] * bool(fit and fit["resamples"] and has_long_term)
    notes = ["There are no intervals: the joint model and the response are both taken as exact."]
    if sources:
        notes = [
            f"Brackets are {percent(results['confidence'])} intervals. They allow for {' and '.join(sources)}, "
            "but not for errors in the form of the joint model or the structure's model."
        ]
    if has_long_term:
        averaged = "F" if results["averaging"] == "probability" else "ln F"
        notes.append(f"The long-term value averages {averaged} over sea states.")
    run, state = results["run_hours"], results["environment"]["state_hours"]
    if run != state:
        notes.append(
            f"Runs last {run:.4g} h. Their distribution is raised to the power {state / run:.4g} for sea states of "
            f"{state:g} h, which takes successive stretches as independent."
        )
    if any(response["extreme"] == "minimum" for response in responses):
        notes.append(wording.OF_A_MINIMUM)
    return " ".join(notes)
