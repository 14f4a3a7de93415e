"""Compare the units that a study and its files state. Values are never converted."""

import re

from environment.errors import InputError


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
