import numpy as np
import pytest
from pytest import approx

import longterm
from environment.errors import InputError
from environment.sea_states import SeaState, SeaStates
from environment.spectra.shapes import Jonswap
from longterm.study.loading import load_study
from response.analytic.oscillator import Oscillator
from tests.response.hydro import rao_files as made
from tests.studies import NORTH_SEA

ONE_SHAPE = {"spectrum": "jonswap", "gamma": 3.3, "depth": made.DEPTH}
HS, TP = np.array([[4.0, 9.0], [12.0, 15.0]]), np.array([[6.0, 10.0], [13.0, 18.0]])


def oscillator(folder, omega, *, period=10.0, damping=0.05):
    ratio = omega * period / (2 * np.pi)
    values = 1 / (1 - ratio**2 + 2j * damping * ratio)
    rows = [f"{w},{abs(value)},{np.angle(value)}" for w, value in zip(omega, values, strict=True)]
    return made.saved(folder, "\n".join(["omega_rad_s,amplitude [m/m],phase_rad", *rows, ""]))


def doubts(structure, name="response", hs=10.0, tp=12.0):
    return " ".join(structure.validity.check_response(name, SeaState(hs, tp)))


@pytest.fixture(scope="module")
def vessel(tmp_path_factory):
    return made.saved(tmp_path_factory.mktemp("rao"), made.csv())


def test_a_tabulated_oscillator_matches_the_closed_form(tmp_path):
    def run(response):
        study = {"environment": NORTH_SEA | ONE_SHAPE, "response": response, "analysis": {"q": 1e-2}}
        return longterm.run(study)

    table = run({"kind": "rao", "rao": oscillator(tmp_path, np.geomspace(0.05, 12, 1200))})
    closed = run({"kind": "oscillator", "natural_period": 10.0, "damping_ratio": 0.05})
    assert table.table().long_term[0] == approx(closed.table().long_term[0], rel=5e-4)
    assert table.table().unit[0] == "m"
    assert len(table.warnings) == len(closed.warnings)


def test_a_sharp_resonance_in_arrays_of_sea_states(tmp_path):
    path = oscillator(tmp_path, np.geomspace(0.05, 12, 9000), damping=0.005)
    ours = made.structure(path, environment=ONE_SHAPE).model["response"].short_term(SeaStates(HS, TP))
    exact = Oscillator(spectrum=Jonswap(3.3), duration=10800, natural_period=10, damping_ratio=0.005).short_term(
        SeaStates(HS, TP)
    )
    fractions = np.array([0.1, 0.5, 0.99])[:, None, None]
    assert ours.quantile(fractions) == approx(exact.quantile(fractions), rel=2e-3)
    assert np.exp(ours.log_cdf(ours.quantile(fractions))) == approx(np.broadcast_to(fractions, (3, 2, 2)))


def test_minima_mirror_maxima_about_the_mean(tmp_path):
    rows = [f"{name},{period},{size},kN/m" for name in ("taut", "slack") for period, size in ((3, 50), (40, 20))]
    path = made.saved(tmp_path, "\n".join(["response,period_s,amplitude,unit", *rows, ""]))
    structure = made.structure(path, environment=ONE_SHAPE, mean={"taut": 900, "slack": 900}, minima="slack")
    high, negated = (structure.model[name].short_term(SeaStates(HS, TP)).quantile(0.9) for name in ("taut", "slack"))
    assert (high > 900).all() and high - 900 == approx(900 + negated)
    assert structure.regular(2.0, 40.0)[0] == approx({"taut": 920, "slack": 880})
    assert structure.static == {"taut": 900, "slack": 900}
    assert structure.units == {"taut": "kN", "slack": "kN"} and structure.minima == {"slack"}
    assert np.isfinite(structure.model["taut"].short_term(SeaStates(np.ones(1), np.full(1, 0.2))).log_cdf(1e9))


@pytest.mark.parametrize("heading", [60, 300])
def test_motion_at_a_point(vessel, heading):
    point, motions = [30.0, -12.0, 20.0], made.motions(heading)[:, made.PERIODS == 10].ravel()
    structure = made.structure(vessel, heading_deg=heading, point=point)
    expected = np.abs([*(motions[:3] + np.cross(motions[3:], point)), *motions[3:] * 180 / np.pi])
    assert list(structure.units) == ["surge", "sway", "heave", "roll_deg", "pitch_deg", "yaw_deg"]
    assert list(structure.regular(2.0, 10.0)[0].values()) == approx(expected)
    assert not structure.warnings


def test_a_turning_phase_takes_nothing_from_the_amplitude(tmp_path):
    rows = "heading_deg,period_s,amplitude,phase_deg\n0,5,2,0\n0,20,2,180\n90,5,2,180\n90,20,2,0\n"
    structure = made.structure(made.saved(tmp_path, rows), heading_deg=45)
    assert structure.regular(2.0, 8.0)[0] == approx({"response": 2})
    assert "too far apart" in structure.warnings[0]


def test_conventions_are_stated_with_their_sources(tmp_path):
    path = made.saved(tmp_path, made.csv(headings="from", phase="lag"))
    words = made.structure(path, heading_deg=180, headings="from", phase="lag").conventions
    assert (
        "a head sea" in words["Heading"] and "come from, anticlockwise (set by the study). Its 0°" in words["Heading"]
    )
    assert "lag (set by the study)" in words["Phase"]
    assert "slope" in words["Rotations"] and "(assumed)" in words["Rotations"]
    assert words["Left out"].startswith("sway, roll_deg, yaw_deg")


MISREAD = {
    "lag": (made.csv(phase="lag"), "phases lead or lag"),
    "from": (made.csv(headings="from"), "towards a heading or come from it"),
    "clockwise": (made.csv(headings="towards-clockwise"), "run clockwise"),
    "trough": (made.csv(phase_reference="trough"), "counted from"),
    "crossing": (made.csv(phase_reference="up-crossing"), "counted from"),
    "deg/m": (made.csv(rotations="deg/m"), "unit of the rotations"),
    "rad/m": (made.csv(rotations="rad/m"), "unit of the rotations"),
    "length scale": (made.wamit(length_scale=2), "Check length_scale"),
    "frequencies": (made.wamit(first=made.OMEGA), "unit of the frequencies"),
}


@pytest.mark.parametrize("case", MISREAD)
def test_a_misread_convention_shows_in_long_waves(tmp_path, case):
    text, advice = MISREAD[case]
    (warning,) = made.structure(made.saved(tmp_path, text), heading_deg=30).warnings
    assert "implausible long-wave limit" in warning and advice in warning


def test_degrees_per_metre_that_pass_for_a_slope_are_doubted(tmp_path):
    rows = made.csv(rotations="deg/m", frequency="period_s").split("\n")
    path = made.saved(tmp_path, "\n".join(row for row in rows if not any(f",{t}.0," in row for t in (60, 40, 30))))
    assert "cannot confirm" in made.structure(path, heading_deg=30).warnings[0]
    assert not made.structure(path, heading_deg=30, rotations="deg/m").warnings


@pytest.mark.parametrize(
    ("low", "high", "count", "doubt"),
    [(0.1, 3, 200, ""), (0.1, 0.64, 200, "add shorter"), (0.55, 3, 200, "Add longer"), (0.1, 3, 20, "too coarse")],
)
def test_a_table_that_is_too_short_or_coarse_is_doubted(tmp_path, low, high, count, doubt):
    found = doubts(made.structure(oscillator(tmp_path, np.linspace(low, high, count))))
    assert doubt in found and bool(found) == bool(doubt)


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({}, "has 7 headings. Add heading_deg"),
        ({"heading_deg": 0, "responses": "pitch"}, "Did you mean 'pitch_deg'"),
        ({"heading_deg": 0, "responses": "sway"}, "gives no sway at heading_deg = 0"),
        ({"heading_deg": 0, "responses": "heave", "minima": "surge"}, "minima: 'surge' is not among"),
        ({"heading_deg": 0, "mean": 3.0}, "response.mean: give it for each response"),
        ({"heading_deg": 0, "units": {"heave": "ft"}}, "converts nothing"),
        ({"heading_deg": 0, "environment": {}}, "Add depth"),
        ({"heading_deg": 0, "draught": "Deep"}, "draught has no meaning"),
    ],
)
def test_refusals(vessel, keys, message):
    with pytest.raises(InputError, match=message):
        made.structure(vessel, **keys)


def test_a_response_that_is_no_motion_is_not_treated_as_one(tmp_path):
    path = made.saved(tmp_path, "heading_deg,frequency_hz,amplitude\n90,0.05,1\n90,0.3,2\n")
    assert made.structure(path, environment={}, units={"response": "MPa"}).units == {"response": "MPa"}
    for keys, message in (({"heading_deg": 270}, "not for 270"), ({"point": [1, 0, 0]}, "Remove point")):
        with pytest.raises(InputError, match=message):
            made.structure(path, **keys)
    with pytest.raises(InputError, match="not 30 s"):
        load_study({"response": {"kind": "rao", "rao": path}}).structure().regular(2.0, 30.0)
