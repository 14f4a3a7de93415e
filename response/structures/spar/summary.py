"""What a spar reports beside its runs: its balance in words, and its spectra and mooring as JSON."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from environment.common.arrays import Array
from environment.sea_states import SeaState
from response.loads.mooring.system import CatenaryMooring
from response.structures.spar.floater import PLANE, Floater
from response.structures.spar.linear import Linearised
from response.structures.spar.simulator import SparSimulator
from response.structures.spar.structure import PER_MOTION, UNITS
from response.waves.linear import Complex

LIKELY_PEAK = 3.7  # standard deviations that the largest of a thousand cycles reaches


def conventions(floater: Floater) -> dict[str, str]:
    draft = f"{floater.hull.draft:.5g} m"
    mass = f"{floater.mass:.5g} kg"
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


def spectra(simulator: SparSimulator, state: SeaState) -> dict[str, Any]:
    """The frequency-domain solution. The tension is that of the line which is likely to have the largest."""
    floater = simulator.floater
    sea = simulator.linearised(state)
    tensions = floater.mooring.tensions(sea.pose)
    tension_raos = floater.mooring.tension_slopes(sea.pose)[:, PLANE] @ sea.motions
    likely = tensions + LIKELY_PEAK * sea.deviation(tension_raos)
    line = int(np.argmax(likely >= likely.max() * (1 - 1e-9)))
    means = [*(sea.pose[PLANE] * PER_MOTION).round(9), tensions[line]]
    raos = [*(sea.motions * PER_MOTION[:, None]), tension_raos[line]]
    density = simulator.sea.spectrum.density(sea.omega, state.hs, state.tp)
    return {
        "omega": sea.omega.tolist(),
        "wave_density": density.tolist(),
        "line": floater.lines[line] + 1,
        "responses": {
            name: {"unit": UNITS[name], "mean": float(mean), **_response(sea, rao, density)}
            for name, mean, rao in zip(UNITS, means, raos, strict=True)
        },
    }


def _response(sea: Linearised, rao: Complex, density: Array) -> dict[str, Any]:
    deviation = float(sea.deviation(rao))
    rate_deviation = float(sea.deviation(sea.omega * rao))
    return {
        "standard_deviation": deviation,
        "zero_crossing_period": 2 * np.pi * deviation / rate_deviation if rate_deviation else None,
        "rao": np.abs(rao).tolist(),
        "phase_deg": np.angle(rao, deg=True).tolist(),
        "density": (np.abs(rao) ** 2 * density).tolist(),
    }


def mooring_statics(floater: Floater, offsets: Sequence[float]) -> dict[str, Any]:
    """The lines in the static state, and at each offset along the waves with the other five motions held at zero."""
    poses = [np.array([offset, 0, 0, 0, 0, 0], float) for offset in offsets]
    return {
        "lines": [line + 1 for line in floater.lines],
        "azimuths_deg": list(floater.mooring.azimuths_deg),
        "static": _mooring_state(floater, floater.pose),
        "offsets": [_mooring_state(floater, pose) for pose in poses],
    }


def _mooring_state(floater: Floater, pose: Array) -> dict[str, Any]:
    mooring = floater.mooring
    x, y, z = mooring.pulls(pose).T
    vertical = (0.0 - z).tolist()
    state = {
        "pose": pose.tolist(),
        "loads": mooring.loads(pose).tolist(),
        "stiffness": mooring.stiffness(pose).tolist(),
        "tensions": mooring.tensions(pose).tolist(),
        "horizontal": np.hypot(x, y).tolist(),
        "vertical": vertical,
    }
    if isinstance(mooring, CatenaryMooring):
        state["on_seabed"] = [mooring.line.on_seabed(pull) for pull in vertical]
        state["anchor_uplift"] = [max(pull - mooring.line.weight, 0.0) for pull in vertical]
    return state
