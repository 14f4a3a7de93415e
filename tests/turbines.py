"""Floating turbines, as study mappings."""

import tomllib
from contextlib import contextmanager
from unittest.mock import patch

import numpy as np

from longterm.examples import FOLDER
from response.structures.turbine import statics, stepper


def sway(*, environment=(), **keys):
    """The example. A key that is None is left out."""
    study = tomllib.loads((FOLDER / "floating-turbine" / "study.toml").read_text(encoding="utf-8"))
    study["response"] = {key: value for key, value in (study["response"] | keys).items() if value is not None}
    study["environment"] |= dict(environment)
    return study


def ballasted_sway():
    """With a third of the example's tension, so that storms slacken the leg."""
    return sway(masses=[*sway()["response"]["masses"], {"height": 12.65, "mass": 2e5}])


def plain_tower(*, environment=(), cd=1.0, ca=1.0, **keys):
    """A cylinder of 8 m, with a draft of 80 m in 200 m of water."""
    response = {
        "sections": [{"length": 140.0, "diameter": 8.0, "mass": 3000.0, "cd": cd, "ca": ca}],
        "masses": [{"height": 5.0, "mass": 3e6}, {"height": 140.0, "mass": 2e5}],
        "leg": {"length": 120.0, "axial_stiffness": 2e10},
        "thrust": None,
        "keel_added_mass": None,
    }
    return sway(environment={"depth": 200.0} | dict(environment), **response | keys)


@contextmanager
def refined(*, steps=1, slices=1):
    """Within it, a new simulator cuts each time step, or each slice of the tower, into this many."""
    usual_slices, usual_substeps = statics._slices, stepper.Stepper.substeps

    def finer(turbine, draft):
        usual = usual_slices(turbine, draft)
        return turbine.sliced((usual.bottom + np.outer(np.arange(slices) / slices, usual.length)).ravel())

    with (
        patch.object(statics, "_slices", finer),
        patch.object(stepper, "TURN_PER_TICK", stepper.TURN_PER_TICK / steps),
        patch.object(stepper.Stepper, "substeps", lambda self, **sea: steps * usual_substeps(self, **sea)),
    ):
        yield
