"""A pipe's utilisations and least wall under given loads, with no riser model."""

from dataclasses import asdict
from typing import Any

from environment.diagnostics import Diagnostic, as_keys
from longterm.output.wording import Document
from longterm.study.loading import as_toml_types
from longterm.study.reading.key_checks import check_conflicts, check_ranges
from longterm.study.reading.validation import validated
from longterm.study.structures.riser.given_load_keys import GivenLoadKeys
from longterm.study.structures.riser.pipe_keys import LEAST_WALL_LEFT, PipeKeys
from response.structures.riser.codes import api, dnv
from response.structures.riser.codes.given_loads import Loads, stress, utilisations
from response.structures.riser.codes.least_wall import check_least_wall, check_loads, check_section, least_wall
from response.structures.riser.pipe import Pipe

THINNEST, THICKEST = 0.001, 0.5
LEAST_SLENDERNESS = 4.0  # no thicker wall is tried, as the formulas are those of a shell
LOAD_KEYS = set(GivenLoadKeys.model_fields)
DEFAULT_CHOICES = (("safety_class", "normal"), ("limit_state", "uls"))


def check_pipe(
    *,
    inner_diameter: float | None = None,
    outer_diameter: float | None = None,
    wall: float | None = None,
    grade: str | None = None,
    yield_strength: float | None = None,
    tensile_strength: float | None = None,
    functional_moment: float = 0.0,
    environmental_moment: float = 0.0,
    functional_tension: float = 0.0,
    environmental_tension: float = 0.0,
    internal_pressure: float = 0.0,
    external_pressure: float = 0.0,
    incidental_pressure: float | None = None,
    least_internal_pressure: float | None = None,
    safety_class: str = "normal",
    limit_state: str = "uls",
    functional_factor: float | None = None,
    environmental_factor: float | None = None,
    material_factor: float | None = None,
    safety_class_factor: float | None = None,
    strength_factor: float | None = None,
    stress_factor: float | None = None,
    corrosion_allowance: float | None = None,
    fabrication_tolerance: float | None = None,
    fabrication_factor: float | None = None,
    ovality: float | None = None,
    youngs_modulus: float | None = None,
    poisson_ratio: float | None = None,
) -> Document:
    """The utilisations of a cross-section to DNV-OS-F201, and the least wall that passes.

    Parameters
    ----------
    inner_diameter, outer_diameter : float
        One of them, in m. It stays as the wall varies.
    wall : float, optional
        In m. Without it, the utilisations are those of the least wall.
    grade : str, optional
        Such as "X65", in place of the two strengths.
    yield_strength, tensile_strength, youngs_modulus : float, optional
        In Pa.
    functional_moment, environmental_moment : float
        In N m. The environmental part is what adds to the functional one.
    functional_tension, environmental_tension : float
        Effective tensions in N, likewise.
    internal_pressure, external_pressure : float
        In Pa.
    incidental_pressure, least_internal_pressure : float, optional
        The pressures inside for burst and for collapse, in Pa.
    safety_class, limit_state : str
        They choose the standard's factors.
    functional_factor, environmental_factor, material_factor, safety_class_factor, strength_factor : float, optional
        In place of the standard's.
    stress_factor : float, optional
        The allowed share of yield. It adds the stress check of API RP 16Q.
    corrosion_allowance : float, optional
        In m.
    fabrication_tolerance, fabrication_factor, ovality, poisson_ratio : float, optional
        Ratios, as in a riser's study.

    Returns
    -------
    dict
        As `longterm pipe --json` prints, with `utilisations`, `least_wall` in m and `governing_check`.

    Examples
    --------
    >>> round(check_pipe(inner_diameter=0.495, grade="X80", environmental_moment=3e6)["least_wall"], 4)
    0.0329
    """
    given = {key: value for key, value in as_toml_types(locals()).items() if value is not None}
    of_pipe = {key: value for key, value in given.items() if key not in LOAD_KEYS}
    # The default class and limit state count as not given, so that a factor may replace them with no warning.
    of_loads = {key: value for key, value in given.items() if key in LOAD_KEYS and (key, value) not in DEFAULT_CHOICES}
    keys = validated(GivenLoadKeys, of_loads, "pipe")
    pipe_keys = validated(PipeKeys, {"contents_density": 0.0, "wall": _trial_wall(of_pipe)} | of_pipe, "pipe")
    return _check(pipe_keys, keys, has_wall=wall is not None)


def _trial_wall(of_pipe: dict[str, Any]) -> float:
    """One that suits any sound input, so that a fault is laid at the right key."""
    outer = of_pipe.get("outer_diameter")
    if not isinstance(outer, float | int):
        return THICKEST
    return min(THICKEST, max(THINNEST, outer / LEAST_SLENDERNESS))


def _check(pipe_keys: PipeKeys, keys: GivenLoadKeys, *, has_wall: bool) -> Document:
    loads, factors = keys.loads(), keys.build()

    def with_wall(wall: float) -> Pipe:
        return pipe_keys.model_copy(update={"wall": wall}).build()

    def check(wall: float) -> dict[str, float]:
        return utilisations(with_wall(wall), loads, factors, keys.stress_factor)

    thinnest, thickest = _wall_range(pipe_keys)
    least = least_wall(lambda wall: max(check(wall).values()), thinnest, thickest)
    pipe = with_wall(pipe_keys.wall if has_wall else least or thickest)
    found = check(pipe.wall)
    at_least = check(least or thickest)
    diagnostics = list(check_section(pipe, found, least))
    if has_wall and least:
        diagnostics += check_least_wall(with_wall(least))
    diagnostics += check_loads(loads, least, thinnest)
    diagnostics += _check_keys(pipe_keys, keys, pipe, has_wall=has_wall)
    return {
        "format": 1,
        "utilisation": found["combined_loading"],
        "utilisations": found,
        "least_wall": least,
        "governing_check": max(at_least, key=at_least.__getitem__),
        "von_mises_stress": stress(pipe, loads),
        "pipe": _pipe_document(pipe),
        "loads": asdict(loads),
        "factors": asdict(factors) | {"stress_factor": keys.stress_factor},
        "resistances": _resistances(pipe, loads, factors),
        "conventions": _conventions(pipe, keys),
        **as_keys(diagnostics),
    }


def _wall_range(keys: PipeKeys) -> tuple[float, float]:
    thinnest = max(THINNEST, (keys.corrosion_allowance + LEAST_WALL_LEFT) / (1 - keys.fabrication_tolerance))
    outer = keys.outer_diameter or (keys.inner_diameter or 0) / (1 - 2 / LEAST_SLENDERNESS)
    return thinnest, max(min(outer / LEAST_SLENDERNESS, THICKEST), thinnest)


def _pipe_document(pipe: Pipe) -> Document:
    unused = ("contents_density", "density", "bare_mass")
    return {"outer_diameter": pipe.outer_diameter} | {key: v for key, v in asdict(pipe).items() if key not in unused}


def _resistances(pipe: Pipe, loads: Loads, factors: dnv.Dnv) -> dict[str, float]:
    moment, tension = factors.plastic_resistances(pipe, loads.overpressures)
    return {
        "moment": float(moment[0]),
        "tension": float(tension[0]),
        "burst_pressure": factors.burst_pressure(pipe, pipe.thinnest_wall),
        "collapse_pressure": factors.collapse_pressure(pipe, pipe.thinnest_wall),
    }


def _conventions(pipe: Pipe, keys: GivenLoadKeys) -> dict[str, str]:
    loads = keys.loads()
    said = {
        "Pipe": pipe.in_words(),
        "Pressures": f"inside, {loads.incidental_pressure / 1e6:.4g} MPa for burst and "
        f"{loads.least_internal_pressure / 1e6:.4g} MPa for collapse",
        "DNV check": keys.build().in_words(),
    }
    if keys.stress_factor:
        said["API check"] = f"{api.EDITION}, with stress up to {keys.stress_factor:g} of yield"
    return said | {"Not checked against a source": dnv.UNCHECKED}


def _check_keys(pipe_keys: PipeKeys, keys: GivenLoadKeys, pipe: Pipe, *, has_wall: bool) -> list[Diagnostic]:
    """Warnings of implausible and ignored arguments. A wall that was not given is no argument."""
    given = pipe_keys.model_fields_set - (set() if has_wall else {"wall"})
    return [
        *check_ranges(PipeKeys.model_construct(given, **dict(pipe_keys))),
        *check_ranges(keys, more=keys.ranges_by_pipe(pipe)),
        *check_conflicts(keys),
    ]
