"""Studies of flexible lines, as mappings."""

import tomllib
from math import cos

import numpy as np
from scipy.integrate import solve_bvp

from longterm.examples import FOLDER
from tests.shared import reference

CASES = reference("mooring")["cases"]


def steep_wave(*, environment=(), **keys):
    """The example. A value of None removes its key."""
    study = tomllib.loads((FOLDER / "flexible-riser" / "study.toml").read_text(encoding="utf-8"))
    study["response"]["vessel"]["rao"] = str(FOLDER / "flexible-riser" / "semi_rao.csv")
    study["response"] = {key: value for key, value in (study["response"] | keys).items() if value is not None}
    study["environment"] |= dict(environment)
    return study


def reference_line(name, *, has_bending=True, **keys):
    inputs = CASES[name]["inputs"]
    given = inputs.get("sections_from_a") or [inputs["line"]]
    sections = [
        {key: each[key] for key in ("length", "mass", "diameter")}
        | {"axial_stiffness": each["EA"], "bending_stiffness": each.get("EI", 0) * has_bending, "cd": each.get("Cd", 1)}
        for each in given
    ]
    response = {
        "kind": "flexible-riser",
        "sections": sections,
        "bottom": dict(zip("xz", inputs["end_a"], strict=True)),
        "top": {"z": inputs["end_b"][1]},
        "water_density": inputs["rho"],
        "stiffness_damping": given[0].get("BA", 0) / given[0]["EA"],
        "stretching": "none",
    }
    return {"environment": {"depth": inputs["depth"]}, "response": response | keys}


def loaded(name, load, **keys):
    """The study, and the arguments of `simulate`, for one of the reference's motions or waves."""
    forced = {} if load["kind"] == "wave" else {"forced": {load["kind"]: 1.0}}
    return reference_line(name, **forced, **keys), {"wave_height": 2 * load["amplitude"], "wave_period": load["period"]}


def measures(period):
    """The reference's measures of one period of top tension, sampled evenly."""
    harmonics = np.fft.rfft(period) / len(period)
    return {
        "min": period.min(),
        "max": period.max(),
        "mean": period.mean(),
        "range": np.ptp(period),
        "smoothed_range": np.ptp(np.fft.irfft(harmonics[:5], 512) * 512),
        "first_harmonic": 2 * abs(harmonics[1]),
    }


def weightless(length, **keys):
    """A section that is as heavy as the water that it displaces."""
    return {"length": length, "mass": 1025 * np.pi * 0.15**2, "diameter": 0.3, "axial_stiffness": 1e8} | keys


def line_study(depth, sections, bottom, top, **keys):
    response = {"kind": "flexible-riser", "sections": sections, "bottom": bottom, "top": top}
    return {"environment": {"depth": depth}, "response": response | keys}


def cone(stiffener, distance):
    """The bending stiffness of a stiffener round a `weightless` section."""
    diameter = np.interp(distance, [0, stiffener["length"]], [stiffener["base_diameter"], stiffener["tip_diameter"]])
    return stiffener["modulus"] * np.pi / 64 * (diameter**4 - 0.3**4)


def pulled_aside(force, angle, edges, curvature):
    """A continuous rod, clamped at `angle` to the force that pulls it: the curvatures along each of its two spans.

    `curvature(span, distance, moment)` is its law of bending.
    """
    lengths, share = np.diff(edges), np.linspace(0, 1, 400)

    def bends(share, moments):
        return np.array([curvature(at, edges[at] + share * lengths[at], moments[at]) for at in (0, 1)])

    def slopes(share, state):  # two angles, and then two moments over the force
        return np.vstack([bends(share, force * state[2:]), np.sin(state[:2])]) * np.tile(lengths, 2)[:, None]

    def ends(start, end):
        return np.array([start[0] - angle, end[0] - start[1], end[2] - start[3], end[3]])

    rod = solve_bvp(slopes, ends, share, np.zeros((4, len(share))), tol=1e-4, max_nodes=10_000)
    assert rod.success
    return np.abs(bends(share, force * rod.sol(share)[2:]))


def stuck_stiffness(armour):
    """The bending stiffness that the layers add before they slip."""
    return armour.modulus / 2 * sum(each.area * each.radius**2 * cos(each.lay_angle) ** 3 for each in armour.layers)
