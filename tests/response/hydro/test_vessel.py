import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

from environment.errors import InputError
from environment.sea_states import SeaState, SeaStates
from longterm.examples import FOLDER
from longterm.study.loading import load_study
from response.hydro.rao.reading import read_rao
from response.hydro.rao.table import RaoTable
from response.hydro.vessel import Vessel
from response.waves.linear import wavenumber
from tests.response.hydro import rao_files as made
from tests.studies import drilling_riser

SEMI = read_rao(FOLDER / "drilling-riser" / "semi_rao.csv")


@pytest.mark.parametrize("heading", [0, 22.5, 45, 90, 135, 180, 270, -45])
def test_in_long_waves_the_vessel_follows_the_water_from_any_heading(heading):
    omega = np.array([0.25])
    displacement, tilt = Vessel(rao=SEMI, heading_deg=heading).transfer(omega, depth=300.0)[:, 0]
    # The elevation is cos(wt - kx): a particle moves as sin(wt), and the surface's normal leans as -k sin(wt).
    assert displacement == approx(-0.9j, abs=0.1)
    assert tilt / wavenumber(omega, 300.0)[0] == approx(0.55j, abs=0.2)


def test_between_headings_the_rao_is_interpolated_and_past_its_frequencies_it_ends():
    omega = np.array([0.4, 0.8])
    curves = {0.0: (omega, np.array([1, 1], complex)), 90.0: (omega, np.array([3, 3], complex))}
    table = RaoTable(name="made.csv", curves={"surge": curves, "sway": curves})
    displacement, tilt = Vessel(rao=table, heading_deg=45).transfer(np.array([0.1, 0.6, 0.9]), depth=100.0)
    assert displacement == approx([2 * np.sqrt(2), 2 * np.sqrt(2), 0])
    assert not tilt.any()
    with pytest.raises(InputError, match=r"made\.csv has surge for headings 0° to 90°"):
        Vessel(rao=table, heading_deg=120)
    with pytest.raises(InputError, match="has no sway"):
        Vessel(rao=RaoTable(name="made.csv", curves={"surge": curves}), heading_deg=45)


BETWEEN = np.linspace(0.05, 2.0, 60)
LAGS = {"phase": "lag", "rotations": "deg/m"}
TURNED = {"phase_reference": "up-crossing", "headings": "from-clockwise", "rotations": "rad/m"}
STATED = ("RAOResponseUnits = radians", "RAOWaveUnit = amplitude", "RAOPhaseConvention = lags")
AWAY = {"origin": (12, 0, 5), "phase_origin": (-7, 0, 0)}
FILES = {
    "csv": (made.csv(), {}),
    "csv, periods": (made.csv(frequency="period_s", **LAGS), LAGS),
    "csv, hertz": (made.csv(frequency="frequency_hz", angles=made.ROUND, **TURNED), TURNED),
    "wamit": (made.wamit(), {}),
    "wamit, scaled": (made.wamit(length_scale=40, first=made.OMEGA), {"length_scale": 40, "frequency_unit": "rad/s"}),
    "text": (made.orcaflex_text(**LAGS), LAGS),
    "text, stated": (made.orcaflex_text(settings=STATED, phase="lag", rotations="rad/m"), {}),
    "yaml": (made.orcaflex_yaml(phase="lag"), {}),
    "yaml, feet": (made.orcaflex_yaml(feet=True, aft=True, phase_reference="down-crossing"), {}),
    "yaml, slope": (made.orcaflex_yaml(rotations="max slope", symmetry="None", angles=made.ROUND), {}),
    "yaml, quarter": (made.orcaflex_yaml(rotations="steepness", symmetry="xz and yz planes", angles=(0, 30, 60)), {}),
    "yaml, fore": (made.orcaflex_yaml(symmetry="yz plane", angles=(0, 30, 90, 270, 300, 330)), {}),
    "yaml, origins": (made.orcaflex_yaml(feet=True, **AWAY), {"point": [0, 0, 0]}),
}


def transfer(folder, text, keys, heading, omega):
    table = read_rao(made.saved(folder, text), {k: v for k, v in keys.items() if k != "point"}, depth=made.DEPTH)
    return Vessel(rao=table, heading_deg=heading, point=keys.get("point")).transfer(omega, depth=made.DEPTH)


def in_the_plane(motions, heading):
    along, across = np.cos(np.radians(heading)), np.sin(np.radians(heading))
    return np.array([along * motions[0] + across * motions[1], along * motions[4] - across * motions[3]])


@pytest.mark.parametrize("case", FILES)
def test_every_format_gives_the_same_transfer(tmp_path, case):
    for heading in (30, 150, 210, -30):
        found = transfer(tmp_path, *FILES[case], heading, made.OMEGA[1:-1])
        assert found == approx(in_the_plane(made.motions(heading), heading)[:, 1:-1], abs=1e-6)
    if "origins" not in case:  # curves about another origin have other chords
        found, usual = (transfer(tmp_path, *FILES[name], 15, BETWEEN) for name in (case, "csv"))
        assert found == approx(usual, abs=1e-6)


@settings(max_examples=20)
@given(
    keys=st.fixed_dictionaries(
        {
            "phase": st.sampled_from(["lead", "lag"]),
            "phase_reference": st.sampled_from(list(made.EVENTS)),
            "rotations": st.sampled_from(["slope", "deg/m", "rad/m"]),
            "headings": st.sampled_from(["towards", "from", "towards-clockwise", "from-clockwise"]),
        }
    ),
    heading=st.sampled_from(range(-360, 361, 30)),
)
def test_every_convention_gives_the_same_transfer(tmp_path_factory, keys, heading):
    found = transfer(tmp_path_factory.getbasetemp(), made.csv(**keys), keys, heading, made.OMEGA)
    assert found == approx(in_the_plane(made.motions(heading), heading), abs=1e-12)


def test_a_round_vessel_moves_alike_from_every_side(tmp_path):
    text = made.orcaflex_yaml(symmetry="Circular", angles=[0])
    assert transfer(tmp_path, text, {}, 235, made.OMEGA) == approx(in_the_plane(made.motions(0), 0))


def test_a_vessel_said_to_have_no_symmetry_is_not_mirrored(tmp_path):
    with pytest.raises(InputError, match="0° to 180°, not for 210°"):
        transfer(tmp_path, made.orcaflex_yaml(symmetry="None"), {}, 210, made.OMEGA)


def riser(path, **keys):
    study = drilling_riser(vessel={"rao": path, "heading_deg": 210, **keys}, planes=1)
    return load_study(study).structure(jobs=1, duration=200)


def test_every_format_gives_the_same_riser_response(tmp_path):
    found = []
    for case in ("csv", "wamit, scaled", "text", "yaml, feet"):
        text, keys = FILES[case]
        structure = riser(made.saved(tmp_path, text), **keys)
        assert not structure.warnings
        maxima = structure.model.simulate(SeaStates(np.array([9.0]), np.array([13.0])), np.array([1]))
        found.append([values.item() for values in maxima.values()])
    np.testing.assert_allclose(found[1:], [found[0]] * 3, rtol=1e-4)


def test_the_riser_says_of_its_vessel_what_a_linear_response_does(tmp_path):
    path = made.saved(tmp_path, made.csv(phase="lag"))
    ours, linear = riser(path), made.structure(path, heading_deg=210)
    assert ours.conventions == linear.conventions
    assert ours.warnings == linear.warnings != ()


def test_the_example_draws_no_warning():
    structure = load_study(drilling_riser()).structure(jobs=1)
    assert not structure.warnings
    for hs, tp in [(5, 7), (10.6, 13.1), (15, 15), (17, 19.2), (21.9, 22.1), (20, 24)]:
        assert not list(structure.validity.check_response("moment", SeaState(hs, tp)))
    assert "vessel's displacement" in next(structure.validity.check_response("moment", SeaState(hs=3, tp=45)))


def test_what_the_riser_must_assume_of_its_vessel_draws_a_warning(tmp_path):
    level = RaoTable(name="made.csv", curves={"surge": SEMI.curves["surge"]})
    assert "has no pitch" in next(Vessel(rao=level).check_rao())
    table = read_rao(made.saved(tmp_path, FILES["yaml, origins"][0]), depth=made.DEPTH)
    assert "RAOOrigin" in next(Vessel(rao=table).check_rao())
    assert not list(Vessel(rao=table, point=(0, 0, 0)).check_rao())
