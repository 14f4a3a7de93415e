"""The tables and notes of a sweep, and what `sweep` prints of them."""

import json
from collections.abc import Iterator, Mapping
from typing import Any

from longterm.output import wording
from longterm.output.model import Paragraph, Section, Table, View
from longterm.output.wording import Document, Shown, percent

FAILED = "no result"


def summary(sweep: Document) -> View:
    opening = "\n".join(filter(None, [sweep["title"], *request(sweep)]))
    return View(sweep, [Paragraph(f"{opening}\n"), *tables(sweep), *map(Paragraph, notes(sweep))])


def value_name(value: Any) -> str:
    """
    >>> value_name(2.5e6), value_name("X80"), value_name([1, 0.4]), value_name(True)
    ('2500000', 'X80', '[1, 0.4]', 'true')
    """
    if isinstance(value, float):
        return f"{value:.10g}"
    return value if isinstance(value, str) else json.dumps(value, ensure_ascii=False)


def values_name(values: Mapping[str, Any]) -> str:
    return ", ".join(f"{key} = {value_name(value)[:80]}" for key, value in values.items())


def short_keys(keys: list[str]) -> list[str]:
    """
    >>> short_keys(["response.offset", "response.sections.1.cd", "response.sections.2.cd"])
    ['offset', 'sections.1.cd', 'sections.2.cd']
    """
    last = [key.rpartition(".")[2] for key in keys]
    is_clear = [last.count(end) == 1 and end.isidentifier() and end != "all" for end in last]
    return [
        end if clear else key.removeprefix("response.") for key, end, clear in zip(keys, last, is_clear, strict=True)
    ]


def statistic_name(result: Document) -> str:
    share = percent(result["percentile"] or 0)
    names = {"mean": "Mean", "percentile": share, "steady": "Steady", "long_term": "Long-term"}
    return names.get(result["statistic"], f"Contour {share}")


def at_level(q: float | None) -> str:
    return f" at q = {q:.3g}" if q else ""


def response_label(sweep: Document, name: str) -> tuple[str, Shown]:
    response = sweep["responses"].get(name, {"unit": "", "extreme": "maximum"})
    values = [each["value"] for part in parts(sweep) for each in part["results"] if each["response"] == name]
    shown = Shown.of(response["unit"], [*values, sweep["limits"].get(name, {}).get("value")])
    return shown.label(wording.response_name(name, response)), shown


def parts(sweep: Document) -> list[Document]:
    """All that has results: each row, or each point that its search tried."""
    return [part for row in sweep["rows"] for part in (row["solution"]["tried"] if row["solution"] else [row])]


def request(sweep: Document) -> Iterator[str]:
    """What was asked, in a few lines."""
    given, has_runs = sweep["conditions"], sweep["runs"] > 0
    if sweep["mode"] == "sea_state":
        seeds = f", on the same {given['seeds']} seeds" * has_runs
        yield f"Extremes in {_length(given)} of Hs {given['hs']:g} m, Tp {given['tp']:g} s{seeds}."
    elif sweep["mode"] == "regular_wave":
        yield f"Steady extremes in a regular wave {given['wave_height']:g} m high, of {given['wave_period']:g} s."
    else:
        yield "Operating envelope." if sweep["mode"] == "envelope" else "Long-term analysis."
    if fixed := {key: value for key, value in sweep["rows"][0]["values"].items() if key not in sweep["keys"]}:
        yield f"Throughout, {values_name(fixed)}."
    if sweep["limits"]:
        yield f"Limits{_judged(sweep)}: {', '.join(_limit(sweep, name) for name in sweep['limits'])}."


def _length(given: Document) -> str:
    return f"{given['duration']:g} s" if given["duration"] else "a whole sea state"


def _judged(sweep: Document) -> str:
    given = sweep["conditions"]
    if sweep["mode"] in ("sea_state", "envelope"):
        return f" on the {percent(given['percentiles'][0])} extreme in {_length(given)}"
    return f" on the long-term value at q = {given['q'][0]:.3g}" if sweep["mode"] == "long_term" else ""


def _limit(sweep: Document, name: str) -> str:
    limit, (_, shown) = sweep["limits"][name], response_label(sweep, name)
    side = "at most" if limit["side"] == "upper" else "at least"
    return f"{name} {side} {limit['value'] * shown.per_stored:.10g} {shown.unit}".strip()


def tables(sweep: Document) -> Iterator[Section]:
    if sweep["solve"]:
        yield from _solution_tables(sweep)
        return
    if sweep["mode"] == "envelope":
        yield from _envelope_tables(sweep)
    else:
        levels = sweep["conditions"]["q"] or [None]
        yield from (_response_table(sweep, name, q) for name in sweep["responses"] for q in levels)
    if checks := list(dict.fromkeys(name for row in sweep["rows"] for name in row["checks"])):
        cells = [[_check(row["checks"].get(name)) for name in checks] for row in sweep["rows"]]
        yield _by_variant(sweep, "Static checks, as utilisations", checks, cells)
    if sweep["limits"] and sweep["mode"] != "envelope":
        cells = [[row["limits"].get(name, FAILED) for name in sweep["limits"]] for row in sweep["rows"]]
        yield _by_variant(sweep, "Limits", list(sweep["limits"]), cells)


def _check(value: float | None) -> str:
    return FAILED if value is None else wording.digits(value) + " fails" * (value > 1)


def labels(sweep: Document, row: Document) -> list[str]:
    return [value_name(row["values"][key]) for key in sweep["keys"]]


def _by_variant(sweep: Document, heading: str, header: list[str], cells: list[list[str]]) -> Section:
    rows = [[*labels(sweep, row), *each] for row, each in zip(sweep["rows"], cells, strict=True)]
    return Section(heading, [Table([*short_keys(sweep["keys"]), *header], rows)])


def by_statistic(results: list[Document], response: str, q: float | None) -> dict[str, Document]:
    return {statistic_name(result): result for result in results if (result["response"], result["q"]) == (response, q)}


def _response_table(sweep: Document, name: str, q: float | None) -> Section:
    label, shown = response_label(sweep, name)
    by_row = [by_statistic(row["results"], name, q) for row in sweep["rows"]]
    rows = []
    for statistic in dict.fromkeys(key for each in by_row for key in each):
        lines = []
        for row, results in zip(sweep["rows"], by_row, strict=True):
            if statistic in results:
                result = results[statistic]
                lines.append([*labels(sweep, row), wording.with_interval(result, shown.number), _change(result, shown)])
            elif row["error"]:
                lines.append([*labels(sweep, row), FAILED, ""])
        rows += [[statistic * (at == 0), *line] for at, line in enumerate(lines)]
    header = ["", *short_keys(sweep["keys"]), "Value", "Change from the first"]
    return Section(label + at_level(q), [Table(header, rows)])


def _change(result: Document, shown: Shown) -> str:
    change = result["change"]
    if change["value"] is None:
        return ""
    size = max(abs(x) for x in (change["value"], *(change["interval"] or ()))) * shown.per_stored
    if size <= 1e-9 * abs(result["value"]) * shown.per_stored:
        return "0"
    decimals = len(wording.digits(size, 3).partition(".")[2])
    form = "+.2e" if "e" in wording.digits(size) else f"+.{decimals}f"
    return wording.with_interval(change, lambda x: format(x * shown.per_stored, form))


def _envelope_tables(sweep: Document) -> Iterator[Section]:
    envelopes = [row["envelope"] for row in sweep["rows"]]
    cells = [_limiting(each) if each else [FAILED, "", ""] for each in envelopes]
    yield _by_variant(sweep, "The highest sea allowed", ["Limiting Hs (m)", "At Tp (s)", "Governed by"], cells)
    shares = [
        [wording.percentile(each[key]) if each else FAILED for key in ("share_of_time", "share_below_hs")]
        for each in envelopes
    ]
    yield _by_variant(sweep, "The share of time allowed", ["By Hs and Tp", "Under the limiting Hs"], shares)


def _limiting(envelope: Document) -> list[str]:
    hs = wording.with_interval(envelope["hs"], lambda x: f"{x:.2f}")
    if envelope["governing"] is None:
        return [f"over {hs}", "", "no limit"]
    return [hs, f"{envelope['tp']:.1f}" if envelope["tp"] else "calm", envelope["governing"]]


def _solution_tables(sweep: Document) -> Iterator[Section]:
    *keys, solved = short_keys([*sweep["keys"], sweep["solve"]["key"]])
    answers, there = [], []
    for row in sweep["rows"]:
        crossings = row["solution"]["crossings"] if row["solution"] else []
        for each in crossings:
            cells = [Shown("").estimate(each), f"at or {each['safe_side']}", each["governing"] or "no result beyond"]
            answers.append([*labels(sweep, row), *cells])
            lines = _at_crossing(sweep, each)
            first = [*labels(sweep, row), wording.digits(each["value"])]
            there += [[*(cell * (at == 0) for cell in first), *line] for at, line in enumerate(lines)]
        if not crossings:
            answers.append([*labels(sweep, row), *_no_crossing(row), ""])
    header = [*keys, solved, "Limits met", "Governed by"]
    yield Section(f"Where {sweep['solve']['key']} just meets the limits", [Table(header, answers)])
    yield Section("The responses and static checks there", [Table([*keys, solved, "", "Value"], there)])


def _no_crossing(row: Document) -> list[str]:
    if row["error"]:
        return [FAILED, ""]
    verdicts = [{*point["limits"].values()} or {"exceeded"} for point in row["solution"]["tried"]]
    if all(each == {"met"} for each in verdicts):
        return ["no crossing", "all tried"]
    return ["no crossing", "none tried" if all("exceeded" in each for each in verdicts) else "uncertain"]


def judged(results: list[Document]) -> dict[str, Document]:
    """The statistic of each response that a limit applies to."""
    return {each["response"]: each for each in results if each["statistic"] in ("percentile", "steady", "long_term")}


def _at_crossing(sweep: Document, crossing: Document) -> Iterator[list[str]]:
    for name, result in judged(crossing["results"]).items():
        label, shown = response_label(sweep, name)
        yield [label, wording.with_interval(result, shown.number)]
    yield from ([name, _check(value)] for name, value in crossing["checks"].items())


def notes(sweep: Document) -> Iterator[str]:
    """How to read the numbers."""
    brackets, has_runs = f"Brackets are {percent(sweep['confidence'])} intervals", sweep["runs"] > 0
    compares = not sweep["solve"] and len(sweep["rows"]) > 1
    if sweep["mode"] == "sea_state" and has_runs:
        yield f"{brackets}, for the {sweep['runs']:,} runs alone. Percentiles are of a Gumbel fit."
        if compares and "analysis.seed" not in sweep["keys"]:
            yield "A change is taken seed by seed, so the scatter that two values share cancels."
    if sweep["mode"] == "long_term" and _has_intervals(sweep):
        yield f"{brackets}, for any runs and for the length of any record."
        if has_runs:
            yield "Every value draws on the same seeds, but after a first survey each places its runs for itself."
        if compares:
            yield "A change's interval takes the two results as independent, which errs on the wide side."
    if sweep["mode"] == "envelope":
        yield (
            "Up to the limiting Hs, the limits hold for the central 95% of the Tp that the site has at each Hs. "
            "The share by Hs and Tp also counts higher seas whose own Tp is harmless. Both are shares of single sea "
            "states, not of weather windows."
        )
        if _has_intervals(sweep):
            yield f"{brackets}, for any runs and, in the shares, for the length of any record."
    if sweep["mode"] != "regular_wave" and any(each["extreme"] == "minimum" for each in sweep["responses"].values()):
        yield wording.OF_A_MINIMUM


def _has_intervals(sweep: Document) -> bool:
    estimates = [result for part in parts(sweep) for result in part["results"]]
    estimates += [row["envelope"]["share_of_time"] for row in sweep["rows"] if row["envelope"]]
    return any(each["interval"] for each in estimates)
