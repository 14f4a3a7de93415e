"""Tell from its name what each column of a table of runs holds."""

import re
from collections.abc import Iterable, Sequence

from environment.common.units import SECONDS_IN
from environment.errors import InputError
from environment.io.records.names import METRES, is_hs_name, is_wave_name, matching, parse_name
from environment.io.tables.cells import is_number, words
from environment.io.tables.table import Column, Heading

OURS = ("run", "hs", "tp", "seed", "purpose", "weight")
SEA_STATE = frozenset({"hs", "tp"})
REMARKS = ("status", "success", "fault", "notes")

_NUMBERED = "(n[or]|number|id)?"
_ROLES = {
    "run": f"run{_NUMBERED}",
    "tp": "tp|tpeak|(spectral|wave)?peak(wave|spectral)?period",
    "seed": f"(wave|random)?seeds?{_NUMBERED}",
    "purpose": "purpose",
    "weight": "weight",
    "file": "file(name)?",
    "status": "(run|job|sim|simulation)?status|outcome",
    "success": "ok|done|valid|converged|success(ful)?|completed?|finished",
    "fault": "failed|failure|errors?|crashed|diverged|(exit|return|error)(code|status)",
    "notes": "notes?|comments?|remarks?|description|message|reason",
    "label": rf"(case|sim|simulation|job|reali[sz]ation|seastate){_NUMBERED}|id|n[or]|index|unnamed\d+|name|date|tz",
}
_CONDITION = re.compile(
    r"(wave|wind|current)?(heading|dir|direction)(deg)?|(wind|current)(speed)?|gamma|(water)?depth|dra(f|ugh)t|duration"
)
_BRACKETED = re.compile(r"(.*\S)\s*(?:\[([^\[\]]*)\]|\(([^()]*)\))")
_SYMBOL = r"(?:[kmgc]?(?:nm|n|m|pa|g)|te?|tonnes?|s|deg(?:rees?)?|°|rad|ft|kips?|lbf?|[kp]si|bar|%|1)(?:\^?-?[23²³])?"
_UNIT = re.compile(rf"-|{_SYMBOL}(?:[ ./·*-]{_SYMBOL})*", re.IGNORECASE)
_FORMULA_STARTS = tuple("=+-@\t\r")


def guarded(text: str) -> str:
    """Text that a spreadsheet will not run as a formula.

    >>> guarded("-x"), unguarded(guarded("-x"))
    ("'-x", '-x')
    """
    return "'" * text.lstrip(" ").startswith(_FORMULA_STARTS) + text


def unguarded(cell: str) -> str:
    return cell[1:] if guarded(cell[1:]) == cell else cell


def role_of(name: str) -> str | None:
    """
    >>> role_of("Hs [m]"), role_of("Wave seed"), role_of("moment")
    ('hs', 'seed', None)
    """
    if is_hs_name(name):
        return "hs"
    key, _ = parse_name(name)
    return next((role for role, pattern in _ROLES.items() if re.fullmatch(pattern, key)), None)


def is_known(name: str) -> bool:
    return role_of(name) in OURS or is_wave_name(name)


def is_condition(name: str) -> bool:
    """Whether a column is named as an input to a run, other than Hs and Tp."""
    return _CONDITION.fullmatch(parse_name(name)[0]) is not None


def require_free(names: Iterable[str]) -> None:
    """Refuses names of responses that could not be told from another column."""
    seen = set()
    for name in names:
        key = tuple(words(name))
        if not key or not name.isprintable() or name != name.strip():
            raise InputError(f"{name!r} cannot name a response. Use letters or digits, with no space at either end.")
        if key in seen or role_of(name) not in (None, "label"):
            raise InputError(f"{name!r} cannot name a response: another column has that name. Choose another.")
        seen.add(key)


def find_roles(table: Heading) -> list[str | None]:
    roles = [role_of(name) for name in table.names]
    for role in (*OURS, "file"):
        if roles.count(role) > 1:
            labels = " and ".join(repr(name) for name, its in zip(table.names, roles, strict=True) if its == role)
            raise InputError(f"{table.path}: {labels} both stand for {role}. Rename or remove one.")
    periods = [name for name in table.names if is_wave_name(name) and not is_hs_name(name)]
    if "tp" not in roles and periods:
        raise InputError(
            f"{table.path}: the period is given as {periods[0]!r}, but runs are placed by the spectral peak period. "
            "Add a column tp with the Tp of each run's spectrum, in s."
        )
    for role, si, sizes in (("hs", "m", METRES), ("tp", "s", SECONDS_IN)):
        if role not in roles:
            raise InputError(
                f"{table.path}: has no column {role} among {table.listing()}. "
                "Begin the table with a header such as hs,tp,seed,moment."
            )
        position = roles.index(role)
        _, in_name = parse_name(table.names[position])
        for unit in (*in_name, *words(table.units[position])):
            if sizes.get(unit) != 1:
                raise InputError(f"{table.path}: {table.label(position)!r} is marked as {unit!r}. Give it in {si}.")
    return roles


def name_and_unit(table: Heading, position: int) -> tuple[str, str]:
    """Round brackets may as well hold a remark, as in 'Tension (top)'."""
    name, below = unguarded(table.names[position]), table.units[position].strip("[]() ")
    found = _BRACKETED.fullmatch(name)
    if found and (found[2] is not None or _UNIT.fullmatch(found[3].strip())):
        return found[1], (found[2] or found[3] or below).strip()
    return name, below


def named_response(table: Heading, name: str) -> int | None:
    exact = [at for at in range(len(table.names)) if name_and_unit(table, at)[0] == name]
    found = exact or matching(table, name)
    if len(found) > 1:
        labels = " or ".join(repr(table.label(at)) for at in found)
        raise InputError(f"{table.path}: the response {name!r} could be {labels}. Give each column its own name.")
    return found[0] if found else None


def unnamed_responses(table: Heading, roles: Sequence[str | None], columns: Sequence[Column]) -> dict[str, int]:
    """Where the study names none: every column that has no other part to play."""
    found: dict[str, int] = {}
    for position, column in enumerate(columns):
        name = name_and_unit(table, position)[0]
        is_margin = not name and (position == 0 or not any(map(is_number, column.cells)))
        if roles[position] or is_margin:
            continue
        if reason := _why_unclear(name, column.cells) or ("shares its name with another" if name in found else ""):
            raise InputError(
                f"{table.path}: the column {table.label(position)!r} {reason}, so it is unclear whether it is a "
                'response. Name the responses in the study, as in responses = ["moment"].'
            )
        found[name] = position
    if not found:
        raise InputError(f"{table.path}: has no response among {table.listing()}. Add a column for each.")
    return found


def _why_unclear(name: str, cells: list[str]) -> str:
    filled = [cell for cell in cells if cell]
    if not name:
        return "has no name"
    if is_condition(name) or is_wave_name(name):
        return "is named like an input"
    if filled and not any(map(is_number, filled)):
        return "holds no number"
    return "holds one value only" if len(filled) > 2 and len(set(filled)) == 1 else ""
