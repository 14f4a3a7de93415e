"""The tables of a site's record, model and contours, and what `records` and `contour` print of them."""

from typing import Any

from longterm.output.model import Block, Paragraph, Section, Table, View
from longterm.output.wording import Document, level_name, percent, with_interval

METHODS = {
    "iform": "IFORM",
    "isorm": "ISORM",
    "highest-density": "Highest density",
    "direct-sampling": "Direct sampling",
}


def record_summary(record: Document) -> View:
    return View(record, [Table.of_pairs(record_rows(record))])


def contour_summary(document: Document) -> View:
    environment = document["environment"]
    blocks: list[Block] = [Table.of_pairs(record_rows(environment["records"]) | model_rows(environment))]
    if environment["fit"]:
        blocks += [extreme_hs_table(environment), outside_table(environment), oscillator_table(environment)]
    for contour in document["contours"]:
        points = design_points(contour, document["period_kind"])
        blocks.append(Section(contour_heading(contour), [Table.of_columns(points)]))
    blocks += [
        part_table(document),
        Paragraph(
            "The points cover the upper half of each contour. --out DIR writes all 360, with the bands and plots."
        ),
    ]
    if document["contours"][0]["band"]:
        confidence = percent(document["confidence"])
        blocks.append(Paragraph(f"Brackets are {confidence} intervals, for the length of the record alone."))
    return View(document, blocks)


def record_rows(record: Document | None) -> dict[str, str]:
    if not record:
        return {}
    first, *others = record["files"]
    files = f"{first} and {len(others)} more" if others else first
    return {"Files": files} | (_scatter_rows(record) if record["kind"] == "scatter" else _series_rows(record))


def _scatter_rows(record: Document) -> dict[str, str]:
    return {
        "Classes of Hs": _classes(record["hs_edges"], "m"),
        f"Classes of {record['period_kind'].capitalize()}": _classes(record["period_edges"], "s"),
        "Scatter table": f"{record['used']:,} filled cells, which add up to {record['total']:,.7g}",
        "Hs": f"mean {record['mean_hs']:.2f} m, all below {record['max_hs']:.2f} m",
    }


def _classes(edges: list[float], unit: str) -> str:
    return f"{len(edges) - 1}, from {edges[0]:g} to {edges[-1]:g} {unit}"


def _series_rows(record: Document) -> dict[str, str]:
    kind, step = record["period_kind"].capitalize(), record["step_hours"]
    rows = {"Columns": f"Hs from '{record['hs_column']}', {kind} from '{record['period_column']}'"}
    if record["direction_column"]:
        rows["Columns"] += f", direction from '{record['direction_column']}'"
    if record["position"]:
        rows["Position"] = "latitude {:g}, longitude {:g}".format(*record["position"])
    rows["Times"] = f"{record['first_time']} to {record['last_time']}, step {step:g} h" if step else "not given"
    if step:
        rows["Coverage"] = f"{record['coverage']:.1%}; at most {record['longest_gap_hours']:,g} h between rows"
    return rows | {
        "Rows read": f"{record['rows']:,}",
        **{f"Dropped: {reason.replace('_', ' ')}": f"{count:,}" for reason, count in record["dropped"].items()},
        "Rows used": f"{record['used']:,}",
        **{f"Kept but flagged: {why.replace('_', ' ')}": f"{count:,}" for why, count in record["flagged"].items()},
        "Hs": f"mean {record['mean_hs']:.2f} m, largest {record['max_hs']:.2f} m",
    }


def model_rows(environment: Document) -> dict[str, str]:
    fit, rows = environment["fit"], {}
    if fit and fit["part"]["name"]:
        rows["Part"] = f"{fit['part']['name']}: {fit['part']['share']:.1%} of the year"
    if fit and fit["spread_period_values"]:
        rows["Periods"] = f"only {fit['spread_period_values']} different values, spread within their bins"
    rows["Sea states"] = f"{environment['state_hours']:g} h each, {environment['states_per_year']:g} a year"
    headings = {"hs": "Hs model", "period": "Period model", "pca": "Principal components"}
    rows |= {heading: _listed(environment[key]) for key, heading in headings.items() if key in environment}
    if storms := fit and fit["storms"]:
        rows["Storm peaks"] = (
            f"{storms['count']} above {storms['threshold']:.2f} m, generalised Pareto with scale "
            f"{storms['scale']:.2f} m and shape {storms['shape']:.2f}"
        )
    return rows


def _listed(table: Document) -> str:
    return ", ".join(f"{key} = {_shown(value)}" for key, value in table.items())


def _shown(value: Any) -> str:
    if isinstance(value, dict):
        return "a table" if "values" in value else f"{{{_listed(value)}}}"
    if isinstance(value, list):
        return f"[{', '.join(map(_shown, value))}]" if len(value) <= 3 else f"{len(value)} values"
    return value if isinstance(value, str) else f"{value:.5g}"


def _metres(estimate: Document) -> str:
    return with_interval(estimate, "{:.2f}".format)


def extreme_hs_table(environment: Document) -> Table:
    rows = [
        [level_name(level), _metres(level["all_states"]), _metres(level["storm_peaks"])]
        for level in environment["extreme_hs"]
    ]
    return Table(["Extreme Hs (m)", "From all sea states", "From storm peaks"], rows)


def outside_table(environment: Document) -> Table:
    rows = []
    for line in environment["fit"]["outside"]:
        name = f"{METHODS[line['method']]}, {level_name(line)}"
        rows.append([name, f"{line['count']:,.0f}", f"{line['expected']:,.1f}"])
    return Table(["Sea states outside", "In the record", "By the model"], rows)


def oscillator_table(environment: Document) -> Table:
    bank = environment["fit"]["fidelity"]
    periods = [f"{period:g} s" for period in bank["natural_periods"]]
    rows = [
        ["Record (m)", *map("{:.2f}".format, bank["record"]), ""],
        ["Model (m)", *map("{:.2f}".format, bank["model"]), ""],
        ["Error (%)", *(f"{100 * error:+.1f}" for error in bank["error"]), f"{100 * bank['rms']:.1f}"],
    ]
    return Table([f"{bank['return_period']:.2g}-year response", *periods, "rms"], rows)


def contour_heading(contour: Document) -> str:
    return f"{METHODS[contour['method']]} contour, {level_name(contour)}: largest Hs {_metres(contour['max_hs'])} m"


def design_points(contour: Document, kind: str) -> dict[str, list[str]]:
    """The points' values, by the heading of each variable."""
    keys = {"Hs (m)": "hs", f"{kind.capitalize()} (s)": "period"}
    keys.setdefault("Tp (s)", "tp")
    return {heading: [f"{value:.2f}" for value in contour["design_points"][key]] for heading, key in keys.items()}


def part_table(document: Document) -> Table:
    """The largest Hs of each part's contours."""
    rows = []
    for each in document["parts"]:
        part = each["environment"]["fit"]["part"]
        for line in each["contours"]:
            label = f"{METHODS[line['method']]}, {line['return_period']:.4g} yr"
            rows.append([part["name"], f"{part['share']:.1%}", label, _metres(line["max_hs"])])
    return Table(["Part", "Share", "Contour", "Largest Hs (m)"], rows)
