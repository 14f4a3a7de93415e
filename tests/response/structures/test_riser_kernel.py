"""The compiled kernel: its short cuts, its vector instructions, and its cache."""

import json
import os
import platform
import re
import subprocess
import sys

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from llvmlite.binding import get_host_cpu_features
from pytest import approx

import longterm
from environment.sea_states import SeaStates
from longterm.examples import FOLDER
from longterm.study.loading import load_study
from response.waves.kinematics import Band
from tests.studies import deep_riser, drilling_riser

STUDY = FOLDER / "drilling-riser" / "study.toml"
CHILD = """
import json, sys, longterm
from response.structures.riser.kernel import step_through as kernel
found = longterm.simulate(sys.argv[1], hs=12, tp=14, seeds=3, duration=200)["responses"]
code = kernel.inspect_asm(kernel.signatures[0]) if kernel.stats.cache_misses else None
print(json.dumps({"responses": found, "code": code}))
"""


@pytest.fixture(scope="module", params=[drilling_riser(offset=3), deep_riser()], ids=["133 m", "1000 m"])
def risers(request):
    """The second reads the moments at every step."""
    quick, thorough = (load_study(request.param).structure(jobs=1, duration=200).model for _ in range(2))
    stepper = thorough._stepper(Band(0))
    modal = stepper._modal
    stepper._modal = lambda dt: modal(dt)._replace(by_position=np.full_like(modal(dt).by_position, 1e30))
    return quick, thorough


@settings(max_examples=6)
@given(hs=st.floats(0.5, 18), tp=st.floats(10, 20), seed=st.integers(0, 2**31))
def test_skipping_steps_and_dry_strips_changes_no_bit(risers, hs, tp, seed):
    quick, thorough = risers
    alone = quick.simulate(SeaStates(np.array([hs]), np.array([tp])), np.array([seed]))
    # Fifteen more seeds keep the upper strips wet in some lane.
    among = thorough.simulate(SeaStates(np.full(16, hs), np.full(16, tp)), seed + np.arange(16))
    assert {name: x[0] for name, x in alone.items()} == {name: x[0] for name, x in among.items()}


@pytest.mark.skipif(
    platform.machine() not in ("x86_64", "AMD64") or not get_host_cpu_features().get("avx2"), reason="needs AVX2"
)
def test_without_avx_512_it_is_vectorised_gives_the_same_and_compiles_once(tmp_path):
    older = {"NUMBA_CPU_NAME": "haswell", "NUMBA_CPU_FEATURES": "+avx,+avx2,+fma", "NUMBA_CACHE_DIR": str(tmp_path)}
    command = [sys.executable, "-c", CHILD, STUDY]
    first, second = (json.loads(subprocess.check_output(command, env=os.environ | older)) for _ in range(2))
    assert "zmm" not in first["code"]
    assert len(re.findall(r"vfn?m(add|sub)\d+ps.*ymm", first["code"])) > 200
    assert not re.search(r"v(fn?m(add|sub)\d+|mul|sqrt|div)ss", first["code"]), "some arithmetic is one lane at a time"
    assert second == {"responses": first["responses"], "code": None}
    for name, found in longterm.simulate(STUDY, hs=12, tp=14, seeds=3, duration=200)["responses"].items():
        assert first["responses"][name]["maxima"] == approx(found["maxima"], rel=1e-5)
