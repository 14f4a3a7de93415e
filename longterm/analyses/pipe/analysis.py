"""A pipe's utilisations and least wall under given loads, with no riser model."""

from collections.abc import Callable, Iterator
from dataclasses import asdict
from typing import Any

from longterm.output.wording import Document
from longterm.study.loading import as_toml_types
from longterm.study.reading.key_checks import check_conflicts, check_ranges
from longterm.study.reading.validation import validated
from longterm.study.structures.riser.given_load_keys import GivenLoadKeys
from longterm.study.structures.riser.pipe_keys import LEAST_WALL_LEFT, PipeKeys
from response.structures.riser.codes import api, dnv
from response.structures.riser.codes.given_loads import Loads, stress, utilisations
from response.structures.riser.pipe import Pipe

THINNEST, THICKEST = 0.001, 0.5
LEAST_SLENDERNESS = 4.0  # no thicker wall is tried, as the formulas are those of a shell
CHECK_NAMES = {"combined_loading": "combined loading", "api_stress": "API stress"}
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
    """Check a cross-section to DNV-OS-F201, and find the least wall that passes. Values are SI.

    Tensions are effective, and the environmental loads are what adds to the functional ones. The diameter that is given
    stays as the wall varies. With no `wall`, the utilisations are those of the least wall. `stress_factor` adds the
    stress check of API RP 16Q.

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
    return min(THICKEST, max(THINNEST, outer / LEAST_SLENDERNESS)) if isinstance(outer, float | int) else THICKEST


def _check(pipe_keys: PipeKeys, keys: GivenLoadKeys, *, has_wall: bool) -> Document:
    loads, factors = keys.loads(), keys.build()

    def with_wall(wall: float) -> Pipe:
        return pipe_keys.model_copy(update={"wall": wall}).build()

    def check(wall: float) -> dict[str, float]:
        return utilisations(with_wall(wall), loads, factors, keys.stress_factor)

    thinnest, thickest = _wall_range(pipe_keys)
    least = _least_wall(lambda wall: max(check(wall).values()), thinnest, thickest)
    pipe = with_wall(pipe_keys.wall if has_wall else least or thickest)
    found, at_least = check(pipe.wall), check(least or thickest)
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
        "warnings": [
            *_warnings(pipe, found, least),
            *(_of_least_wall(with_wall(least)) if has_wall and least else ()),
            *_slips(loads, least, thinnest),
            *_check_keys(pipe_keys, keys, pipe, has_wall=has_wall),
        ],
    }


def _wall_range(keys: PipeKeys) -> tuple[float, float]:
    thinnest = max(THINNEST, (keys.corrosion_allowance + LEAST_WALL_LEFT) / (1 - keys.fabrication_tolerance))
    outer = keys.outer_diameter or (keys.inner_diameter or 0) / (1 - 2 / LEAST_SLENDERNESS)
    return thinnest, max(min(outer / LEAST_SLENDERNESS, THICKEST), thinnest)


def _least_wall(utilisation: Callable[[float], float], failing: float, passing: float) -> float | None:
    """By halving, so that the wall which is returned passes."""
    if utilisation(passing) > 1:
        return None
    if utilisation(failing) <= 1:
        return failing
    while passing - failing > 1e-10:
        middle = (failing + passing) / 2
        failing, passing = (middle, passing) if utilisation(middle) > 1 else (failing, middle)
    return passing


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


def _warnings(pipe: Pipe, found: dict[str, float], least: float | None) -> Iterator[str]:
    for name, value in found.items():
        if value > 1:
            yield f"the pipe fails the {CHECK_NAMES.get(name, name)} check, at a utilisation of {value:.4g}."
    if least is None:
        yield "no wall is thick enough. See that the loads are in N, N m and Pa, or take a wider or stronger pipe."
    yield from dnv.range_warnings(pipe)


def _of_least_wall(pipe: Pipe) -> Iterator[str]:
    if (slenderness := pipe.outer_diameter / pipe.corroded_wall) > dnv.GREATEST_SLENDERNESS:
        yield (
            f"the least wall has a D/t of {slenderness:.1f}, and DNV's combined loading formulas hold up to "
            f"{dnv.GREATEST_SLENDERNESS:g}. So thin a wall may buckle locally, though it passes."
        )


def _check_keys(pipe_keys: PipeKeys, keys: GivenLoadKeys, pipe: Pipe, *, has_wall: bool) -> list[str]:
    """Warnings of implausible and ignored arguments. A wall that was not given is no argument."""
    given = pipe_keys.model_fields_set - (set() if has_wall else {"wall"})
    return [
        *check_ranges(PipeKeys.model_construct(given, **dict(pipe_keys))),
        *check_ranges(keys, more=keys.ranges_by_pipe(pipe)),
        *check_conflicts(keys),
    ]


def _slips(loads: Loads, least: float | None, thinnest: float) -> Iterator[str]:
    """Signs that the loads are not what the user means."""
    if least == thinnest:
        yield f"even the thinnest wall tried, {1e3 * thinnest:.3g} mm, passes. See that loads are in N, N m and Pa."
    if loads.functional_tension and 0.9 < loads.environmental_tension / loads.functional_tension < 1.5:
        yield (
            "environmental_tension is close to functional_tension. It is added to it, so if it is the whole tension "
            "from a dynamic analysis, the static part counts twice: give the difference."
        )
