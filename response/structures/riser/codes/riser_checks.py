"""The codes, applied along a riser. Pressures are still, and gauge, as the atmosphere acts on both sides."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass

import numpy as np

from environment.common.arrays import Array
from environment.common.constants import GRAVITY, WATER_DENSITY
from environment.diagnostics import Diagnostic
from response.structures.riser.codes.api import UNCHECKED as API_UNCHECKED
from response.structures.riser.codes.api import Api
from response.structures.riser.codes.dnv import INCIDENTAL_RATIO, Dnv, check_pipe_range
from response.structures.riser.codes.dnv import UNCHECKED as DNV_UNCHECKED
from response.structures.riser.measure import COEFFICIENTS, Measure
from response.structures.riser.pipe import Pipe
from response.structures.riser.structure import Riser

FAILURES = {
    "burst_utilisation": "the pipe fails DNV's burst check, at a utilisation of {:.3f}. Thicken the wall.",
    "collapse_utilisation": "the pipe fails DNV's collapse check, at a utilisation of {:.3f}. Thicken the wall.",
    "api_tension_utilisation": "API RP 16Q asks for {:.3f} times the top tension that the riser has. Raise it.",
}


@dataclass(frozen=True, kw_only=True)
class RiserChecks:
    dnv: Dnv | None = None
    api: Api | None = None
    contents_top_z: float | None = None  # the riser's top, if not given
    lowest_contents_z: float | None = None  # to which the contents may fall, for collapse
    surface_pressure: float = 0.0

    @property
    def names(self) -> tuple[str, ...]:
        return ("utilisation",) * bool(self.dnv) + ("api_stress_utilisation", "api_angle_utilisation") * bool(self.api)

    def measures(self, riser: Riser, z: Array) -> dict[str, Measure]:
        found, overpressure = {}, self._head(riser, z) + self.surface_pressure
        if self.dnv:
            found["utilisation"] = _along(self.dnv.combined_loading, riser, z, overpressure)
        if self.api:
            found["api_stress_utilisation"] = _along(self.api.stress, riser, z, overpressure)
        return found

    def derived(self, responses: Mapping[str, Array]) -> dict[str, Array]:
        return {"api_angle_utilisation": self.api.angle(responses)} if self.api else {}

    def static(self, riser: Riser) -> dict[str, float]:
        """The utilisations that no wave changes, each at its worst place."""
        found: dict[str, float] = {}
        if dnv := self.dnv:
            places, incidental = list(self._places(riser)), INCIDENTAL_RATIO * self.surface_pressure
            bursts = [dnv.burst(pipe, self._head(riser, z) + incidental) for pipe, z in places]
            collapses = [dnv.collapse(pipe, self._head(riser, z, self.lowest_contents_z)) for pipe, z in places]
            found |= {"burst_utilisation": float(np.max(bursts)), "collapse_utilisation": float(np.max(collapses))}
        if self.api:
            found["api_tension_utilisation"] = self.api.tension_rule.utilisation(riser)
        return found

    def check_riser(self, riser: Riser) -> Iterator[Diagnostic]:
        for name, utilisation in self.static(riser).items():
            if utilisation > 1:
                yield Diagnostic("static-code-check-failed", FAILURES[name].format(utilisation))
        if self.dnv:
            yield from dict.fromkeys(each for pipe in _pipes(riser) for each in check_pipe_range(pipe))
        if self.api and self.api.tension_rule.failed and not self.api.tension_rule.tensioners:
            yield Diagnostic(
                "api-tensioners-unknown",
                "the least top tension allows for no failed tensioner, as their number is not known, and API RP 16Q "
                "asks for at least one. Give response.checks.api.tensioners.",
            )

    def conventions(self, riser: Riser) -> dict[str, str]:
        said = {"Checked": _checked_in_words(riser), "Pressures": self._pressures_in_words(riser)}
        if self.dnv:
            said["DNV check"] = f"{self.dnv.in_words()}. The whole bending moment counts as environmental"
        if self.api:
            said["API check"] = self.api.in_words()
            said["Least top tension"] = self.api.tension_rule.in_words(riser)
        unchecked = [DNV_UNCHECKED] * bool(self.dnv) + [API_UNCHECKED] * bool(self.api)
        return said | {"Not checked against a source": "; ".join(unchecked)}

    def _top(self, riser: Riser) -> float:
        return riser.top_z if self.contents_top_z is None else self.contents_top_z

    def _head(self, riser: Riser, z: Array, top_z: float | None = None) -> Array:
        """The overpressure from the two columns alone."""
        return contents_pressure(riser, z, top_z=self._top(riser) if top_z is None else top_z) - sea_pressure(z)

    def _places(self, riser: Riser) -> Iterator[tuple[Pipe, Array]]:
        """Overpressure is linear between a section's ends and the fluids' surfaces, so it peaks at one of them."""
        heights = [-np.inf, np.inf, 0.0, self._top(riser), self.lowest_contents_z or 0.0]
        for section, low, high in zip(riser.sections, riser.joints[:-1], riser.joints[1:], strict=True):
            if section.pipe:
                yield section.pipe, np.clip(heights, low, high)

    def _pressures_in_words(self, riser: Riser) -> str:
        words = f"contents up to z = {self._top(riser):g} m under {self.surface_pressure:g} Pa, and still water outside"
        if self.dnv and self.lowest_contents_z is not None:
            return f"{words}; for collapse, contents up to z = {self.lowest_contents_z:g} m"
        return words


def _pipes(riser: Riser) -> list[Pipe]:
    return list(dict.fromkeys(section.pipe for section in riser.sections if section.pipe))


def _along(rule: Callable[[Pipe, Array, Array], Measure], riser: Riser, z: Array, overpressure: Array) -> Measure:
    """One measure from each pipe's own, and zero where there is no pipe."""
    tension, pipes = riser.tension(z), riser.pipes(z)
    whole = {name: np.zeros(len(z)) for name in COEFFICIENTS}
    for pipe in _pipes(riser):
        here = np.array([other == pipe for other in pipes], dtype=bool)
        part = rule(pipe, tension[here], overpressure[here])
        for name, values in whole.items():
            values[here] = getattr(part, name)
    return Measure(**whole, is_root=part.is_root)


def _checked_in_words(riser: Riser) -> str:
    length = sum(section.length for section in riser.sections if section.pipe)
    pipes = "; and ".join(pipe.in_words() for pipe in _pipes(riser))
    return f"{length:g} m of the riser's {riser.top_z - riser.bottom_z:g} m: {pipes}"


def sea_pressure(z: Array) -> Array:
    return WATER_DENSITY * GRAVITY * np.maximum(-z, 0.0)


def contents_pressure(riser: Riser, z: Array, *, top_z: float) -> Array:
    """The weight of the column from `top_z` down to each height."""
    edges = np.minimum([*riser.joints[:-1], np.inf], top_z)
    heights = np.clip(edges[1:] - np.maximum(z[:, None], edges[:-1]), 0.0, None)
    return GRAVITY * heights @ _densities(riser)


def _densities(riser: Riser) -> Array:
    """A section with no pipe holds what the nearest pipe under it holds, or else the lowest pipe."""
    pipes = [section.pipe for section in riser.sections]
    held = next(pipe for pipe in pipes if pipe)
    return np.array([(held := pipe or held).contents_density for pipe in pipes])
