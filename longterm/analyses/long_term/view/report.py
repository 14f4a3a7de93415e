"""The output folder of a long-term analysis: the answer first, then the evidence for it, then the inputs."""

import platform
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import replace
from hashlib import sha256
from importlib.metadata import PackageNotFoundError, version
from itertools import groupby

from environment.diagnostics import of_document
from longterm.analyses.long_term.inputs import Inputs, Key
from longterm.analyses.long_term.result import LongTermResult
from longterm.analyses.long_term.view import answer, data, tables
from longterm.analyses.long_term.view.assumptions import assumptions_and_sources
from longterm.analyses.long_term.view.figures import analysed, stored
from longterm.analyses.short_term.view.summary import check_table
from longterm.analyses.site.view.report import contour_exhibit, data_and_fit
from longterm.analyses.site.view.summary import METHODS
from longterm.output.model import (
    Block,
    Blocks,
    Items,
    Paragraph,
    Section,
    Span,
    Table,
    View,
    exhibit,
    file_link,
    note,
    together,
    warnings_section,
)
from longterm.output.wording import Document, Shown, level_name, response_name
from longterm.output.writers.text import json_text

LIBRARIES = ("numpy", "scipy", "numba", "openturns")  # those that bear on the numbers
MOST_FILES, LONGEST_VALUE = 60, 400  # on the page
MEANING = (
    "The design value is the long-term value: over all sea states, it is passed with annual probability q. The contour "
    "method takes instead a percentile of the extreme in the worst sea state on the {method} contour of that q. The "
    "matching percentile gives the design value, and any lower one is too mild. “Conservative” says no more than that "
    "a percentile reaches the design value. It is no allowance for that value's own uncertainty, nor for a fault in "
    "the models."
)
SAME_CONTOURS = "Each contour comes from the joint model alone, and is the same for every response."
SURFACE = "The percentiles are those of the model, a surface that is fitted to all runs together."
GUMBEL_CHECK = (
    " The Gumbel fit takes only the runs in the worst sea state, at their own length, and serves as a check. A small p "
    "speaks against Gumbel."
)
OTHER_MODELS = (
    "These are the long-term values under other models that fit about as well. The interval leaves that choice out."
)
ERRORS = (
    "An error is against the long-term value, and a negative one is unconservative. The rows with a setting are the "
    "contour method with a correction for short-term variability."
)
KEYS = (
    "The study's keys, in SI units but for those that end in _deg or _hours. ",
    Span("A key in italics with a † was left to its default.", "default"),
    " All are in ",
    file_link("study_keys.csv"),
    ".",
)


def report(result: LongTermResult) -> View:
    document = result.document()
    site, environment = result.site, document["environment"]
    contours = contour_exhibit("Contours", site, environment, Paragraph(SAME_CONTOURS))
    responses = [_response(result, document, name, number) for number, name in enumerate(result.responses, 1)]
    links = [("Warnings", "warnings"), ("Wave climate", "climate")]
    links += [(section.heading, section.anchor) for section in responses]
    links += [("Inputs", "inputs"), ("Assumptions", "assumptions")]
    seeded = f"{document['runs']:,} runs, with seed" if document["runs"] else "Seed"
    assumptions, sources = assumptions_and_sources(result)
    signatures = [[role, "", "", ""] for role in ("Prepared by", "Checked by")]
    blocks: Blocks = [
        note(
            f"Long-term extreme response, by Longterm {document['version']}. "
            f"Kind of response: {result.inputs.study.kind}. {seeded} {document['seed']}."
        ),
        Paragraph([part for words, anchor in links for part in (Span(words, link=f"#{anchor}"), " ")], "contents"),
        Section("The answer", list(_answer(document))),
        warnings_section(document),
        Section("Checks that no wave changes", [replace(check_table(document), header=["Check", "Utilisation"])]),
        Section("The wave climate", [*data_and_fit(site, environment), contours], anchor="climate"),
        *responses,
        _inputs(result.inputs, document),
        _files(result.inputs, document),
        Section("Assumptions", [Section(topic, [Items(each)]) for topic, each in assumptions.items()], "assumptions"),
        together(
            Section("Sources", [Table.of_pairs(sources, ["Source", "For"])]),
            Table(["", "Name", "Date", "Signature"], signatures, style="signatures"),
        ),
    ]
    title = document["title"] or "Longterm report"
    return View(document, blocks, title, data.files(result, document), "report.html", "results.json")


def _answer(document: Document) -> Iterator[Block]:
    diagnostics = of_document(document)
    lead: answer.Words = [overall] if (overall := answer.overall(document)) else []
    if diagnostics:
        count = "warning" if len(diagnostics) == 1 else f"{len(diagnostics)} warnings"
        lead += [" Read ", Span(f"the {count}", link="#warnings"), " before using any value."]
    yield Paragraph(lead, "lead")
    for name, response, level in tables.cases(document):
        customary = answer.Customary.at(level, Shown.for_response(response))
        verdict = customary.verdict if customary else "undecided"
        words = answer.answer(level, response, document["confidence"])
        words += _see_warnings(answer.warnings_of(name, level, diagnostics))
        heading = f"{response_name(name, response)} at {level_name(level)}"
        yield Section(heading, [Paragraph(words)], style=f"case {verdict}")
    yield note(MEANING.format(method=METHODS[document["contour_method"]]))
    yield note(tables.interval_note(document))


def _see_warnings(numbers: list[int]) -> answer.Words:
    if not numbers:
        return []
    words: answer.Words = [" See warning " if len(numbers) == 1 else " See warnings "]
    for number in numbers:
        words += [Span(str(number), link=f"#warning-{number}"), ", "]
    return [*words[:-1], "."]


def _response(result: LongTermResult, results: Document, name: str, number: int) -> Section:
    document = results["responses"][name]
    response = analysed.AnalysedResponse(name, document, result)
    shown, levels = response.shown, response.levels
    places = range(len(levels))

    def by_level(cells_of: Callable[[Document, Shown], tables.Cells]) -> Table:
        return _by_level({level_name(level): cells_of(level, shown) for level in levels})

    worst = [analysed.worst_sea_state(response), analysed.runs(response)]
    blocks: list[Block | None] = [
        exhibit("The worst sea state", worst, [by_level(tables.worst_state_cells)]),
        tables.state_table(document, shown, intervals=True),
    ]
    long_term = by_level(tables.long_term_cells)
    if any(papers := [analysed.gumbel_paper(response, at) for at in places]):
        fits = by_level(tables.gumbel_cells)
        heading = "The extremes there, and their Gumbel fit" if fits else "The extremes there"
        surface = note(SURFACE + GUMBEL_CHECK if fits else SURFACE) if results["runs"] and long_term else None
        blocks.append(exhibit(heading, papers, [by_level(tables.contour_cells), fits, surface], wide=True))
    if any(curves := [stored.long_term_curve(response), stored.matching_percentile(response)]):
        maps = [analysed.contributions(response, at) for at in places]
        blocks.append(exhibit("The long-term curve", curves, [long_term]))
        blocks.append(exhibit("Which sea states contribute", maps, [by_level(tables.contribution_cells)]))
    if split := stored.uncertainty(response):
        advice = {level_name(level): tables.advice(level, shown) for level in levels}
        words = [Paragraph(f"At {level}: {each}") for level, each in advice.items() if each]
        blocks.append(exhibit("The split of the uncertainty", [split], [by_level(tables.source_cells), *words]))
        if models := by_level(tables.model_cells):
            blocks.append(together(models, note(OTHER_MODELS)))
    blocks += _other_methods(results, levels, shown)
    blocks += [stored.design_wave(response, at) for at in places]
    return Section(response.label, blocks, anchor=f"response-{number}")


def _by_level(levels: dict[str, tables.Cells]) -> Table:
    """A row for each level, and a column for each heading, that has a value."""
    known = {name: {key: cell for key, cell in cells.items() if cell != "none"} for name, cells in levels.items()}
    headings = dict.fromkeys(heading for cells in known.values() for heading in cells)
    rows = [[name, *(cells.get(heading, "") for heading in headings)] for name, cells in known.items() if cells]
    return Table(["Level", *headings], rows)


def _other_methods(results: Document, levels: list[Document], shown: Shown) -> Iterator[Section]:
    compared = [(level, tables.method_table(level, shown), tables.design_table(level, shown)) for level in levels]
    compared = [(level, methods, designs) for level, methods, designs in compared if methods or designs]
    for number, (level, methods, designs) in enumerate(compared, 1):
        closing = note(_methods_note(results, level)) if methods and number == len(compared) else None
        yield Section(f"Other methods at {level_name(level)}", [together(methods, designs, closing)])


def _methods_note(results: Document, level: Document) -> str:
    notes = [ERRORS]
    if results["runs"]:
        notes.append("Importance sampling assumes no distribution.")
    if "inverse_form" in level["methods"]:
        notes.append("FORM and SORM see only one design point.")
    return " ".join([*notes, tables.design_note(results)])


def _inputs(inputs: Inputs, document: Document) -> Section:
    rows = [[name, _study_keys(name, list(keys))] for name, keys in groupby(inputs.keys, lambda key: key.table)]
    conventions = Section("How the inputs were read", [Table.of_pairs(document["conventions"])])
    return Section("Inputs", [note(KEYS), Table((), rows), conventions], anchor="inputs")


def _study_keys(table: str, keys: list[Key]) -> answer.Words:
    words: answer.Words = []
    for key in (key for key in keys if key.text):
        is_long = len(key.text) > LONGEST_VALUE
        value = key.text[:LONGEST_VALUE].rsplit(" ", 1)[0] + " …" if is_long else key.text
        pair = f"{key.name}\N{NO-BREAK SPACE}=\N{NO-BREAK SPACE}{value}"
        words += [pair if key.is_given else Span(f"{pair}†", "default"), "; "]
    if words:
        words[-1] = ". "
    is_item = table.rpartition(".")[2].isdigit()  # the items of a list would each repeat the keys that none sets
    if not is_item and (unset := [key.name for key in keys if not key.text]):
        words.append(Span(f"Not set: {', '.join(unset)}.", "note"))
    return words


def _files(inputs: Inputs, document: Document) -> Section:
    files = [(file.name, file.role, file.sha256) for file in inputs.files[:MOST_FILES]]
    files.append(("results.json", "these results", sha256(json_text(document).encode()).hexdigest()))
    rows = [([Span(name, "code")], role, [Span(digest, "code")]) for name, role, digest in files]
    more = len(inputs.files) - MOST_FILES
    words: answer.Words = [
        f"There are {more:,} more input files. " if more > 0 else "",
        "The inputs' hashes were taken as the analysis began, and are in ",
        file_link("file_hashes.csv"),
        f". Seed {document['seed']}. Longterm {document['version']}, on {', '.join(_software())}. ",
        "The numbers of this page are in ",
        file_link("results.json"),
        " and the CSV files beside it, with every digit, and in the unit that the response came in: SI, unless your "
        "own simulator or RAO has another.",
    ]
    return Section("Files, seed and version", [Table(["File", "Role", "SHA-256"], rows), Paragraph(words)])


def _software() -> Iterator[str]:
    """Python and the libraries, each with its version."""
    yield f"Python {platform.python_version()}"
    for name in LIBRARIES:
        with suppress(PackageNotFoundError):  # openturns has no wheel for some systems
            yield f"{name} {version(name)}"
