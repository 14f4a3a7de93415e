"""The least tensioner setting of API RP 16Q, which keeps the riser in tension when a tensioner fails."""

from dataclasses import dataclass

import numpy as np

from environment.common.constants import GRAVITY, WATER_DENSITY
from response.structures.riser.pipe import Pipe
from response.structures.riser.section import Section
from response.structures.riser.structure import Riser


@dataclass(frozen=True, kw_only=True)
class TensionRule:
    tensioners: int | None  # N; with none known, no failure is allowed for
    failed: int = 1  # n
    weight_factor: float = 1.05  # fwt
    buoyancy_factor: float = 0.96  # fbt
    reduction_factor: float = 0.95  # Rf, for the lines' slant and the sheaves' friction

    def least_setting(self, riser: Riser) -> float:
        """Tmin, for all tensioners together."""
        left = 1 - self.failed / self.tensioners if self.tensioners else 1.0
        return self.least_ring_tension(riser) / (self.reduction(riser) * left)

    def utilisation(self, riser: Riser) -> float:
        return self.least_setting(riser) / setting(riser)

    def reduction(self, riser: Riser) -> float:
        """Never more than the lines' slant alone leaves."""
        if not riser.tensioners:
            return self.reduction_factor
        line = np.subtract(riser.tensioners.vessel_end, riser.tensioners.ring_end)
        return min(self.reduction_factor, float(line[2] / np.linalg.norm(line)))

    def least_ring_tension(self, riser: Riser) -> float:
        """TSRmin: the greatest factored weight above any point that the tensioners hold."""
        breaks = riser.breaks[riser.breaks >= riser.bottom_z]  # the stack stands by itself
        middle = (breaks[1:] + breaks[:-1]) / 2
        sections = [riser.sections[at] for at in np.searchsorted(riser.joints[1:-1], middle)]
        weights = [self._weight(section, is_wet=z < 0) for section, z in zip(sections, middle, strict=True)]
        above = np.cumsum((weights * np.diff(breaks))[::-1])[::-1]
        if ring := riser.tensioners:
            held = breaks[:-1] < ring.z
            above = above[held] + self.weight_factor * GRAVITY * ring.ring_mass - riser.top_tension
        return float(above.max(initial=0.0))

    def _weight(self, section: Section, *, is_wet: bool) -> float:
        """Per metre. The contents take no factor."""
        pipe, sea = section.pipe, WATER_DENSITY * is_wet
        contents = GRAVITY * pipe.internal_area * (pipe.contents_density - sea) if pipe else 0.0
        net = (section.weight_in_water if is_wet else section.weight_in_air) - contents
        steel = max(net, _submerged_steel(section) if is_wet else 0.0)
        return self.weight_factor * steel - self.buoyancy_factor * (steel - net) + contents

    def in_words(self, riser: Riser) -> str:
        failure = f"{self.failed} of {self.tensioners} tensioners failed" if self.tensioners else "no tensioner failed"
        return (
            f"{self.least_setting(riser):.0f} N, against a setting of {setting(riser):.0f} N; with {failure}, weight "
            f"factor {self.weight_factor:g}, buoyancy factor {self.buoyancy_factor:g} and reduction factor "
            f"{self.reduction(riser):.3g}"
        )


def setting(riser: Riser) -> float:
    return riser.tensioners.pull if riser.tensioners else riser.top_tension


def _submerged_steel(section: Section) -> float:
    """Without `bare_mass`, all but the contents is taken as steel, which overstates both weight and lift."""
    pipe = section.pipe
    mass = (pipe.bare_mass or section.mass - pipe.internal_area * pipe.contents_density) if pipe else section.mass
    return GRAVITY * max(mass, 0.0) * max(1 - WATER_DENSITY / (pipe or Pipe).density, 0.0)
