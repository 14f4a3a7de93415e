"""The wave climate's sections of a report, and the output folder of `longterm contour`."""

from collections.abc import Sequence

from longterm.analyses.site.analysis import Site
from longterm.analyses.site.view import data, figures, summary
from longterm.output.model import Block, Blocks, Section, Span, Table, View, exhibit, note, together, warnings_section
from longterm.output.wording import Document, percent

POINTS_IN_A_ROW = 15  # which a printed page holds
DEPENDENCE = (
    "Given Hs, the logarithm of the period has the mean a₁ + a₂ Hs",
    Span("a₃", "sup"),
    ", by log_mean, and the variance or standard deviation b₁ + b₂ exp(−b₃ Hs), by log_variance or log_sd.",
)
STORM_PEAKS = (
    "The joint model counts each sea state of a storm, and the peaks count the storm once. So the peaks usually give a "
    "little less."
)
OSCILLATORS = (
    "Linear oscillators with 10% damping and these natural periods. Their response is summed once over the record's "
    "own sea states, and once over the model."
)
CLUSTERING = "Sea states come in runs, so one storm or calm can put many outside."


def report(document: Document, sites: Sequence[Site]) -> View:
    """`sites` is the whole climate, and then each part of it."""
    kind = document["period_kind"]
    parts = list(zip(sites, [document, *document["parts"]], strict=True))
    coverage = "The points cover the upper half of each contour."
    if document["contours"][0]["band"]:
        coverage += (
            f" Brackets and bands are {percent(document['confidence'])} intervals. They allow for the length of the "
            "record, but not for errors in the form of the joint model."
        )
    split = Section("The parts of the climate", [summary.part_table(document)])
    blocks: list[Block] = [
        Section("Design points", [*_design_points(document, kind), split, note(coverage)]),
        warnings_section(document),
    ]
    for site, part in parts:
        is_whole, environment = part is document, part["environment"]
        points = [] if is_whole else _design_points(part, kind)
        fit = data_and_fit(site, environment, with_record=is_whole)
        heading = f"The wave climate: {site.part_name}" if site.part_name else "The wave climate"
        blocks.append(Section(heading, [contour_exhibit("", site, environment), *points, *fit]))
    footer: list[str | Span] = [
        f"Longterm {document['version']}, seed {document['seed']}. The numbers are in contours.json and the CSV files "
        "beside this page, in SI units."
    ]
    if document["parts"]:
        footer += [" Their column ", Span("part", "code"), " names the part."]
    contours = {site.part_name: part["contours"] for site, part in parts}
    return View(
        document,
        [*blocks, note(footer)],
        title=document["title"] or "Environmental contours",
        files=data.contour_files(contours, kind) | data.figure_files(sites),
        page_file="report.html",
        json_file="contours.json",
    )


def _design_points(part: Document, kind: str) -> list[Section]:
    sections = []
    for contour in part["contours"]:
        rows = [[heading, *values] for heading, values in summary.design_points(contour, kind).items()]
        table = Table([""] * len(rows[0]), rows)
        sections.append(Section(summary.contour_heading(contour), table.folded(POINTS_IN_A_ROW)))
    return sections


def contour_exhibit(heading: str, site: Site, environment: Document, *words: Block) -> Section:
    methods = dict.fromkeys(line.method for line in site.contours)
    outside: Blocks = [summary.outside_table(environment), note(CLUSTERING)] if environment["fit"] else []
    return exhibit(heading, [figures.contours(site, method) for method in methods], [*words, *outside])


def data_and_fit(site: Site, environment: Document, *, with_record: bool = True) -> Blocks:
    has_dependence = isinstance(environment.get("period", {}).get("log_mean"), list)
    model = [Table.of_pairs(summary.model_rows(environment)), note(DEPENDENCE) if has_dependence else None]
    if not environment["fit"]:
        return [Section("The joint model, as the study gives it", model)]
    record = summary.record_rows(environment["records"]) if with_record else {}
    checks = [
        figures.hs_quantiles(site),
        figures.period_quantiles(site),
        figures.extreme_hs(site),
        figures.oscillator_errors(site),
        together(summary.extreme_hs_table(environment), note(STORM_PEAKS) if environment["fit"]["storms"] else None),
        together(summary.oscillator_table(environment), note(OSCILLATORS)),
    ]
    return [
        Section("Data", [Table.of_pairs(record)]),
        Section("Fit", model),
        Section("The model against the record", checks),
    ]
