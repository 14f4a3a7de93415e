"""A view as the files of an output folder."""

from collections.abc import Mapping
from pathlib import Path

from environment.common.progress import stage
from environment.errors import InputError
from longterm.folder.writing import write_all
from longterm.output.figures.painting import picture_png
from longterm.output.model import DataTable, View
from longterm.output.writers.page import html_text
from longterm.output.writers.text import csv_text, json_text


def write_view(view: View, folder: Path, inputs: Mapping[Path, str] | None = None) -> list[str]:
    """Writes a view's tables, pictures, page and JSON, all or none, and returns their paths.

    `inputs` are the files that no result may replace, each with what it is, as in "the table of runs".
    """
    names = [*view.files, *filter(None, (view.page_file, view.json_file))]
    for path, role in (inputs or {}).items():
        if any(is_same_file(path, folder / name) for name in names):
            raise InputError(f"{path} is {role}, and a result would replace it. Choose another folder.")
    contents = {}
    with stage("writing the tables"):
        for name, file in view.files.items():
            if isinstance(file, DataTable):
                contents[name] = _encoded(csv_text(file.header, file.rows))
            else:
                contents[name] = picture_png(file)
    if view.page_file:
        contents[view.page_file] = _encoded(html_text(view))
    if view.json_file:
        contents[view.json_file] = _encoded(json_text(view.document))
    write_all(folder, contents)
    return [str(folder / name) for name in names]


def _encoded(text: str) -> bytes:
    """UTF-8, in which a file name of undecodable bytes is escaped."""
    return text.encode(errors="backslashreplace")


def is_same_file(first: Path, second: Path) -> bool:
    return first.exists() and second.exists() and first.samefile(second)
