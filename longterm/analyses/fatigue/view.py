"""A fatigue result as a reader sees it, in the terminal and in the report alike."""

from collections.abc import Iterator

from longterm.analyses.site import view as site_wording
from longterm.output.wording import Document, with_interval


def figure(value: float) -> str:
    """
    >>> figure(0.012345), figure(12345.6), figure(2.5e-7), figure(80.0)
    ('0.0123', '12,300', '2.50e-07', '80.0')
    """
    rounded = float(f"{value:.3g}")
    return f"{rounded:,.0f}" if 100 <= rounded < 1e7 or not rounded else f"{value:#.3g}"


def answer_rows(response: Document) -> dict[str, str]:
    rows = {
        "Damage a year": with_interval(response["yearly_damage"], figure),
        "Life, years": _life(response["life_years"]),
    }
    if (factor := response["curve"]["design_factor"]) != 1:
        rows[f"Life over the design factor {factor:g}"] = _life(response["design_life_years"])
    if place := _place(response["worst_place"]):
        rows[f"Worst of {response['places']:,} places"] = place
    if states := response["sea_states"]:
        spans = (f"{name.capitalize()} {_span(states[name])} {unit}" for name, unit in (("hs", "m"), ("tp", "s")))
        rows["90% of the damage"] = ", ".join(spans)
    return rows | _range_rows(response) | _curve_rows(response)


def _life(life: Document) -> str:
    return "no damage" if life["value"] is None else with_interval(life, figure)


def _span(quantiles: Document) -> str:
    return f"{quantiles['0.05']:.1f} to {quantiles['0.95']:.1f}"


def _place(place: Document) -> str:
    parts = (
        ("{:.1f} m along", place.get("along")),
        ("z = {:.1f} m", place["z"]),
        ("direction {:g} deg", place["direction_deg"]),
    )
    return ", ".join(form.format(value) for form, value in parts if value is not None)


def _range_rows(response: Document) -> dict[str, str]:
    ranges, curve = response["ranges"], response["curve"]
    rows = {"Cycles a year": figure(ranges["yearly_cycles"])} if ranges else {}
    if fit := ranges and ranges["weibull"]:
        rows["Weibull fit to the ranges"] = (
            f"shape {fit['shape']:.3f}, scale {figure(fit['scale'] * curve['factor'])} {curve['range_unit']}"
        )
        rows["Its closed-form damage"] = figure(fit["yearly_damage"])
    return rows


def _curve_rows(response: Document) -> dict[str, str]:
    curve, unit = response["curve"], response["curve"]["range_unit"]
    lines = "; ".join(f"log a {log_a:.6g}, m {m:g}" for log_a, m in zip(curve["log_a"], curve["m"], strict=True))
    rows = {"Named curve": curve["name"]} if curve["name"] else {}
    rows[f"Curve, for ranges in {unit}"] = lines + (f"; knee {curve['knee']:.4g}" if curve["knee"] else "")
    factors = [f"{words} {curve[key]:g}" for key, words in _FACTORS.items() if curve[key] != 1]
    if curve["factor"] != 1 or response["unit"] != unit:
        one = f"1 {response['unit']}".strip()
        rows[f"{one} counts as"] = f"{curve['factor']:.6g} {unit}" + f", with {' and '.join(factors)}" * bool(factors)
    return rows


_FACTORS = {"scf": "SCF", "thickness_factor": "thickness factor"}


def climate_rows(climate: Document) -> dict[str, str]:
    model = climate["model"]
    read = model["records"] if model else climate["table"]
    return (site_wording.record_rows(read) if read else {}) | (site_wording.model_rows(model) if model else {})


def note(document: Document) -> str:
    return " ".join(_notes(document, document["climate"]))


def _notes(document: Document, climate: Document) -> Iterator[str]:
    over, blocks = "the joint model" if climate["model"] else "the cells of the scatter table", climate["blocks"]
    if blocks:
        filled = sum(each["share_of_year"] for each in blocks)
        over = f"the {len(blocks)} listed sea_states, which fill {100 * filled:.3g}% of a year"
    survey = f"; the first {document['survey_runs']} only placed the others" * bool(document["survey_runs"])
    hours = figure(document["simulated_hours"])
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
    yield f"Brackets are {100 * document['confidence']:g}% intervals. They allow for the runs{counted}."
    yield f"They leave out {ignored}the scatter about the curve and errors in the models."
