"""A riser's main tube."""

from dataclasses import dataclass, replace
from math import pi

from environment.errors import InputError


@dataclass(frozen=True, kw_only=True)
class Pipe:
    inner_diameter: float
    wall: float
    contents_density: float
    youngs_modulus: float = 207e9
    density: float = 7850.0
    poisson_ratio: float = 0.3
    yield_strength: float | None = None  # the specified least, as is the next
    tensile_strength: float | None = None
    corrosion_allowance: float = 0.0
    fabrication_tolerance: float = 0.0  # the share of the wall that the mill may leave out
    fabrication_factor: float = 0.85  # on the yield strength in collapse: that of UOE pipe, the lowest
    ovality: float = 0.005  # (greatest − least diameter) / diameter
    bare_mass: float | None = None  # per metre: an empty joint with its couplings and lines, but no buoyancy

    @property
    def outer_diameter(self) -> float:
        return self.inner_diameter + 2 * self.wall

    @property
    def internal_area(self) -> float:
        return pi / 4 * self.inner_diameter**2

    @property
    def external_area(self) -> float:
        return pi / 4 * self.outer_diameter**2

    @property
    def steel_area(self) -> float:
        return self.external_area - self.internal_area

    @property
    def second_moment(self) -> float:
        return pi / 64 * (self.outer_diameter**4 - self.inner_diameter**4)

    @property
    def section_modulus(self) -> float:
        return 2 * self.second_moment / self.outer_diameter

    @property
    def bending_stiffness(self) -> float:
        return self.youngs_modulus * self.second_moment

    @property
    def empty_mass(self) -> float:
        return self.density * self.steel_area

    @property
    def corroded_wall(self) -> float:
        return self.wall - self.corrosion_allowance

    @property
    def thinnest_wall(self) -> float:
        return self.corroded_wall - self.fabrication_tolerance * self.wall

    def corroded(self) -> "Pipe":
        """The allowance is lost from the bore."""
        bore = self.inner_diameter + 2 * self.corrosion_allowance
        return replace(self, inner_diameter=bore, wall=self.corroded_wall, corrosion_allowance=0.0)

    def strengths(self) -> tuple[float, float]:
        """Yield and tensile."""
        if self.yield_strength is None or self.tensile_strength is None:
            raise InputError(
                'a code check needs the strength of the steel. Give the pipe a grade, such as "X80", or '
                "yield_strength and tensile_strength in Pa."
            )
        return self.yield_strength, self.tensile_strength

    def in_words(self) -> str:
        fy, fu = self.strengths()
        return (
            f"{1e3 * self.outer_diameter:.1f} by {1e3 * self.wall:.2f} mm, strengths {fy / 1e6:g} and {fu / 1e6:g} "
            f"MPa, corrosion allowance {1e3 * self.corrosion_allowance:g} mm, fabrication tolerance "
            f"{self.fabrication_tolerance:.1%}"
        )
