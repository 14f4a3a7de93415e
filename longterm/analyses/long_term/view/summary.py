"""What `run` and `plan` print."""

from collections.abc import Iterator, Sequence

from environment.diagnostics import of_document
from longterm.analyses.long_term.view import tables
from longterm.analyses.long_term.view.answer import Customary
from longterm.analyses.short_term.view.summary import check_table
from longterm.output.diagnostics import failed_checks
from longterm.output.model import Block, Paragraph, Table, View, note
from longterm.output.wording import Document, Shown, level_name, percentile, response_name

LEVELS_IN_A_ROW = 2  # which fit in 80 columns


def summary(results: Document) -> View:
    blocks = [block for name, response in results["responses"].items() for block in _response(name, response)]
    blocks += [Table.of_pairs(results["conventions"]), check_table(results), note(tables.interval_note(results))]
    if designs := tables.design_note(results):
        blocks.append(note(f"{designs} A number after × is the ratio to the long-term value."))
    return View(results, blocks, results["title"])


def _response(name: str, response: Document) -> Iterator[Block]:
    shown, levels = Shown.for_response(response), response["levels"]
    header = [shown.label(response_name(name, response)), *map(level_name, levels)]
    columns = [_level_cells(level, shown) for level in levels]
    values = Table(header, _rows(columns, order=columns, missing=""), bold_rows=2)
    columns = [tables.design_cells(level, shown) for level in levels]
    designs = Table([""] * len(header), _rows(columns, order=sorted(columns, key=len, reverse=True), missing="none"))
    for pair in zip(values.folded(LEVELS_IN_A_ROW), designs.folded(LEVELS_IN_A_ROW), strict=True):
        yield from pair
    yield tables.state_table(response, shown, intervals=False)
    for level in levels:
        if advice := tables.advice(level, shown):
            yield note(f"At q = {level['q']:.3g}: {advice}\n")


def _rows(columns: Sequence[tables.Cells], order: Sequence[tables.Cells], missing: str) -> list[list[str]]:
    headings = dict.fromkeys(heading for column in order for heading in column)
    return [[heading, *(column.get(heading, missing) for column in columns)] for heading in headings]


def _level_cells(level: Document, shown: Shown) -> tables.Cells:
    value, matching, factor = tables.long_term_cells(level, shown).items()
    worst, marginal = tables.worst_state_cells(level, shown).items()
    customary = Customary.at(level, shown)
    verdict = [(f"Customary {customary.name}", customary.brief())] if customary else []
    cells = dict([value, matching, *verdict, factor, worst, *tables.contour_cells(level, shown).items(), marginal])
    return cells | tables.contribution_cells(level, shown) | tables.source_cells(level, shown)


def headlines(results: Document) -> Iterator[str]:
    """A line for each response and level, after any failed check."""
    yield from failed_checks(of_document(results))
    for name, response, level in tables.cases(results):
        shown = Shown.for_response(response)
        unit = "" if level["long_term"]["value"] is None else shown.unit
        value = f"{shown.estimate(level['long_term'])} {unit}".strip()
        matching = percentile(level["contour"]["equivalent_percentile"])
        yield f"{response_name(name, response)} at {level_name(level)}: {value}; matching percentile {matching}"


def plan_summary(plan: Document) -> View:
    lines = [f"{plan['table']}: {plan['finished']} runs finished, {plan['failed']} failed, {plan['waiting']} waiting."]
    if added := len(plan["added"]):
        lines.append(
            f"Added {added} runs. Make them and fill in their results. Then use `longterm run`, or plan again."
        )
    else:
        lines.append(f"No run was added: {plan['reason']}. --runs N adds some all the same.")
    if added and plan["half_width"]:
        lines.append(
            f"The widest interval from the runs is ±{plan['half_width']:.1%} now, and should become about "
            f"±{plan['expected_half_width']:.1%}."
        )
    return View(plan, [Paragraph(line) for line in lines])
