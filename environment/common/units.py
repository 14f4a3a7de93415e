"""Units: their spellings, their sizes, and conversion between them."""

import re
from math import degrees, log

from environment.errors import InputError

INCH, POUND, POUND_FORCE, TONNE_FORCE = 0.0254, 0.45359237, 4.4482216152605, 9806.65
FOOT = 12 * INCH
KIP = 1e3 * POUND_FORCE
PSI = POUND_FORCE / INCH**2

# For each quantity, the sizes of its usual units and of its rarer ones, in the first.
_STRESS = {"Pa": 1.0, "N/m2": 1.0, "kPa": 1e3, "kN/m2": 1e3, "MPa": 1e6, "N/mm2": 1e6, "psi": PSI, "ksi": 1e3 * PSI}
_RARE_STRESS = {"GPa": 1e9, "MN/m2": 1e6, "kN/mm2": 1e9, "N/cm2": 1e4, "kN/cm2": 1e7, "bar": 1e5}
_RARE_MOMENT = {"N mm": 1e-3, "lbf ft": POUND_FORCE * FOOT, "ft lbf": POUND_FORCE * FOOT, "kip ft": KIP * FOOT}
SIZES = (
    (_STRESS, _RARE_STRESS | {"kgf/mm2": 1e3 * TONNE_FORCE}),
    ({"deg": 1.0, "rad": degrees(1)}, {"radian": degrees(1), "radians": degrees(1)}),
    ({"N": 1.0, "kN": 1e3, "MN": 1e6}, {"lbf": POUND_FORCE, "kip": KIP, "kips": KIP, "tf": TONNE_FORCE}),
    ({"N m": 1.0, "kN m": 1e3, "MN m": 1e6}, _RARE_MOMENT),
    ({"m": 1.0, "mm": 1e-3}, {"cm": 1e-2, "ft": FOOT, "in": INCH}),
)
SECONDS_IN = {
    **dict.fromkeys(("s", "sec", "secs", "second", "seconds"), 1.0),
    **dict.fromkeys(("ms", "msec", "milliseconds"), 1e-3),
    **dict.fromkeys(("min", "mins", "minute", "minutes"), 60.0),
    **dict.fromkeys(("h", "hr", "hrs", "hour", "hours"), 3600.0),
}


def conversion(source: str, target: str, *, rare: bool = False) -> float | None:
    """What a number in one unit is multiplied by to be in another, or None if that is not known.

    The rarer units count only with `rare`, since a fatigue curve may bridge those by a scale of its own.

    >>> conversion("Pa", "MPa"), conversion("kNm", "N m"), conversion("N m", "MPa"), conversion("mPa", "MPa")
    (1e-06, 1000.0, None, None)
    """
    old, new = _plain(source), _plain(target)
    for usual, rarer in SIZES:
        known = usual | rarer if rare else usual
        sizes = {_plain(name): size for name, size in known.items()}
        if old in sizes and new in sizes:
            return sizes[old] / sizes[new]
    return 1.0 if source.strip() and old == new else None


def nearest_unit(unit: str, size: float) -> str | None:
    """Another usual unit that is about `size` times this one, if there is one.

    >>> nearest_unit("N m", 700), nearest_unit("kN", 0.002), nearest_unit("m", 1000)
    ('kN m', 'N', None)
    """
    for other in ("Pa", "kPa", "MPa", "deg", "rad", "N", "kN", "MN", "N m", "kN m", "MN m", "m", "mm"):
        factor = conversion(other, unit, rare=True)
        if factor and factor != 1 and abs(log(factor / size)) < log(30):
            return other
    return None


def same_unit(first: str, second: str) -> bool:
    """Only the case of a leading m tells units apart.

    >>> same_unit("kN-m", "KN m"), same_unit("MN", "mN"), same_unit("kN", "N")
    (True, False, False)
    """
    return _plain(first) == _plain(second)


def _plain(unit: str) -> str:
    unit = re.sub(r"[\s.·*^()\[\]]|-(?!\d)", "", unit).replace("²", "2").replace("°", "deg")
    unit = re.sub(r"^M(?=[Nn]|[Pp][Aa])", "mega", unit).casefold()
    return re.sub(r"degrees?", "deg", unit)


def settled_units(given: dict[str, str], found: dict[str, str], *, source: str) -> dict[str, str]:
    """The study's units, and for other responses those that `source` states."""
    stated = {name: unit for name, unit in found.items() if _plain(unit)}
    for name in [name for name in stated if given.get(name)]:
        if not same_unit(given[name], stated[name]):
            raise InputError(
                f"{name} is given in {given[name]!r}, but {source} has it in {stated[name]!r}. Values are not "
                "converted: state the same unit in both, or leave one out."
            )
    return stated | {name: unit for name, unit in given.items() if unit or name not in stated}
