"""The reduced, vectorised riser against the unreduced one, and against itself."""

import numpy as np
import pytest
from pytest import approx

import longterm
from environment.errors import InputError
from environment.sea_states import SeaStates
from longterm.study.loading import load_study
from response.waves.kinematics import Sampling
from tests.response.structures.unreduced import unreduced_maxima
from tests.studies import deep_riser, drilling_riser


def light_undamped_riser():
    """Drag damps it within a step or two, and nothing else damps it at all."""
    pipe = {"length": 140, "mass": 150, "effective_weight": 500, "bending_stiffness": 8e8, "diameter": 0.55, "cd": 1.5}
    study = drilling_riser(bottom_z=-120, sections=[pipe], top_tension=2.5e6, stiffness_damping=0)
    del study["response"]["tensioners"]
    return study


def simulator(study, *, jobs=1, duration=100):
    return load_study(study).structure(jobs=jobs, duration=duration).model


def assert_meets_the_unreduced_path(riser, hs, tp, *, seed):
    start, end = riser.transient, riser.transient + riser.sea.duration
    waves = Sampling.covering(end, riser.band(tp)).waves(riser.sea.spectrum, hs=hs, tp=tp, seed=seed)
    slow = unreduced_maxima(riser.beam, riser.sea, waves, dt=0.04, ramp=start / 2, keep=(start, end))
    fast = riser.simulate(SeaStates(np.array([hs]), np.array([tp])), np.array([seed]))
    assert {name: values[0] for name, values in fast.items()} == approx(slow, rel=0.01)


@pytest.mark.parametrize(
    ("study", "hs", "tp"),
    [
        (drilling_riser(), 20.0, 17.0),
        (drilling_riser(stretching="none", offset=5), 4.0, 6.0),
        (drilling_riser(), 1.0, 3.5),
        (deep_riser(), 12.0, 14.0),
        (light_undamped_riser(), 14.0, 14.0),
    ],
    ids=["storm", "unstretched", "short waves", "1000 m", "light and undamped"],
)
def test_on_the_same_waves_it_meets_the_unreduced_path(study, hs, tp):
    assert_meets_the_unreduced_path(simulator(study), hs, tp, seed=3)


@pytest.mark.slow
def test_a_crest_near_the_top_of_a_flexible_riser():
    """Strips of 2.5 m in that crest would leave the moment 1.8% low."""
    assert_meets_the_unreduced_path(simulator(deep_riser(), duration=600), 21.8, 20.0, seed=1)


def test_a_run_is_the_same_whatever_its_batch_or_the_threads():
    rng = np.random.default_rng(0)
    hs, tp, seeds = rng.uniform(1, 25, 70), rng.uniform(3, 20, 70), np.arange(70)
    together = simulator(drilling_riser()).simulate(SeaStates(hs, tp), seeds)["moment"]
    threaded, order = simulator(drilling_riser(), jobs=3), rng.permutation(70)
    assert (
        threaded.simulate(SeaStates(hs[order], tp[order]), seeds[order])["moment"].tolist() == together[order].tolist()
    )
    assert threaded.simulate(SeaStates(hs[40:41], tp[40:41]), seeds[40:41])["moment"].tolist() == [together[40]]


def test_a_stiff_riser_does_not_jump_where_the_band_of_frequencies_changes():
    pipe = {"length": 40, "mass": 900, "effective_weight": 4500, "bending_stiffness": 8e8, "diameter": 0.55}
    study = {
        "environment": {"depth": 30, "spectrum": "torsethaugen"},
        "response": {"kind": "riser", "bottom_z": -30, "top_tension": 1e6, "sections": [pipe]},
    }
    short, long = (longterm.simulate(study, hs=3, tp=tp, seeds=32, duration=300) for tp in (7.999, 8.0))
    assert np.mean(long["responses"]["moment"]["maxima"]) == approx(
        np.mean(short["responses"]["moment"]["maxima"]), rel=0.02
    )


def test_in_a_calm_sea_it_stays_in_its_static_state():
    study = deep_riser()
    calm = longterm.simulate(study, hs=0.001, tp=10, duration=60)["responses"]
    assert {name: found["maxima"][0] for name, found in calm.items()} == approx(
        longterm.inspect(study)["static"], rel=0.01
    )


def test_a_run_that_blows_up_is_an_error_and_never_a_number(monkeypatch):
    monkeypatch.setattr("response.time_domain.modes.DRAG_PER_STEP", 1e9)
    study = light_undamped_riser()
    study["response"]["sections"][0] |= {"cd": 10, "ca": 0, "mass": 20}
    with pytest.raises(InputError, match=r"grew without bound at Hs 30 m, Tp 14 s, seed \d+"):
        longterm.simulate(study, hs=30, tp=14, duration=600)


def test_a_resonance_without_damping_has_no_steady_state():
    study = light_undamped_riser()
    study["response"]["sections"][0]["cd"] = 0
    with pytest.raises(InputError, match="no steady state"):
        longterm.simulate(study, wave_height=1, wave_period=longterm.inspect(study)["periods"][0])
