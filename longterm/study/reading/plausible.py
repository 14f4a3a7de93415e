"""The plausible range of a physical key, and the units that may be mistaken for its own."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from math import degrees, pi
from typing import NamedTuple

from environment.common.constants import GRAVITY, WATER_DENSITY
from environment.common.units import FOOT, INCH, POUND, conversion

SMALLEST_MODEL = 1 / 100  # the scale of a basin test

Location = tuple[str | int, ...]  # table names, places in lists, and a key


class Unit(NamedTuple):
    froude_power: float  # in a model, a value shrinks as the scale to this power
    mistaken: Mapping[str, float]  # other units and their sizes in this one, the likeliest first


def _sizes(unit: str, *others: str) -> dict[str, float]:
    return {other: size for other in others if (size := conversion(other, unit, rare=True))}


UNITS = {
    "": Unit(0, {}),
    "share": Unit(0, {"percent": 0.01}),
    "deg": Unit(0, _sizes("deg", "radians")),
    "s": Unit(0.5, {}),
    "h": Unit(0.5, {"minutes": 1 / 60}),
    "m": Unit(1, {"feet": FOOT, "mm": 1e-3, "inches": INCH, "km": 1e3}),
    "1/m": Unit(-1, {"1/mm": 1e3}),
    "m²": Unit(2, {"mm²": 1e-6, "cm²": 1e-4, "in²": INCH**2, "ft²": FOOT**2}),
    "kg": Unit(3, {"tonnes": 1e3, "pounds": POUND}),
    "kg/m": Unit(2, {"tonnes/m": 1e3, "N/m": 1 / GRAVITY}),
    "kg/m³": Unit(0, {"tonnes/m³": 1e3, "lb/gal": POUND / (231 * INCH**3)}),
    "N": Unit(3, _sizes("N", "kN", "MN") | {"tonnes": 1e3 * GRAVITY}),
    "N/m": Unit(2, {"kN/m": 1e3, "MN/m": 1e6}),
    "N/m²": Unit(1, {"kN/m²": 1e3, "MN/m²": 1e6}),
    "N/m³": Unit(0, {"kN/m³": 1e3}),
    "N s/m": Unit(2.5, {"kN s/m": 1e3}),
    "N m": Unit(4, _sizes("N m", "kN m", "MN m", "N mm")),
    "N m/rad": Unit(4, {"kN m/deg": degrees(1e3), "kN m/rad": 1e3, "N m/deg": degrees(1)}),
    "N m s/rad": Unit(4.5, {"kN m s/rad": 1e3}),
    "N m²": Unit(5, {"kN m²": 1e3, "MN m²": 1e6, "N mm²": 1e-6}),
    "Pa": Unit(1, _sizes("Pa", "MPa", "bar", "kPa", "psi")),
}


@dataclass(frozen=True)
class Plausible:
    """The sizes that a key has in real structures, as an annotation of its field.

    The sign is not judged, and 0 always passes, as it means "none". On a list, one range holds for every item, or
    there is one for each item.
    """

    low: float
    high: float
    unit: str = ""  # one of UNITS

    def holds(self, value: float) -> bool:
        return value == 0 or self.low <= abs(value) <= self.high

    def with_models(self) -> "Plausible":
        """The range widened to take in models at Froude scale."""
        factor = SMALLEST_MODEL ** UNITS[self.unit].froude_power
        return replace(self, low=self.low * min(factor, 1), high=self.high * max(factor, 1))

    def conversions(self, value: float) -> dict[str, float]:
        """The value in the key's own unit, by each mistaken unit that brings it into range.

        >>> Plausible(1e4, 1e7, "N").conversions(993.0)
        {'kN': 993000.0, 'tonnes': 9741330.0}
        """
        converted = {name: value * size for name, size in UNITS[self.unit].mistaken.items()}
        return {name: each for name, each in converted.items() if self.holds(each)}


class Relative(NamedTuple):
    """A narrower range that other keys set for a key of a table, or of a table within it."""

    key: str | Location
    low: float
    high: float
    basis: str  # what sets it, to follow "for"
    basis_key: str = ""  # the range is dropped if this key, in the same table as `key`, is itself implausible


def displaced_mass(diameter: float) -> float:
    """The mass of sea water in a metre of a circle of this diameter."""
    return WATER_DENSITY * pi / 4 * diameter**2


def by_diameter(key: str | Location, low: float, high: float) -> Relative:
    return Relative(key, low, high, "its diameter", "diameter")


def axial_stiffness_by_mass(mass: float) -> Relative:
    """EA over mass per metre is 2.6e7 m²/s² for bare steel, and near 1e5 for a soft line that carries floats."""
    return Relative("axial_stiffness", 3e4 * mass, 1e8 * mass, "its mass", "mass")
