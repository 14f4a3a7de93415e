"""`longterm compare`, against closed forms for sines and Gaussian motions, and against SciPy."""

import csv
import json
from math import gamma
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx
from scipy import signal

import longterm
from benchmarks.compare import gaussian_motion
from reliability.signals.blocks import Scattered, block_count, blocks
from reliability.signals.filtering import Band, Signal, filtered, refined
from reliability.signals.spectrum import welch
from tests.longterm.output.test_formats import assert_within, sample

DEG = {"measured_unit": "deg", "calculated_unit": "deg"}


def sine(amplitude=1.0, *, step=0.125, seconds=2000.0, period=10.0):
    time = step * np.arange(round(seconds / step) + 1)
    return time, amplitude * np.cos(2 * np.pi * time / period)


def write(name, header, *columns):
    np.savetxt(name, np.column_stack(columns), "%.7g", ",", header=header, comments="")
    return name


def test_two_sines_of_other_steps_and_lengths():
    curve = {"log_a": [7.3369, 8.2650], "m": [2.9939, 5.0238], "range_unit": "deg"}
    found = longterm.compare(sine(1.0), sine(2.0, step=0.25, seconds=3000), **DEG, **curve)
    rates = 360 * 2.0**5.0238 / 10**8.2650, 360 * 4.0**2.9939 / 10**7.3369  # below and above the knee
    assert [found[role]["damage_per_hour"]["value"] for role in ("measured", "calculated")] == approx(rates)
    assert found["ratio"]["damage"]["value"] == approx(rates[1] / rates[0])
    assert found["ratio"]["standard_deviation"]["value"] == approx(2, rel=1e-3)
    spectrum = found["calculated"]["spectrum"]
    assert spectrum["moments"]["0"] == approx(2, rel=1e-3)
    assert (spectrum["peak_period"], spectrum["zero_crossing_period"]) == approx((10, 10), rel=2e-3)
    assert spectrum["bandwidth"] < 0.05


@pytest.mark.parametrize(("unit", "warned"), [("MPa", 0), ("Pa", 2)])
def test_stresses_in_the_wrong_unit_do_next_to_no_damage(unit, warned):
    units = {"measured_unit": unit, "calculated_unit": unit, "range_unit": "MPa"}
    found = longterm.compare(sine(10.0), sine(10.0), log_a=12.164, m=3, **units)
    assert sum("next to nothing" in warning for warning in found["warnings"]) == warned


def test_a_narrow_band_has_rayleigh_ranges_and_their_damage():
    motion = gaussian_motion(100_000, 1.0, 0.05, seed=1)  # only ten samples to a cycle
    side = longterm.compare(motion, motion, m=4)["measured"]
    scale = 2 * np.sqrt(2) * side["standard_deviation"]["value"]
    assert side["refinement"] > 1
    assert (side["weibull"]["shape"], side["weibull"]["scale"]) == approx((2, scale), rel=0.03)
    closed = scale * (0.1 * gamma(1 + 4 / 2)) ** (1 / 4)
    assert side["equivalent_range"]["value"] == approx(closed, rel=0.01)
    assert side["weibull"]["equivalent_range"] == approx(closed, rel=0.01)


@settings(max_examples=15, deadline=None)
@given(st.floats(0, 179), st.floats(0, 0.9))
def test_an_ellipse_in_any_direction(direction, ratio):
    time, major = sine(seconds=500)
    turned = (major + 1j * ratio * np.sin(2 * np.pi * time / 10)) * np.exp(1j * np.radians(direction))
    found = longterm.compare((time, turned.real, turned.imag), (time, major, 0 * major))
    own = found["measured"]["directions"]
    assert (own["governing_deg"] - direction + 90) % 180 == approx(90, abs=0.05)
    assert own["least_over_largest"] == approx(ratio, abs=1e-3)
    away = np.radians(22.5 * np.arange(8) - direction)
    amplitudes = np.hypot(np.cos(away), ratio * np.sin(away))
    assert [plane["standard_deviation"] for plane in own["planes"]] == approx(amplitudes / np.sqrt(2), abs=1e-3)
    ranges = [plane["equivalent_range"]["value"] for plane in own["planes"]]
    assert ranges == approx(2 * amplitudes * 0.1 ** (1 / 3), rel=0.01, abs=1e-6)
    assert found["calculated"]["directions"]["planes"][4]["equivalent_range"]["value"] == 0
    json.dumps(found, allow_nan=False)


@given(st.integers(0, 2**32 - 1), st.integers(8, 200))
def test_the_spectrum_is_scipys(seed, half):
    values = np.random.default_rng(seed).standard_normal(10 * half)
    frequency, density = signal.welch(values, 2.0, nperseg=2 * half, detrend=False)
    found = welch(values, 0.5, half)
    assert found.omega == approx(2 * np.pi * frequency)
    assert found.density == approx(density / (2 * np.pi))


def test_the_filter_is_scipys_butterworth_run_both_ways():
    values = np.random.default_rng(1).standard_normal(60_000)
    expected = values
    for period, kind in ((4.0, "lowpass"), (30.0, "highpass")):
        expected = signal.sosfiltfilt(signal.butter(4, 1 / period, kind, fs=20, output="sos"), expected)
    found, expected = filtered(Signal(0.05, values[None]), Band(4.0, 30.0)).values[0], expected[600:-600]
    assert found[2000:-2000] == approx((expected - expected.mean())[2000:-2000], abs=0.01 * found.std())


def test_refining_finds_the_same_curve():
    coarse, fine = sine(step=2.0, period=9.3)[1], sine(step=0.5, period=9.3)[1]
    assert refined(Signal(2.0, coarse[None]), 4).values[0, :-200] == approx(fine[:-200], abs=3e-3)


def test_the_filter_takes_off_drift_and_noise_at_any_step():
    time, wave = sine()
    measured = time, wave + time / 100 + 3 * np.sin(time / 80) + 0.3 * np.sin(9 * time)
    found = longterm.compare(measured, sine(step=1.0), shortest_period=4, longest_period=40, **DEG)
    assert found["ratio"]["standard_deviation"]["value"] == approx(1, abs=2e-3)
    assert found["ratio"]["damage"]["value"] == approx(1, abs=0.01)
    assert "steady drift" in " ".join(longterm.compare(measured, sine())["warnings"])
    noisy = time, wave + 0.3 * np.sin(9 * time)
    assert "8% of its variance is at periods under 2 s" in " ".join(longterm.compare(noisy, sine(step=1.0))["warnings"])


def test_the_interval_holds_for_a_correlated_motion():
    def holds(seed):
        values = gaussian_motion(3600, 1.0, 0.1, seed)[1]
        squares = [np.mean(each**2) for each in blocks(values, block_count(values))]
        low, high = Scattered.among(values.var(), squares).estimate(0.95).interval
        return low < 1 < high

    assert 0.91 < np.mean([holds(seed) for seed in range(400)]) < 0.98


def test_uneven_steps_and_a_short_gap_are_bridged():
    time = np.cumsum(np.random.default_rng(1).uniform(0.1, 0.4, 8000))
    time = time[(time < 500) | (time > 501.5)]
    found = longterm.compare((time, np.cos(2 * np.pi * time / 10)), sine(), **DEG)
    assert found["ratio"]["damage"]["value"] == approx(1, abs=0.01)
    assert "are made even" in " ".join(found["warnings"])


@pytest.mark.painted
def test_the_command_converts_radians_cuts_the_transient_and_writes_files(command):
    (time, x), y = gaussian_motion(1500, 0.5, 0.2, seed=1), gaussian_motion(1500, 0.5, 0.2, seed=2)[1] / 2
    write("m.csv", "time [s],<b>x_deg,y [deg]", time, x, y)
    start = np.where(time < 100, 50, 1)
    write("c.csv", "time [s],a [rad],b [rad]", time, np.radians(1.1 * x * start), np.radians(1.1 * y))
    names = "--channel", "<b>x_deg", "--channel", "y", "--calculated-channel", "a", "--calculated-channel", "b"
    curve = "--log-a", 7.3, "--m", 3, "--range-unit", "rad", "--transient", 100
    outcome = command("compare", "m.csv", "c.csv", *names, *curve, "--out", "out")
    found = json.loads(Path("out/comparison.json").read_text())
    assert found == command("compare", "m.csv", "c.csv", *names, *curve, "--json").json
    assert_within(sample("comparison-1.json"), found)
    assert (found["ratio"]["standard_deviation"]["value"], found["ratio"]["damage"]["value"]) == approx((1.1, 1.1**3))
    assert found["curve"]["log_a"] == approx([7.3 + 3 * np.log10(180 / np.pi)])
    assert "1.33 (" in outcome.out and "converted from rad to deg" in outcome.err
    with Path("out/comparison.csv").open() as file:
        figures = {(row["series"], row["quantity"]): float(row["value"]) for row in csv.DictReader(file)}
    assert figures["ratio", "damage"] == found["ratio"]["damage"]["value"]
    page = Path("out/comparison.html").read_text(encoding="utf-8")
    assert page.count("data:image/png") == 6 and "<b>" not in page


@pytest.mark.parametrize(
    ("header", "flags", "words"),
    [
        ("time,x", "", "states no unit. Give --calculated-unit"),
        ("time,x [kN]", "", "does not convert"),
        ("time,x [rad]", "--calculated-unit deg", "the file states rad"),
        ("time,x [deg]", "--log-a 7 --m 3", "Give --range-unit"),
        ("time,x [deg]", "--log-a 12 --m 3 --range-unit MPa", "Give a curve for that quantity"),
        ("time,x [deg]", "--log-a 900 --m 3 --range-unit deg", "too small"),
        ("time,x [deg]", "--m 3 --m 5", "Give --log-a too"),
        ("time,x [deg]", "--shortest-period 0.1", "not frequencies"),
        ("time,x [deg]", "--longest-period 100", "too short"),
        ("time,x [deg]", "--shortest-period 20 --longest-period 5", "passes little"),
        ("time,x [deg]", "--channel x --channel x", "both x and y"),
        ("time,x [deg]", "--transient 190", "samples after any transient"),
        ("time,x [deg]", "--segment 1000", "segment must be"),
    ],
)
def test_bad_input(command, header, flags, words):
    columns = sine(seconds=200)
    outcome = command(
        "compare", write("m.csv", "time,x [deg]", *columns), write("c.csv", header, *columns), *flags.split()
    )
    assert outcome.code == 2 and words in outcome.err


@pytest.mark.parametrize(
    ("change", "words"),
    [
        (lambda t, x: x, "not columns"),
        (lambda t, x: (t, x[1:]), "not columns"),
        (lambda t, x: (t, 0 * x + 3), "does not vary"),
        (lambda t, x: (t, x, x), "two components and the other one"),
        (lambda t, x: (t, np.ma.masked_greater(x, 0.9)), "is nan"),
        (lambda t, x: (t + 60 * (t > 900), x), "time jumps"),
        (lambda t, x: (t**1.2 + 600 * (t > 900), x), "time jumps"),
    ],
)
def test_bad_arrays(change, words):
    with pytest.raises(longterm.InputError, match=words):
        longterm.compare(change(*sine()), np.column_stack(sine()))
