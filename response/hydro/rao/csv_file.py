"""Read a table with one row for each motion or response, heading and frequency."""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from unicodedata import normalize

import numpy as np

from environment.common.arrays import Array
from environment.diagnostics import Diagnostic
from environment.errors import InputError
from environment.io.records.names import name_words
from environment.io.tables.cells import words
from environment.io.tables.numbers import number_or_nan
from environment.io.tables.table import Column, Table, shown
from response.hydro.rao.conventions import ASSUMED, DOFS, FILE, ROTATIONS, Choices, Conventions, said_by, settle
from response.hydro.rao.rows import Rows, angles, magnitudes

# A column's role, by the first word of its name.
_ROLES = {
    **{name: name for name in ("dof", "response", "heading", "amplitude", "phase", "unit")},
    **dict.fromkeys(("omega", "period", "frequency", "freq"), "frequency"),
    **{"direction": "heading", "amp": "amplitude", "units": "unit"},
}
_USUAL = {"heading": "heading_deg", "frequency": "omega_rad_s", "phase": "phase_deg"}
_SPELLINGS = {
    **dict.fromkeys(("degree", "degrees", "degs"), "deg"),
    **dict.fromkeys(("radian", "radians"), "rad"),
    **dict.fromkeys(("sec", "secs", "second", "seconds"), "s"),
    **dict.fromkeys(("metre", "meter"), "m"),
}
_ROTATION_UNITS = {
    **{unit: unit for unit in ("deg/m", "rad/m", "deg/ft", "rad/ft")},
    **dict.fromkeys(("slope", "rad/rad", "deg/deg", "rad/slope"), "slope"),
}
_RATIOS = ("", "1", "m/m", "ft/ft")
_SPEED = re.compile(
    r"(forward|fwd|ship|vessel)?(speed|velocity|vel|u|v|vs)(kn|kts?|knots|ms|mps)?|knots|f[nr]|froude(n[or]|number)?"
)
_CONDITION = re.compile(r".*(dra(f|ugh)t|depth|trim|ballast|condition|loadcase).*")
_LAYOUT = (
    "An RAO table has the columns dof, heading_deg, omega_rad_s (or period_s or frequency_hz), amplitude and "
    "phase_deg. Any other response needs only the frequency and amplitude."
)


def is_known(name: str) -> bool:
    return _role(name) is not None


def read_csv(table: Table, given: Choices) -> Rows:
    positions = _positions(table)
    columns = dict(zip(positions, table.columns(list(positions.values())), strict=True))
    if not table.rows:
        raise InputError(f"{table.path}: there are no rows under the header. Add one for each heading and frequency.")
    header = _Header(table, positions)
    known = header.frequency_unit()
    if "heading" in columns:
        header.unit("heading", ("deg",))
        known |= said_by(ASSUMED, headings="towards")
    names, amplitude_units = _names(columns), _amplitude_units(header, columns)
    if "dof" in columns:
        known |= header.phase_conventions() | _rotation_unit(names, amplitude_units)
    heading = angles(columns["heading"]) if "heading" in columns else None
    frequency = magnitudes(columns["frequency"])
    conditions = _conditions(table, positions)
    return Rows(
        path=table.path,
        format="CSV",
        conventions=settle(table.path, known, given, needed=("frequency_unit",)),
        lines=table.lines,
        names=names,
        heading=heading,
        frequency=frequency,
        amplitude=magnitudes(columns["amplitude"], may_reach_thousands="dof" not in columns),
        phase=header.radians(columns["phase"]) if "phase" in columns else np.zeros(len(names)),
        units=None if "dof" in columns else _response_units(names, amplitude_units),
        notes=tuple(_condition_notes(conditions)),
        warnings=(*_check_last_curve(table, names, heading), *_check_conditions(conditions)),
    )


def _name_words(name: str) -> list[str]:
    parts = words(name.replace("°", " deg "))
    return parts[1:] if parts[:1] in (["wave"], ["angular"]) else parts


def _role(name: str) -> str | None:
    first, *rest = _name_words(name) or [""]
    if first == "response" and rest[:1] == ["amplitude"]:
        return "amplitude"
    return None if first in ("dof", "response", "unit", "units") and rest else _ROLES.get(first)


def _positions(table: Table) -> dict[str, int]:
    found: dict[str, list[int]] = {}
    for position, name in enumerate(table.names):
        if role := _role(name):
            found.setdefault(role, []).append(position)
    if "dof" in found:
        found.pop("response", None)
    for role in ("frequency", "amplitude", *(("heading", "phase") if "dof" in found else ())):
        if role not in found:
            usual = _USUAL.get(role, role)
            raise InputError(f"{table.path}: no column is named {usual}; found {table.listing()}. {_LAYOUT}")
    return {role: _choose(table, role, candidates) for role, candidates in found.items()}


def _choose(table: Table, role: str, candidates: list[int]) -> int:
    usual = [at for at in candidates if "_".join(words(table.names[at])) == _USUAL.get(role, role)]
    chosen = usual or candidates
    kinds = {_name_words(table.names[at])[0] for at in chosen}
    if len(chosen) > 1 and not (role == "frequency" and len(kinds) == len(chosen)):  # a period beside its frequency
        listing = " and ".join(repr(table.names[at]) for at in chosen)
        raise InputError(f"{table.path}: more than one column gives the {role}: {listing}. Keep one.")
    return chosen[0]


def _plain_unit(text: str) -> str:
    """
    >>> _plain_unit("[Degrees per metre]"), _plain_unit("rad_s")
    ('deg/m', 'rad/s')
    """
    return "/".join(_SPELLINGS.get(word, word) for word in words(text.replace("°", " deg ")) if word != "per")


@dataclass(frozen=True)
class _Header:
    """What the names of the columns, and any line of units, say."""

    table: Table
    positions: dict[str, int]

    def unit(self, role: str, allowed: tuple[str, ...], implied: str = "") -> str:
        name, below = self.table.names[self.positions[role]], self.table.units[self.positions[role]]
        tail = [word for word in _name_words(name)[1:] if word not in ("lead", "lag", "angle")]
        in_name, in_line = _plain_unit(" ".join(tail)), _plain_unit(below)
        if in_name and in_line and in_name != in_line:
            raise InputError(
                f"{self.table.path}: the line of units gives {name} in {below}. Convert it to the unit in its name."
            )
        if (unit := in_name or in_line or implied) not in allowed:
            choices = " or ".join(f"[{each}]" for each in allowed if each)
            raise InputError(f"{self.table.path}: the column {name!r} has no known unit. End its name with {choices}.")
        return unit

    def frequency_unit(self) -> Conventions:
        name = self.table.names[self.positions["frequency"]]
        first = "omega" if "angular" in words(name) else _name_words(name)[0]
        implied = {"period": "s", "omega": "rad/s"}.get(first, "")
        unit = self.unit("frequency", (implied,) if implied else ("hz", "rad/s", ""), implied)
        return said_by(FILE, frequency_unit=unit) if unit else {}

    def phase_conventions(self) -> Conventions:
        stated = [word for word in words(self.table.names[self.positions["phase"]]) if word in ("lead", "lag")]
        phase = said_by(FILE, phase=stated[0]) if stated else said_by(ASSUMED, phase="lead")
        return phase | said_by(ASSUMED, phase_reference="crest")

    def radians(self, phase: Column) -> Array:
        return np.radians(angles(phase)) if self.unit("phase", ("deg", "rad")) == "deg" else angles(phase)


def _names(columns: dict[str, Column]) -> list[str]:
    if column := columns.get("dof"):
        names = [cell.casefold() for cell in column.cells]
        for row, name in enumerate(names):
            if name not in DOFS:
                raise column.error(
                    row,
                    f"is not a degree of freedom. Use one of {', '.join(DOFS)}; or, for other responses, "
                    "name the column response.",
                )
        return names
    if not (column := columns.get("response")):
        return ["response"] * len(columns["amplitude"].cells)
    spellings: dict[str, str] = {}
    names = [normalize("NFC", cell) for cell in column.cells]
    for row, cell in enumerate(names):
        if not cell:
            raise column.error(row, "is empty. Name the response in every row.")
        if (first := spellings.setdefault("".join(cell.casefold().split()), cell)) != cell:
            raise column.error(row, f"is also spelt {first!r}. Use one spelling.")
    return names


def _amplitude_units(header: _Header, columns: dict[str, Column]) -> Column:
    """Each row's unit: from a column of units, or else from the header."""
    amplitude = columns["amplitude"]
    in_name = re.sub(r"(?i)^\W*(wave|response)?[ _]*amp(litude)?[ _]*", "", amplitude.name).replace("_per_", "/")
    common = re.sub(r"^[(\[](.*)[)\]]$", r"\1", in_name or header.table.units[header.positions["amplitude"]])
    cells = columns["unit"].cells if "unit" in columns else [""] * len(amplitude.cells)
    name = columns.get("unit", amplitude).name
    return Column(amplitude.path, name, [cell or common for cell in cells], amplitude.lines)


def _rotation_unit(dofs: list[str], units: Column) -> Conventions:
    stated: list[str] = []
    for dof, cell in dict.fromkeys(pairs := list(zip(dofs, units.cells, strict=True))):
        parts = [_plain_unit(part) for part in re.split(r",|;| or ", cell)]  # a header may list both kinds
        if any(part not in (*_RATIOS, *_ROTATION_UNITS) for part in parts):
            raise units.error(
                pairs.index((dof, cell)),
                "is not the unit of a motion's RAO. Use m/m, deg/m, rad/m or slope; or, for other responses, "
                "rename the column dof to response.",
            )
        stated += [_ROTATION_UNITS[part] for part in parts if part in _ROTATION_UNITS and dof in ROTATIONS]
        if len(set(stated)) > 1:
            raise units.error(pairs.index((dof, cell)), f"differs from {stated[0]}. Give all rotations one unit.")
    return said_by(FILE, rotations=stated[0]) if stated else said_by(ASSUMED, rotations="slope")


def _response_units(names: list[str], units: Column) -> dict[str, str]:
    """The amplitude is per metre of wave, so kN/m is a response in kN."""
    first: dict[str, str] = {}
    for row, (name, cell) in enumerate(zip(names, units.cells, strict=True)):
        if name not in first and re.search(r"(?i)(/|\bper) *(ft|foot|in|[cm]m|rad|deg)$|slope|height", cell):
            raise units.error(row, "is not per metre of wave amplitude. Convert the amplitudes to that.")
        if first.setdefault(name, cell) != cell:
            raise units.error(row, f"differs from {first[name]!r} above. Give each response one unit.")
    return {name: re.sub(r"(?i) *(/|\bper) *m(etre|eter)?$|^-$", "", unit) for name, unit in first.items()}


def _check_last_curve(table: Table, names: list[str], heading: Array | None) -> Iterator[Diagnostic]:
    """Curves may differ in length, so a short last one is no proof that rows were lost."""
    keys = list(zip(names, [0.0] * len(names) if heading is None else heading.tolist(), strict=True))
    counts = Counter(keys)
    last = counts.pop(keys[-1])
    if len(set(counts.values())) == 1 and last < (usual := max(counts.values())):
        yield Diagnostic(
            "rao-file-cut-off",
            f"{table.path.name} may be cut off: its last curve has {last} rows, where all others have {usual}. "
            "Check that the file is whole.",
        )


def _conditions(table: Table, positions: dict[str, int]) -> list[Column]:
    """The columns that say for which speed, draught or the like the table was computed. None enters the answer."""
    found = [
        at
        for at, name in enumerate(table.names)
        if at not in positions.values() and (_is_speed(name) or _CONDITION.fullmatch("".join(words(name))))
    ]
    return table.columns(found, last_may_be_cut=True) if found else []


def _is_speed(name: str) -> bool:
    return _SPEED.fullmatch("".join(name_words(name))) is not None


def _different_cells(column: Column) -> list[str]:
    """One spelling of each value."""
    numbers = {cell: number_or_nan(cell) for cell in dict.fromkeys(column.cells) if cell}
    return list({cell.casefold() if np.isnan(number) else number: cell for cell, number in numbers.items()}.values())


def _condition_notes(conditions: list[Column]) -> Iterator[str]:
    for column in conditions:
        if len(cells := _different_cells(column)) == 1:
            yield f"The table's {shown(column.name)} is {shown(cells[0], limit=20)}, which is not used."


def _check_conditions(conditions: list[Column]) -> Iterator[Diagnostic]:
    for column in conditions:
        cells = _different_cells(column)
        start = f"{column.path.name}: {shown(column.name)}"
        if len(cells) > 1:
            yield Diagnostic(
                "rao-condition-varies", f"{start} differs between rows, but is not used. Keep a table for each value."
            )
        elif (
            cells
            and _is_speed(column.name)
            and not re.fullmatch(r"[-+]?0*[.,]?0*(e[-+]?\d+)?[ a-z/]*", cells[0].casefold())
        ):
            yield Diagnostic(
                "rao-forward-speed",
                f"{start} is {shown(cells[0], limit=20)}, but no forward speed is allowed for: frequencies are taken "
                "as the waves' own, and cycles are counted at them, not at the frequency of encounter. Use a table "
                "for zero speed.",
            )
