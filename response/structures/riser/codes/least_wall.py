"""The least wall of a cross-section under given loads, and the diagnostics of that check."""

from collections.abc import Callable, Iterator

from environment.diagnostics import Diagnostic
from response.structures.riser.codes import dnv
from response.structures.riser.codes.given_loads import Loads
from response.structures.riser.pipe import Pipe

CHECK_NAMES = {"combined_loading": "combined loading", "api_stress": "API stress"}


def least_wall(utilisation: Callable[[float], float], failing: float, passing: float) -> float | None:
    """By halving, so that the wall which is returned passes."""
    if utilisation(passing) > 1:
        return None
    if utilisation(failing) <= 1:
        return failing
    while passing - failing > 1e-10:
        middle = (failing + passing) / 2
        failing, passing = (middle, passing) if utilisation(middle) > 1 else (failing, middle)
    return passing


def check_section(pipe: Pipe, utilisations: dict[str, float], least: float | None) -> Iterator[Diagnostic]:
    for name, value in utilisations.items():
        if value > 1:
            yield Diagnostic(
                "pipe-check-fails",
                f"the pipe fails the {CHECK_NAMES.get(name, name)} check, at a utilisation of {value:.4g}.",
            )
    if least is None:
        yield Diagnostic(
            "no-wall-passes",
            "no wall is thick enough. See that the loads are in N, N m and Pa, or take a wider or stronger pipe.",
        )
    yield from dnv.check_pipe_range(pipe)


def check_least_wall(pipe: Pipe) -> Iterator[Diagnostic]:
    if (slenderness := pipe.outer_diameter / pipe.corroded_wall) > dnv.GREATEST_SLENDERNESS:
        yield Diagnostic(
            "dnv-wall-too-thin",
            f"the least wall has a D/t of {slenderness:.1f}, and DNV's combined loading formulas hold up to "
            f"{dnv.GREATEST_SLENDERNESS:g}. So thin a wall may buckle locally, though it passes.",
        )


def check_loads(loads: Loads, least: float | None, thinnest: float) -> Iterator[Diagnostic]:
    """Signs that the loads are not what the user means."""
    if least == thinnest:
        yield Diagnostic(
            "thinnest-wall-passes",
            f"even the thinnest wall tried, {1e3 * thinnest:.3g} mm, passes. See that loads are in N, N m and Pa.",
        )
    if loads.functional_tension and 0.9 < loads.environmental_tension / loads.functional_tension < 1.5:
        yield Diagnostic(
            "static-tension-counted-twice",
            "environmental_tension is close to functional_tension. It is added to it, so if it is the whole tension "
            "from a dynamic analysis, the static part counts twice: give the difference.",
        )
