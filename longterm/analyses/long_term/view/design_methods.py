"""The design storm and the design wave, as a reader sees them."""

from collections.abc import Iterator

from longterm.output.wording import Document, Shown, factor

HEIGHTS = {
    "forristall": "the long-term value of Forristall's (1978) wave heights",
    "rayleigh": "the long-term value of Rayleigh wave heights",
    "norsok": "1.9 times the marginal Hs",
}
THEORIES = {"stokes": "a fifth-order Stokes wave", "linear": "a linear wave"}


def design_methods(level: Document) -> Iterator[tuple[str, str, Document]]:
    """Each value that was asked for, with its name in a CSV file and its heading on a page."""
    if storm := level["design_storm"]:
        yield "design_storm_median", "Design storm, median", storm["median"]
        yield "design_storm_expected", "Design storm, expected", storm["expected"]
        for p, each in storm["percentiles"].items():
            yield f"design_storm_percentile_{p}", f"Design storm, {100 * float(p):g}%", each
    if wave := level["design_wave"]:
        yield "design_wave", "Design wave", wave


def _storm(storm: Document) -> str:
    return f"Hs {storm['worst']['hs']:.1f} m, Tp {storm['worst']['tp']:.1f} s"


def _wave(wave: Document) -> str:
    return f"H {wave['height']['value']:.1f} m, T {wave['period']:.1f} s"


def summary_rows(response: Document) -> list[list[str]]:
    """A heading and a cell for each level."""
    columns = [_column(level, Shown.for_response(response)) for level in response["levels"]]
    headings = dict.fromkeys(heading for column in sorted(columns, key=len, reverse=True) for heading in column)
    return [[heading, *(column.get(heading, "none") for column in columns)] for heading in headings]


def _column(level: Document, shown: Shown) -> dict[str, str]:
    storm, wave, rows = level["design_storm"], level["design_wave"], {}
    if storm:
        rows["Design storm"] = "none" if storm["reason"] else _storm(storm)
    for name, heading, each in design_methods(level):
        if name == "design_wave":
            rows["Design wave"], heading = "none" if wave["reason"] else _wave(wave), "response"
        if each["value"] is not None:
            ratio = "" if each["ratio"]["value"] is None else f" ×{each['ratio']['value']:.2f}"
            rows[f"  {heading.removeprefix('Design storm, ')}"] = shown.estimate(each) + ratio
    return rows


def level_rows(level: Document, shown: Shown) -> list[list[str]]:
    """A header and rows, or nothing where neither method was asked for."""
    storm, wave, rows = level["design_storm"], level["design_wave"], []
    for name, heading, each in design_methods(level):
        if each["value"] is not None:
            case, (low, high) = (
                (_wave(wave), wave["period_band"]) if name == "design_wave" else (_storm(storm), storm["tp_band"])
            )
            where = f"{case}, of {low:.1f} to {high:.1f} s" * (name in ("design_wave", "design_storm_median"))
            rows.append([heading, shown.estimate(each), factor(each["ratio"]), where])
    for heading, each in (("Design storm", storm), ("Design wave", wave)):
        if each and each["reason"]:
            rows.append([heading, "none", "", each["reason"]])
    return [["Method", "Value", "Ratio to long-term", "Worst case"], *rows] if rows else []


def note(results: Document) -> str:
    """What the two methods took."""
    levels = [level for response in results["responses"].values() for level in response["levels"]]
    notes = []
    if any(level["design_storm"] and not level["design_storm"]["reason"] for level in levels):
        source = ", and its values are the fitted surface's" * bool(results["runs"])
        notes.append(f"The design storm has the marginal Hs and the worst Tp of a band{source}.")
    if wave := next((level["design_wave"] for level in levels if (level["design_wave"] or {}).get("tried")), None):
        notes.append(f"The design wave is {THEORIES[wave['theory']]}, as high as {HEIGHTS[wave['height_rule']]}.")
    return " ".join(notes)
