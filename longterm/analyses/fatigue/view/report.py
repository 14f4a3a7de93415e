"""The output folder of a fatigue analysis."""

from collections.abc import Iterator, Mapping

import numpy as np

from longterm.analyses.fatigue.result import FatigueResult
from longterm.analyses.fatigue.runs import RunBatch
from longterm.analyses.fatigue.view.figures import figures
from longterm.analyses.fatigue.view.summary import notes, response_table
from longterm.analyses.site.view.summary import model_rows, record_rows
from longterm.output.model import Blocks, DataTable, Row, Section, Table, View, note, warnings_section
from longterm.output.wording import Document, value_and_ends
from longterm.study.fatigue.block_keys import IRREGULAR, REGULAR

ESTIMATES = ("yearly_damage", "life_years", "design_life_years")


def report(document: Document, results: Mapping[str, FatigueResult], batch: RunBatch) -> View:
    climate = document["climate"]
    sections, answers = [], []
    for name, response in document["responses"].items():
        damage, life, *_ = rows = response_table(name, response).rows
        answers.append([name, damage[1], life[1]])
        sections.append(Section(name, [Table((), rows), *figures(response, climate["blocks"])]))
    answer = Table(["", "Damage a year", "Life, years"], answers, bold_rows=len(answers))
    model = climate["model"]
    inputs = record_rows(model["records"]) | model_rows(model) if model else record_rows(climate["table"])
    blocks: Blocks = [
        Section("Fatigue", [answer, note(" ".join(notes(document)))]),
        warnings_section(document),
        *sections,
        Section("The wave climate and other inputs", [Table.of_pairs(inputs | document["conventions"])]),
        note(
            f"Longterm {document['version']}, seed {document['seed']}. Cycles are counted by rainflow and summed by "
            "Miner's rule, with no effect of their means. Sea states and ranges are those of the worst place, and "
            "ranges include the curve's factors. The numbers are in fatigue.json and the CSV files beside this page, "
            "in the units of the series."
        ),
    ]
    title = document["title"] or "Longterm report"
    return View(document, blocks, title, _files(document, results, batch), "fatigue.html", "fatigue.json")


def _files(document: Document, results: Mapping[str, FatigueResult], batch: RunBatch) -> dict[str, DataTable]:
    responses = document["responses"]
    estimates = [f"{name}{end}" for name in ESTIMATES for end in ("", "_low", "_high")]
    cells = ["hs_low", "hs_high", "period_kind", "period_low", "period_high", "share"]
    runs = ["hs", "tp", "seed", "seconds", "weight", *(f"{name}_damage_per_hour" for name in results)]
    return {
        "fatigue.csv": DataTable(["response", *estimates, "z", "direction_deg", "along"], _summary(responses)),
        "fatigue_places.csv": DataTable(["response", "z", "direction_deg", "yearly_damage", "along"], _places(results)),
        "fatigue_sea_states.csv": DataTable(["response", *cells], _cells(responses)),
        "fatigue_ranges.csv": DataTable(
            ["response", "unit", "low", "high", "yearly_cycles", "share"], _classes(responses)
        ),
        "fatigue_runs.csv": DataTable(runs, _runs(results, batch)),
        "fatigue_blocks.csv": DataTable(["response", *REGULAR, *IRREGULAR, "yearly_damage"], _blocks(document)),
    }


def _summary(responses: Document) -> Iterator[Row]:
    for name, each in responses.items():
        numbers = [x for key in ESTIMATES for x in value_and_ends(each[key])]
        yield name, *numbers, *each["worst_place"].values()


def _places(results: Mapping[str, FatigueResult]) -> Iterator[Row]:
    for name, result in results.items():
        for place, damage in zip(result.quantity.places, result.by_place.tolist(), strict=True):
            yield name, place.z, place.direction_deg, damage, place.along


def _cells(responses: Document) -> Iterator[Row]:
    for name, each in responses.items():
        if not (states := each["sea_states"]):
            continue
        for i, j in np.argwhere(states["damage_shares"]):
            limits = *states["hs_edges"][i : i + 2], states["period_kind"], *states["period_edges"][j : j + 2]
            yield name, *limits, states["damage_shares"][i][j]


def _blocks(document: Document) -> Iterator[Row]:
    for name, each in document["responses"].items():
        for block, damage in zip(document["climate"]["blocks"] or (), each["by_block"] or (), strict=True):
            yield name, *map(block.get, (*REGULAR, *IRREGULAR)), damage


def _classes(responses: Document) -> Iterator[Row]:
    for name, each in responses.items():
        if ranges := each["ranges"]:
            columns = ranges["edges"][:-1], ranges["edges"][1:], ranges["cycles"], ranges["damage_shares"]
            yield from ((name, each["unit"], *row) for row in zip(*columns, strict=True))


def _runs(results: Mapping[str, FatigueResult], batch: RunBatch) -> Iterator[Row]:
    design, rates = batch.design, [3600 * result.summation.by_run for result in results.values()]
    columns = design.states.hs, design.states.tp, design.seeds, batch.seconds, design.weights, *rates
    return zip(*(np.delete(column, design.regular).tolist() for column in columns), strict=True)
