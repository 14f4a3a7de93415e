"""A site's record, model and checks as a reader sees them, in the terminal and in the report alike."""

from typing import Any

from longterm.output.wording import Document, level_name, with_interval

METHODS = {
    "iform": "IFORM",
    "isorm": "ISORM",
    "highest-density": "Highest density",
    "direct-sampling": "Direct sampling",
}
Rows = list[list[str]]  # the first is the header


def record_rows(record: Document) -> dict[str, str]:
    kind, step = record["period_kind"].capitalize(), record["step_hours"]
    rows = {"Files": record["files"][0] + f" and {len(record['files']) - 1} more" * (len(record["files"]) > 1)}
    if record["kind"] == "scatter":
        for name, unit, edges in (("Hs", "m", record["hs_edges"]), (kind, "s", record["period_edges"])):
            rows[f"Classes of {name}"] = f"{len(edges) - 1}, from {edges[0]:g} to {edges[-1]:g} {unit}"
        rows["Scatter table"] = f"{record['used']:,} filled cells, which add up to {record['total']:,.7g}"
        return rows | {"Hs": f"mean {record['mean_hs']:.2f} m, all below {record['max_hs']:.2f} m"}
    rows["Columns"] = f"Hs from '{record['hs_column']}', {kind} from '{record['period_column']}'"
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


def check_tables(environment: Document) -> list[Rows]:
    """Extreme Hs by two methods, the sea states outside each contour, and the bank of oscillators."""
    if not (fit := environment["fit"]):
        return []
    extremes = [
        [level_name(level), _metres(level["all_states"]), _metres(level["storm_peaks"])]
        for level in environment["extreme_hs"]
    ]
    outside = [
        [f"{METHODS[line['method']]}, {level_name(line)}", f"{line['count']:,.0f}", f"{line['expected']:,.1f}"]
        for line in fit["outside"]
    ]
    bank = fit["fidelity"]
    oscillators = [
        [f"{bank['return_period']:.2g}-year response", *(f"{period:g} s" for period in bank["natural_periods"]), "rms"],
        ["Record (m)", *(f"{value:.2f}" for value in bank["record"]), ""],
        ["Model (m)", *(f"{value:.2f}" for value in bank["model"]), ""],
        ["Error (%)", *(f"{100 * error:+.1f}" for error in bank["error"]), f"{100 * bank['rms']:.1f}"],
    ]
    return [
        [["Extreme Hs (m)", "From all sea states", "From storm peaks"], *extremes],
        [["Sea states outside", "In the record", "By the model"], *outside],
        oscillators,
    ]


def contour_heading(contour: Document) -> str:
    return f"{METHODS[contour['method']]} contour, {level_name(contour)}: largest Hs {_metres(contour['max_hs'])} m"


def design_point_rows(contour: Document, kind: str) -> Rows:
    """A column for each point."""
    points, names = contour["design_points"], {"hs": "Hs (m)", "period": f"{kind.capitalize()} (s)"}
    names |= {"tp": "Tp (s)"} if kind != "tp" else {}
    return [[name, *(f"{value:.2f}" for value in points[key])] for key, name in names.items()]


def part_rows(document: Document) -> Rows:
    """The largest Hs of each part's contours."""
    rows = [["Part", "Share", "Contour", "Largest Hs (m)"]]
    for part in document["parts"]:
        name, share = (part["environment"]["fit"]["part"][key] for key in ("name", "share"))
        for line in part["contours"]:
            label = f"{METHODS[line['method']]}, {line['return_period']:.4g} yr"
            rows.append([name, f"{share:.1%}", label, _metres(line["max_hs"])])
    return rows
