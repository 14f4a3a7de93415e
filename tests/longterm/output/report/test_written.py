"""One report, read in every way that a reviewer would. The tests share a file so that they share its making."""

import csv
import hashlib
import html
import json
import re
import shutil
import threading
from http.server import BaseHTTPRequestHandler, HTTPServer
from pathlib import Path

import numpy as np
import pytest
from matplotlib.collections import PathCollection, QuadMesh
from matplotlib.figure import Figure
from pytest import approx

import longterm
from longterm import plots
from longterm.analyses.long_term.view.summary import summary
from longterm.analyses.short_term.view.figures import upright_envelopes
from longterm.folder.writing import RESULT_FILES
from longterm.output.figures.painting import picture_png
from longterm.output.writers import terminal
from tests.longterm.output.report.awkward import FORMULA, MARKUP, UNIT, write_study

pytestmark = pytest.mark.painted
BROWSER = next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome", "chrome"))), None)


def rows(path):
    with Path(path).open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


def words_of(path):
    page = Path(path).read_text(encoding="utf-8").partition("<body>")[2]
    return " ".join(html.unescape(re.sub(r"<[^>]*>", "", page)).split())


def assert_no_formula(folder):
    for path in folder.glob("*.csv"):
        for cell in (cell for row in csv.reader(path.read_text(encoding="utf-8").splitlines()) for cell in row):
            assert not cell.startswith(tuple("=+@")) and (not cell.startswith("-") or float(cell) <= 0), (path, cell)


def assert_no_markup(path):
    assert not re.search("<script|<b>", path.read_text(encoding="utf-8"))
    assert FORMULA in words_of(path) and f"{MARKUP} ({UNIT})" in words_of(path)


def test_the_answer_comes_first_and_then_the_evidence_in_order(written):
    words = words_of(written.folder / "report.html")
    parts = ["The answer", "Warnings", "Data", "Fit", "Contours", "The worst sea state", "their Gumbel fit"]
    parts += ["The long-term curve", "Which sea states", "The split of", "Inputs", "SHA-256", "Assumptions", "Sources"]
    headings = " ".join(
        re.findall(r"<(?:h[23]|th)\b[^>]*>([^<]*)", (written.folder / "report.html").read_text("utf-8"))
    )
    places = [headings.index(part) for part in parts]
    assert places == sorted(places)
    row = rows(written.folder / "design_values.csv")[0]
    value, low, high = (float(row[f"long_term{end}"]) / 1e6 for end in ("", "_low", "_high"))
    first = words[: words.index("The wave climate")].rpartition("Warnings")[0]
    assert f"The design value is {value:.0f} MN m, with a 95% interval of {low:.0f} to {high:.0f} MN m." in first
    assert f"The matching percentile is {float(row['equivalent_percentile']):.1%} (" in first
    assert "percentile = 0.9†" in words and "max_runs = 120;" in words


def test_the_hashes_are_those_of_the_files(written):
    listed, page = rows(written.folder / "file_hashes.csv"), words_of(written.folder / "report.html")
    assert [row["file"] for row in listed] == ["study.toml", "site.csv", "model.py", "part.py"]
    for row in listed:
        assert row["sha256"] == hashlib.sha256((written.folder.parent / row["file"]).read_bytes()).hexdigest()
        assert row["sha256"] in page
    assert hashlib.sha256((written.folder / "results.json").read_bytes()).hexdigest() in page


def drawn_numbers(axes):
    lines = [line.get_xydata() for line in axes.lines if line.get_transform() is axes.transData]
    dots = [(each.get_offsets(), each.get_array()) for each in axes.collections if isinstance(each, PathCollection)]
    cells = [each.get_array().compressed() for each in axes.collections if isinstance(each, QuadMesh)]
    bars = [bar.get_height() for each in axes.containers for bar in each]
    numbers = np.concatenate([np.ravel(each) for each in (*lines, *sum(dots, ()), *cells, bars)])
    return numbers[np.isfinite(numbers)]


def assert_the_files_hold_the_figures(drawn, folder):
    """But for a prefix, a percent, or the scale of Gumbel paper. Levels are drawn at 0, 1 and so on."""
    for axes, files in drawn.figures:
        cells = re.findall(r"-?\d[\d.]*(?:e[+-]\d+)?", "".join((folder / name).read_text("utf-8") for name in files))
        held = np.array(cells, float)
        reduced = -np.log(-np.log(held[(held > 0) & (held < 1)]))
        held = np.sort(np.concatenate([held, 100 * held, held / 1e3, held / 1e6, reduced, [0, np.inf]]))
        numbers = drawn_numbers(axes)
        assert numbers.size
        assert held[np.searchsorted(held, numbers - 1e-12 * abs(numbers))] == approx(numbers, rel=1e-11), files


def test_each_figure_names_the_files_that_hold_its_numbers(written):
    assert len(written.drawn.figures) == 5 + 2 * 7
    assert_the_files_hold_the_figures(written.drawn, written.folder)
    captions = re.findall("<figcaption>(.*?)</figcaption>", (written.folder / "report.html").read_text("utf-8"))
    named = sorted(tuple(re.findall('href="(.*?)"', caption)) for caption in captions)
    assert named == sorted(files for _, files in written.drawn.figures)


def test_the_worst_sea_state_tops_its_figure_for_a_minimum_too(written):
    along, values = (rows(written.folder / f"{name}.csv") for name in ("figure_worst_sea_state", "design_values"))
    for row, severest in zip(values, (max, min), strict=True):
        medians = [float(each["median"]) for each in along if each["response"] == row["response"]]
        assert severest(medians) == approx(float(row["median"]), rel=0.005)


def test_names_stay_text_in_a_run(written, capsys):
    assert_no_markup(written.folder / "report.html")
    assert all(map(written.drawn.shows, (f"{FORMULA} (MN m)", MARKUP, UNIT)))
    terminal.show(summary(written.results.to_dict()))
    printed = capsys.readouterr().out
    assert f"{FORMULA} (MN m)" in printed and MARKUP in printed
    assert_no_formula(written.folder)
    assert [row["response"] for row in rows(written.folder / "design_values.csv")] == [f"'{FORMULA}", MARKUP]
    assert {path.name for path in written.folder.glob("[!.]*")} == RESULT_FILES


def test_names_stay_text_in_a_simulation(command, tmp_path, drawn):
    asked = "--hs", 5, "--tp", 9, "--seeds", 1, "--series", "--out", "out"
    printed = command("simulate", write_study(tmp_path), *asked).out
    assert f"{FORMULA} (MN m)" in printed and MARKUP in printed
    [series] = Path("out").glob("[!.]*")
    assert re.fullmatch(r"series_\d+\.csv", series.name)
    assert list(rows(series)[0]) == ["time [s]", f"'{FORMULA} [N m]", f"{MARKUP} [{UNIT}]"]
    envelope = {"unit": UNIT, "z": [-1, 0], "least": [0, 0], "mean": [1, 1], "greatest": [2, 2]}
    picture_png(upright_envelopes({MARKUP: envelope}))
    assert drawn.shows(f"{MARKUP} ({UNIT})")


def test_names_stay_text_in_a_sweep(command, tmp_path, drawn):
    asked = "--vary", "analysis.seed=1,2", "--hs", 5, "--tp", 9, "--seeds", 8, "--limit", f"{FORMULA}=2e9"
    outcome = command("sweep", write_study(tmp_path), *asked, "--out", "out")
    assert f"{FORMULA} (MN m)" in outcome.out and MARKUP in outcome.out, outcome.err
    assert f"{FORMULA} at most 2000 MN m" in outcome.out
    assert_no_markup(Path("out/sweep.html"))
    assert drawn.shows(FORMULA) and drawn.shows(f"{MARKUP} ({UNIT})")
    assert_no_formula(Path("out"))
    assert {row["response"] for row in rows("out/sweep.csv")} == {f"'{FORMULA}", MARKUP}
    assert {path.name for path in Path("out").glob("[!.]*")} == {
        "runs.sqlite",
        "sweep.html",
        "sweep.json",
        "sweep.csv",
        "sweep_search.csv",
    }
    assert_the_files_hold_the_figures(drawn, Path("out"))


def test_a_search_has_its_numbers_in_a_file(tmp_path, drawn):
    study = {"response": {"kind": "oscillator", "natural_period": 8, "damping_ratio": 0.1}}
    asked = {"wave_height": 2, "wave_period": 8, "limits": "displacement=4", "solve": "response.damping_ratio=0.05:0.5"}
    found = longterm.sweep(study, **asked, out=tmp_path)
    assert_the_files_hold_the_figures(drawn, tmp_path)
    assert all(float(row["value"]) == approx(0.5 / float(row["tried"])) for row in rows(tmp_path / "sweep_search.csv"))
    assert plots.sweep(found, ax=Figure().subplots()).get_ylabel() == "displacement (m)"


def test_a_comparison_has_its_numbers_in_files(tmp_path, drawn):
    time = np.arange(0, 2000, 0.5)
    wave = np.sin(time) * (2 + np.sin(time / 17))
    found = longterm.compare((time, wave), (time, 2 * wave), m=3, out=tmp_path)
    del drawn.figures[2:]  # the others draw running sums of theirs
    assert_the_files_hold_the_figures(drawn, tmp_path)
    lines = plots.comparison(found, "damage", ax=Figure().subplots()).lines
    assert [line.get_ydata()[-1] for line in lines] == approx([1, 2**3])


def test_every_plot_draws_on_the_axes_given(written):
    results, others = written.results, {"comparison", "design_wave", "gumbel_fit", "sweep"}
    names = [name for name in plots.__all__ if name not in others and not name.startswith("line_")]
    for name, axes in zip(names, Figure().subplots(len(names)), strict=True):
        assert getattr(longterm.plots, name)(results, ax=axes) is axes
        assert drawn_numbers(axes).size and axes.get_xlabel() and axes.get_ylabel()
    least = plots.gumbel_paper(results, MARKUP, q=0.01, ax=Figure().subplots())
    assert least.lines[-1].get_xdata()[0] == results.table().long_term[1]
    stored = plots.uncertainty(written.folder, ax=Figure().subplots())
    assert stored.containers[0][0].get_height() == approx(results.table().half_width_runs[0] / 1e6)


@pytest.mark.parametrize(
    ("ask", "words"),
    [
        (lambda results: plots.runs(results, "=1+2"), r"Did you mean '=1\+1'"),
        (lambda results: plots.contributions(results, q=100), "Choose from: 0.01"),
        (lambda results: plots.design_wave(results), "no design wave"),
        (lambda results: plots.gumbel_paper(results.to_dict()), "needs more than results.json"),
        (lambda results: plots.long_term_curve({"format": 2}), "reads format 1"),
        (lambda results: plots.long_term_curve(results.table()), "not what `longterm run` gives"),
        (lambda results: plots.long_term_curve(__file__), "not valid JSON"),
        (lambda results: plots.contours(results, ax=Figure().subplots(2)), "one matplotlib Axes"),
        (lambda results: plots.sweep(results), "longterm.sweep returns"),
    ],
)
def test_a_plot_that_cannot_be_given_says_why(written, ask, words):
    with pytest.raises(longterm.InputError, match=words):
        ask(written.results)


def test_a_result_never_replaces_a_record(written, tmp_path):
    (tmp_path / "figure_record.csv").hardlink_to(written.folder.parent / "site.csv")
    with pytest.raises(longterm.InputError, match="csv is an input"):
        written.results.write(tmp_path)


class Nothing(BaseHTTPRequestHandler):
    def do_GET(self):
        self.send_response(204)
        self.end_headers()

    def log_message(self, *arguments):
        pass


def visit(browser, path):
    """The page, what it told the console or raised, and what else it asked for."""
    page, faults, requests = browser.new_page(), [], []
    page.on("console", lambda message: faults.append(message.text))
    page.on("pageerror", lambda error: faults.append(str(error)))
    page.on("dialog", lambda dialog: (faults.append(dialog.message), dialog.dismiss()))
    page.on("request", lambda request: requests.append(request.url))
    page.goto(path.as_uri(), wait_until="load", timeout=120_000)
    page.wait_for_load_state("networkidle")  # alone, this can come before a slow machine has read the whole page
    return page, faults, [url for url in requests if url != path.as_uri() and not url.startswith("data:")]


@pytest.mark.skipif(BROWSER is None, reason="needs Chromium or Chrome on the PATH, as from `apt-get install chromium`")
def test_chromium_opens_the_report_with_no_error_and_no_request(written, tmp_path):
    from playwright.sync_api import sync_playwright

    report = written.folder / "report.html"
    with sync_playwright() as driver, HTTPServer(("127.0.0.1", 0), Nothing) as server:
        offline = "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"
        browser = driver.chromium.launch(executable_path=BROWSER, args=[offline])
        page, faults, requests = visit(browser, report)
        assert (faults, requests) == ([], [])
        assert page.evaluate("[...document.images].map(image => image.naturalWidth)") == [810] * 19
        assert page.title() == json.loads(report.with_name("results.json").read_text())["title"]
        assert MARKUP in page.inner_text(".case >> nth=-1")
        page.emulate_media(media="print")
        page.set_viewport_size({"width": 688, "height": 1000})  # A4, inside its margins
        assert page.evaluate("document.documentElement.scrollWidth") == 688

        # The same look finds both faults in a page that has them.
        threading.Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
        logo, spoilt = f"http://127.0.0.1:{server.server_port}/logo.png", tmp_path / "spoilt.html"
        unguarded = re.sub("<meta http-equiv.*", "", report.read_text("utf-8"))
        spoilt.write_text(unguarded.replace("</h1>", f'</h1><img src="{logo}"><script>missing()</script>'), "utf-8")
        try:
            assert visit(browser, spoilt)[1:] == (["missing is not defined"], [logo])
        finally:
            server.shutdown()
