"""One small view, through every writer."""

import json
import re

import pytest

from environment.diagnostics import Diagnostic, as_keys
from environment.errors import InputError
from longterm import plots
from longterm.output.model import DataTable, Figure, Items, Paragraph, Section, Span, Table, View, warnings_section
from longterm.output.utilisation import Utilisation, check_utilisations
from longterm.output.writers import terminal
from longterm.output.writers.files import write_view

NAME = "=[bold]<b>\x1b"


def view():
    failed = check_utilisations([Utilisation("burst", 1.5)])
    document = as_keys([*failed, Diagnostic("some-cause", f"{NAME} is odd.")])
    inner = Section("Inner", [Table([NAME, "Value"], [[NAME, [Span(NAME, "code")]]]), Items([NAME])])
    blocks = [
        Section("Outer", [Paragraph([Span(NAME, "strong"), Span(NAME, link="a.csv")]), inner]),
        Section("Empty", [None, Table(["No rows"], []), Paragraph(""), Section("Empty too", [])]),
        Figure(NAME, lambda axes: axes.plot([0, 1]), ("a.csv",)),
        warnings_section(document),
    ]
    return View(document, blocks, NAME, {"a.csv": DataTable([NAME, "x"], [["-a", -0.1]])}, "a.html", "a.json")


def test_the_terminal_says_a_failed_check_first_and_takes_no_markup(capsys):
    terminal.show(view())
    printed = capsys.readouterr()
    assert printed.out.startswith("The check fails: burst is 1.500")
    assert "=[bold]<b>?" in printed.out and "\x1b" not in printed.out + printed.err
    assert "Empty" not in printed.out and "No rows" not in printed.out
    assert printed.err.count("Warning: ") == 2


def test_json_is_alone_on_standard_output(capsys, tmp_path):
    terminal.show(view(), as_json=True, report=tmp_path)
    printed = capsys.readouterr()
    assert json.loads(printed.out) == view().document
    assert "Report: " in printed.err


def test_a_folder_holds_the_page_the_table_and_the_document(tmp_path):
    assert write_view(view(), tmp_path) == [str(tmp_path / name) for name in ("a.csv", "a.html", "a.json")]
    assert (tmp_path / "a.csv").read_text() == f"'{NAME},x\n'-a,-0.1\n"
    assert json.loads((tmp_path / "a.json").read_text()) == view().document
    page = (tmp_path / "a.html").read_text("utf-8")
    assert "<b>" not in page
    assert re.findall(r"<(h[2-9])[^>]*>(.*?)<", page) == [("h2", "Outer"), ("h3", "Inner"), ("h2", "Warnings")]
    assert page.index('<p class="failed">The check fails') < page.index("Outer")
    assert 'id="warning-2"' in page


def test_no_file_is_written_where_one_would_replace_an_input(tmp_path):
    (tmp_path / "a.csv").write_text("mine")
    with pytest.raises(InputError, match=r"a\.csv is the measured series, and a result would replace it"):
        write_view(view(), tmp_path, {tmp_path / "a.csv": "the measured series"})
    assert [(path.name, path.read_text()) for path in tmp_path.iterdir()] == [("a.csv", "mine")]


def test_a_folded_table_repeats_the_headings_of_its_rows():
    first, second = Table(["", "a", "b", "c"], [["x", "1", "2", "3"]]).folded(2)
    assert (first.header, first.rows) == (["", "a", "b"], [["x", "1", "2"]])
    assert (second.header, second.rows) == (["", "c"], [["x", "3"]])


def test_a_public_plot_describes_each_of_its_parameters():
    described = re.findall(r"^(\w+) : (.*)", plots.design_wave.__doc__, re.MULTILINE)
    assert [name for name, _ in described] == ["results", "response", "q", "ax"]
    assert "path" in described[0][1] and "path" not in plots.runs.__doc__
