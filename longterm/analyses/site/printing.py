"""What `records` and `contour` print."""

from longterm.analyses.site import view as site_wording
from longterm.output.terminal import say, table
from longterm.output.wording import Document


def show_record(record: Document) -> None:
    table(["", ""], site_wording.record_rows(record).items())


def show_contours(document: Document) -> None:
    environment = document["environment"]
    record = site_wording.record_rows(environment["records"]) if environment["records"] else {}
    table(["", ""], (record | site_wording.model_rows(environment)).items())
    for header, *rows in site_wording.check_tables(environment):
        table(header, rows)
    for contour in document["contours"]:
        say(site_wording.contour_heading(contour))
        header, *rows = map(list, zip(*site_wording.design_point_rows(contour, document["period_kind"]), strict=True))
        table(header, rows)
    if document["parts"]:
        header, *rows = site_wording.part_rows(document)
        table(header, rows)
    say("The points cover the upper half of each contour. --out DIR writes all 360, with the bands and plots.")
    if document["contours"][0]["band"]:
        say(f"Brackets are {100 * document['confidence']:g}% intervals, for the length of the record alone.")
