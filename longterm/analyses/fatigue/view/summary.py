"""The tables and notes of a fatigue analysis, and what `fatigue` prints of them."""

from collections.abc import Iterator

from longterm.output.model import Blocks, Table, View, note
from longterm.output.wording import Document, central_span, percent, with_interval

FACTORS = {"scf": "SCF", "thickness_factor": "thickness factor"}


def summary(document: Document) -> View:
    tables = [response_table(name, response) for name, response in document["responses"].items()]
    blocks: Blocks = [*tables, Table.of_pairs(document["conventions"]), note(" ".join(notes(document)))]
    return View(document, blocks, document["title"])


def three_digits(value: float) -> str:
    """
    >>> three_digits(0.012345), three_digits(12345.6), three_digits(2.5e-7), three_digits(80.0)
    ('0.0123', '12,300', '2.50e-07', '80.0')
    """
    rounded = float(f"{value:.3g}")
    return f"{rounded:,.0f}" if 100 <= rounded < 1e7 or not rounded else f"{value:#.3g}"


def response_table(name: str, response: Document) -> Table:
    """The damage and the life are its first two rows."""
    rows = {
        "Damage a year": with_interval(response["yearly_damage"], three_digits),
        "Life, years": _life(response["life_years"]),
    }
    if (factor := response["curve"]["design_factor"]) != 1:
        rows[f"Life over the design factor {factor:g}"] = _life(response["design_life_years"])
    if place := _place(response["worst_place"]):
        rows[f"Worst of {response['places']:,} places"] = place
    if states := response["sea_states"]:
        rows["90% of the damage"] = f"Hs {central_span(states['hs'], 'm')}, Tp {central_span(states['tp'], 's')}"
    return Table.of_pairs(rows | _range_rows(response) | _curve_rows(response), [name, ""], bold_rows=2)


def _life(life: Document) -> str:
    return "no damage" if life["value"] is None else with_interval(life, three_digits)


def _place(place: Document) -> str:
    parts = (
        ("{:.1f} m along", place.get("along")),
        ("z = {:.1f} m", place["z"]),
        ("direction {:g} deg", place["direction_deg"]),
    )
    return ", ".join(form.format(value) for form, value in parts if value is not None)


def _range_rows(response: Document) -> dict[str, str]:
    ranges, curve = response["ranges"], response["curve"]
    rows = {"Cycles a year": three_digits(ranges["yearly_cycles"])} if ranges else {}
    if fit := ranges and ranges["weibull"]:
        rows["Weibull fit to the ranges"] = (
            f"shape {fit['shape']:.3f}, scale {three_digits(fit['scale'] * curve['factor'])} {curve['range_unit']}"
        )
        rows["Its closed-form damage"] = three_digits(fit["yearly_damage"])
    return rows


def _curve_rows(response: Document) -> dict[str, str]:
    curve, unit = response["curve"], response["curve"]["range_unit"]
    lines = [f"log a {log_a:.6g}, m {m:g}" for log_a, m in zip(curve["log_a"], curve["m"], strict=True)]
    if curve["knee"]:
        lines.append(f"knee {curve['knee']:.4g}")
    rows = {"Named curve": curve["name"]} if curve["name"] else {}
    rows[f"Curve, for ranges in {unit}"] = "; ".join(lines)
    if curve["factor"] != 1 or response["unit"] != unit:
        factors = " and ".join(f"{words} {curve[key]:g}" for key, words in FACTORS.items() if curve[key] != 1)
        one, counted = f"1 {response['unit']}".strip(), f"{curve['factor']:.6g} {unit}"
        rows[f"{one} counts as"] = f"{counted}, with {factors}" if factors else counted
    return rows


def notes(document: Document) -> Iterator[str]:
    """What was summed, and what the intervals allow for."""
    climate = document["climate"]
    over = "the joint model" if climate["model"] else "the cells of the scatter table"
    if blocks := climate["blocks"]:
        filled = sum(each["share_of_year"] for each in blocks)
        over = f"the {len(blocks)} listed sea_states, which fill {100 * filled:.3g}% of a year"
    survey = f"; the first {document['survey_runs']} only placed the others" * bool(document["survey_runs"])
    hours = three_digits(document["simulated_hours"])
    yield f"Summed over {over}, from {document['runs']:,} runs of {hours} h in all{survey}."
    if climate["max_hs"]:
        yield (
            f"Seas above Hs {climate['max_hs']:g} m, {1 - climate['share_below_max_hs']:.2%} of the time, are taken to "
            "do no damage."
        )
    if climate["exposure"] != 1:
        yield f"The structure is in place for {100 * climate['exposure']:.3g}% of each year."
    if blocks and all("height" in each for each in blocks):
        yield "Regular waves have no scatter, so there is no interval."
        return
    counted, ignored = (" and the length of the record", "") if climate["resamples"] else ("", "the climate's error, ")
    yield f"Brackets are {percent(document['confidence'])} intervals. They allow for the runs{counted}."
    yield f"They leave out {ignored}the scatter about the curve and errors in the models."
