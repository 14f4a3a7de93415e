"""A spar's simulator as a `Structure`, with its spectra and the statics of its mooring."""

from collections.abc import Sequence
from functools import partial
from typing import Any

import numpy as np
from joblib import cpu_count

from environment.common.arrays import Array
from longterm.study.structure import Structure
from longterm.study.structures.built_in import structure_of
from response.loads.mooring.system import CatenaryMooring
from response.structures.spar.floater import PLANE, Floater
from response.structures.spar.linear import Linearised
from response.structures.spar.responses import PER_MOTION, UNITS
from response.structures.spar.simulator import SparSimulator
from response.structures.spar.structure import Spar
from response.structures.spar.validity import (
    doubts_at_rest,
    doubts_of_diffraction,
    doubts_of_sea,
    doubts_of_value,
    doubts_of_wave,
)
from response.waves.linear import Complex
from response.waves.sea import Sea


def spar_structure(spar: Spar, sea: Sea, *, jobs: int | None) -> Structure:
    simulator = SparSimulator(spar, sea, jobs=jobs or cpu_count())
    floater = simulator.floater
    return structure_of(
        simulator,
        warnings=doubts_at_rest(floater),
        conventions=_conventions(floater),
        sea_doubts=lambda hs, tp: doubts_of_diffraction(floater, tp),
        doubts=lambda name, worst, value: doubts_of_sea(simulator, worst.hs, worst.tp, name),
        run_doubts=partial(doubts_of_sea, simulator),
        wave_doubts=partial(doubts_of_wave, floater),
        value_doubts=partial(doubts_of_value, floater),
        spectra=partial(_spectra, simulator),
        mooring=partial(_mooring, floater),
    )


def _conventions(floater: Floater) -> dict[str, str]:
    draft, mass = f"{floater.hull.draft:.5g} m", f"{floater.mass:.5g} kg"
    balance = (
        f"The mass of {mass} and the pull of the intact lines give a draft of {draft}."
        if floater.spar.mass
        else f"The draft of {draft} and the pull of the intact lines give a mass of {mass}."
    )
    periods = (f"{name} {floater.period_of(at):.4g} s" for at, name in enumerate(("surge", "heave", "pitch")))
    return {
        "Balance": f"{balance} The metacentric height is {floater.metacentric_height:.3g} m.",
        "Motions": f"Magnitudes at the waterline, from the place of rest with no load. Periods: {', '.join(periods)}.",
        "Left out": "Wave drift, both mean and slow, and the lines' own drag and inertia. All add to line_tension.",
    }


def _spectra(simulator: SparSimulator, hs: float, tp: float) -> dict[str, Any]:
    """The tension is that of the line which is likely to have the largest."""
    floater, sea = simulator.floater, simulator.linearised(hs, tp)
    tensions, raos = (
        floater.mooring.tensions(sea.pose),
        floater.mooring.tension_slopes(sea.pose)[:, PLANE] @ sea.motions,
    )
    likely = tensions + 3.7 * sea.deviation(raos)
    line = int(np.argmax(likely >= likely.max() * (1 - 1e-9)))
    means = [*(sea.pose[PLANE] * PER_MOTION).round(9), tensions[line]]
    density = simulator.sea.spectrum.density(sea.omega, hs, tp)
    responses = zip(UNITS.items(), means, [*(sea.motions * PER_MOTION[:, None]), raos[line]], strict=True)
    return {
        "omega": sea.omega.tolist(),
        "wave_density": density.tolist(),
        "line": floater.lines[line] + 1,
        "responses": {
            name: {"unit": unit, "mean": float(mean), **_response(sea, rao, density)}
            for (name, unit), mean, rao in responses
        },
    }


def _response(sea: Linearised, rao: Complex, density: Array) -> dict[str, Any]:
    deviation, of_rate = float(sea.deviation(rao)), float(sea.deviation(sea.omega * rao))
    return {
        "standard_deviation": deviation,
        "zero_crossing_period": 2 * np.pi * deviation / of_rate if of_rate else None,
        "rao": np.abs(rao).tolist(),
        "phase_deg": np.angle(rao, deg=True).tolist(),
        "density": (np.abs(rao) ** 2 * density).tolist(),
    }


def _mooring(floater: Floater, offsets: Sequence[float]) -> dict[str, Any]:
    """In the static state, and at each offset along the waves with the other five motions held at zero."""
    return {
        "lines": [line + 1 for line in floater.lines],
        "azimuths_deg": list(floater.mooring.azimuths_deg),
        "static": _mooring_state(floater, floater.pose),
        "offsets": [_mooring_state(floater, np.array([offset, 0, 0, 0, 0, 0], float)) for offset in offsets],
    }


def _mooring_state(floater: Floater, pose: Array) -> dict[str, Any]:
    mooring, pulls = floater.mooring, floater.mooring.pulls(pose)
    state = {
        "pose": pose.tolist(),
        "loads": mooring.loads(pose).tolist(),
        "stiffness": mooring.stiffness(pose).tolist(),
        "tensions": mooring.tensions(pose).tolist(),
        "horizontal": np.hypot(pulls[:, 0], pulls[:, 1]).tolist(),
        "vertical": (0.0 - pulls[:, 2]).tolist(),
    }
    if isinstance(mooring, CatenaryMooring):
        state["on_seabed"] = [mooring.line.on_seabed(v) for v in state["vertical"]]
        state["anchor_uplift"] = [max(v - mooring.line.weight, 0.0) for v in state["vertical"]]
    return state
