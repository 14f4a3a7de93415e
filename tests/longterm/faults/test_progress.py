"""Every long stage shows progress, in a log and on a terminal."""

import re
import sys
import time

import numpy as np
import pytest

import longterm.analyses.long_term.analysis
import reliability.experiments.planning
from environment.fit import resampling
from longterm.output.figures import painting

TWO = "return {name: hs * np.random.default_rng(seed).gumbel(9) for name in 'ab'}"
ONE_LEVEL = ("q = [1e-2, 1e-4]", "q = [1e-2]\nform = false\ndesign_storm = false")


@pytest.fixture
def hold(monkeypatch, capfd):
    """Makes a function's first call last until standard error shows some words. Returns the words that were seen."""
    if display := sys.modules.get("longterm.output.writers.progress"):
        monkeypatch.setattr(display, "SHORTEST_PAUSE", 0.02)
    seen = []

    def patch(owner, name, pattern):
        original, pending = getattr(owner, name), [pattern]

        def held(*arguments, **options):
            shown, deadline = "", time.monotonic() + 10
            while pending and time.monotonic() < deadline and not re.search(pattern, shown):
                time.sleep(0.02)
                shown += capfd.readouterr().err
            if pending and pending.pop():
                seen.extend(re.findall(pattern, shown)[:1])
            return original(*arguments, **options)

        monkeypatch.setattr(owner, name, held)
        return seen

    return patch


@pytest.mark.parametrize("on_terminal", [False, pytest.param(True, marks=pytest.mark.slow)])
def test_the_stages_between_and_after_the_runs_show_progress(command, study, hold, monkeypatch, on_terminal):
    if on_terminal:
        for name, value in {"FORCE_COLOR": "1", "TERM": "xterm", "COLUMNS": "100"}.items():
            monkeypatch.setenv(name, value)
    hold(reliability.experiments.planning, "fit_surface", r"24/120 runs; placing runs, 0/2 responses")
    hold(longterm.analyses.long_term.analysis, "analyse_runs", r"intervals, 0/2 responses")
    seen = hold(painting, "_painted", r"drawing the report, 0/\d+ figures")
    assert command("run", study("crest", ONE_LEVEL, function=TWO)).code == 0
    assert len(seen) == 3, seen


def test_fitting_a_record_and_drawing_its_contours_show_progress(command, hold, tmp_path):
    rng = np.random.default_rng(1)
    times = np.datetime64("2000-01-01T00:00") + np.arange(6 * 2920) * np.timedelta64(3, "h")
    hs = 0.3 + 2 * rng.weibull(1.4, len(times))
    tp = (5 + 2.5 * np.sqrt(hs)) * rng.lognormal(0, 0.12, len(times))
    rows = (f"{at},{height:.2f},{period:.2f}\n" for at, height, period in zip(times, hs, tp, strict=True))
    (tmp_path / "site.csv").write_text("time,hs,tp\n" + "".join(rows))
    hold(resampling.HsSample, "redrawn", r"0/40 resamples")
    seen = hold(painting, "_painted", r"0/\d+ figures")
    outcome = command("contour", "site.csv", "--return-period", 10, "--resamples", 40, "--out", "out")
    assert (outcome.code, len(seen)) == (0, 2), outcome.err


def test_a_comparison_shows_progress(command, hold, tmp_path):
    values = np.random.default_rng(1).normal(size=2000)
    (tmp_path / "a.csv").write_text("time,x\n" + "".join(f"{at},{x}\n" for at, x in enumerate(values)))
    seen = hold(painting, "_painted", r"Comparing: drawing the report")
    assert (command("compare", "a.csv", "a.csv", "--out", "out").code, len(seen)) == (0, 1)
