"""The units between which a response is converted to a fatigue curve, or a limit to a response."""

from collections.abc import Mapping, Sequence
from math import degrees, log

from response.external.units import same_unit

POUND_FORCE, INCH = 4.4482216152605, 0.0254
PSI = POUND_FORCE / INCH**2
STRESS = {"Pa": 1.0, "N/m2": 1.0, "kPa": 1e3, "kN/m2": 1e3, "MPa": 1e6, "N/mm2": 1e6, "psi": PSI, "ksi": 1e3 * PSI}
FAMILIES = (
    STRESS,
    {"deg": 1.0, "rad": degrees(1)},
    {"N": 1.0, "kN": 1e3, "MN": 1e6},
    {"N m": 1.0, "kN m": 1e3, "MN m": 1e6},
    {"m": 1.0, "mm": 1e-3},
)
FOOT, KIP, TONNE_FORCE = 12 * INCH, 1e3 * POUND_FORCE, 9806.65
# A curve may bridge these by a scale of its own, which those above do not allow.
_RARER = (
    {"GPa": 1e9, "MN/m2": 1e6, "kN/mm2": 1e9, "N/cm2": 1e4, "kN/cm2": 1e7, "bar": 1e5, "kgf/mm2": 1e3 * TONNE_FORCE},
    {"radian": degrees(1), "radians": degrees(1)},
    {"lbf": POUND_FORCE, "kip": KIP, "kips": KIP, "tf": TONNE_FORCE},
    {"N mm": 1e-3, "lbf ft": POUND_FORCE * FOOT, "ft lbf": POUND_FORCE * FOOT, "kip ft": KIP * FOOT},
    {"cm": 1e-2, "ft": FOOT, "in": INCH},
)
ALL_FAMILIES = tuple(usual | rarer for usual, rarer in zip(FAMILIES, _RARER, strict=True))


def conversion(source: str, target: str, families: Sequence[Mapping[str, float]] = FAMILIES) -> float | None:
    """What a number in one unit is multiplied by to be in another, or None if that is not known.

    >>> conversion("Pa", "MPa"), conversion("kNm", "N m"), conversion("N m", "MPa"), conversion("mPa", "MPa")
    (1e-06, 1000.0, None, None)
    """
    for family in families:
        old, new = ([size for name, size in family.items() if same_unit(name, unit)] for unit in (source, target))
        if old and new:
            return old[0] / new[0]
    return 1.0 if source.strip() and same_unit(source, target) else None


def nearest_unit(unit: str, size: float) -> str | None:
    """Another usual unit that is about `size` times this one, if there is one.

    >>> nearest_unit("N m", 700), nearest_unit("kN", 0.002), nearest_unit("m", 1000)
    ('kN m', 'N', None)
    """
    others = ("Pa", "kPa", "MPa", "deg", "rad", "N", "kN", "MN", "N m", "kN m", "MN m", "m", "mm")
    for other in others:
        factor = conversion(other, unit, ALL_FAMILIES)
        if factor and factor != 1 and abs(log(factor / size)) < log(30):
            return other
    return None
