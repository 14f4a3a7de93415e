"""Fatigue over listed sea states, on made-up series."""

from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

import longterm
from environment.diagnostics import Diagnostic
from longterm.analyses.fatigue.rainflow import closed_cycles
from longterm.study.loading import Study
from response.protocols import History, Place, one_place
from response.validity import Validity
from tests.longterm.analyses.fatigue.test_fatigue import SN, YEAR, damage, sine, sine_rate, sine_study, warned

WAVES = [{"height": 2, "period": 8, "yearly_cycles": 3e6}, {"height": 9, "period": 12.5, "yearly_cycles": 4e5}]
SEAS = [{"hs": 2, "tp": 7, "probability": 0.08}, {"hs": 6, "tp": 11, "probability": 0.01}]
# A line that passes one height twice.
PLACES = tuple(Place(z, way, along) for along, z in ((0.0, -9.0), (5.0, -5.0), (9.0, -9.0)) for way in (0.0, 90.0))
GAINS = (0.5, 0.1, 0.8, 0.2, 0.3, 1.0)


def in_a_wave(height, period):
    time = np.arange(0, 128) * period / 32
    wave = height / 2 * np.cos(2 * np.pi * (time / period - 1 / 8))
    return {
        "stress": History(unit="MPa", time=time, at=lambda place: 10 * GAINS[place] * wave, places=PLACES),
        "slack": one_place("N", time, 4 + wave),
    }


class LineValidity(Validity):
    def check_value(self, name, value):
        return [Diagnostic("slack-line", f"{value:g} N")] * (value < 0)

    def check_wave(self, height, period):
        return [Diagnostic("breaking-wave", "it breaks.")] * (height > 8)


@pytest.fixture
def line(monkeypatch):
    build = Study.structure
    more = {
        "regular_series": in_a_wave,
        "units": {"stress": "Pa", "slack": "N"},
        "minima": frozenset({"slack"}),
        "validity": LineValidity(),
    }
    monkeypatch.setattr(Study, "structure", lambda *study, **keys: replace(build(*study, **keys), **more))


def study(blocks, curve=SN, series=sine, **keys):
    return sine_study({}, series) | {"fatigue": {"sea_states": blocks, "curves": {"stress": curve}} | keys}


def test_regular_waves_do_the_damage_of_their_cycles_and_places_are_named_by_length(line, tmp_path):
    document = longterm.fatigue(study(WAVES, exposure=0.5), out=tmp_path)
    response, parts = document["responses"]["stress"], 0.5 * np.array([3e6 * 20**3, 4e5 * 90**3]) / 1e12
    assert damage(document) == {"value": approx(parts.sum()), "interval": None}
    assert response["by_block"] == approx(parts)
    assert response["ranges"]["yearly_cycles"] == approx(1.7e6)
    assert response["worst_place"] == {"z": -9, "direction_deg": 90, "along": 9}
    assert response["by_length"]["yearly_damage"] == approx(parts.sum() * np.array([0.5, 0.8, 1]) ** 3)
    assert response["by_direction"]["yearly_damage"] == approx(parts.sum() * np.array([0.3, 1]) ** 3)
    assert document["warnings"] == [
        "slack, in the wave of 9 m and 12.5 s: -0.5 N",
        "stress: 92% of the damage is done outside the model's range. For one, it breaks.",
    ]
    assert (tmp_path / "fatigue_blocks.csv").read_text().splitlines()[2].startswith("stress,9.0,12.5,400000.0,,,,0.145")
    assert (tmp_path / "fatigue.csv").read_text().splitlines()[1].endswith(",-9.0,90.0,9.0")


def test_along_chooses_places(line):
    document = longterm.fatigue(study(WAVES[:1], SN | {"along": [6, 0]}))
    assert damage(document)["value"] == approx(3e6 * 16**3 / 1e12)
    assert warned(document, "fill 76.1% of a year")
    with pytest.raises(longterm.InputError, match="the nearest is at 9 m"):
        longterm.fatigue(study(WAVES, SN | {"along": [10, 20]}))


def test_irregular_seas_share_the_runs():
    document = longterm.fatigue(study(SEAS, runs=24))
    parts = [YEAR * each["probability"] * sine_rate(each["hs"], each["tp"]) for each in SEAS]
    assert (document["runs"], document["responses"]["stress"]["by_block"]) == (24, approx(parts, rel=1e-5))


def test_only_the_irregular_seas_of_a_mixed_list_widen_the_interval(line, monkeypatch):
    monkeypatch.setitem(globals(), "PLACES", (Place(),))

    def scattered(hs, tp, seed):
        return sine(hs * np.random.default_rng(seed).uniform(0.9, 1.1), tp, seed)

    alone, mixed = (damage(longterm.fatigue(study(each, series=scattered, runs=24))) for each in (SEAS, SEAS + WAVES))
    assert mixed["value"] - alone["value"] == approx((3e6 * 10**3 + 4e5 * 45**3) / 1e12)
    assert np.ptp(mixed["interval"]) == approx(np.ptp(alone["interval"]), rel=0.01)


@given(st.integers(0, 31), st.integers(2, 9), st.floats(0.5, 30))
def test_a_steady_cycle_is_counted_once_a_period_from_any_phase(shift, periods, period):
    cycle = np.interp(np.arange(32), [0, 8, 12, 16, 24, 32], [0, 5, 2, 3, -4, 0])
    values = np.roll(np.tile(cycle, periods), shift) + 7.0 * (np.arange(32 * periods) < 20)  # which settles
    closed = closed_cycles(one_place("", np.arange(len(values)) * period / 32, values), period)
    cycles = longterm.rainflow(closed.at(0))
    assert cycles.counts @ cycles.ranges**3 / closed.time[-1] == approx((9**3 + 1) / period)


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        (study([{"hs": 2, "period": 8, "yearly_cycles": 1}]), r"item 1\): give height.*has period, yearly_cycles, hs"),
        (study([SEAS[0] | {"probability": 0.6}] * 2), "add up to 1.2"),
        (study([WAVES[0] | {"yearly_cycles": 6e7}]), "last 15.2 years"),
        (study([WAVES[0] | {"height": 11.2, "period": 4}]), "height and period are not swapped"),
        (study(SEAS, max_hs=5), "Remove max_hs"),
        (study(WAVES, runs=50), "Remove runs"),
        (study(WAVES), "takes only irregular seas"),
        (study(SEAS, SN | {"along": [0, 1]}), "Remove along"),
    ],
)
def test_bad_lists_are_refused(keys, words):
    with pytest.raises(longterm.InputError, match=words):
        longterm.fatigue(keys)
