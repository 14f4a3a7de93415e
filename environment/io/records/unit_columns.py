"""Warn of a column that states another unit than the one in which a record's heights or periods are read."""

from collections.abc import Iterator

from environment.diagnostics import Diagnostic
from environment.io.records.names import METRES, SECONDS, WaveColumn, is_hs_name, name_words, unit_subject
from environment.io.records.options import option
from environment.io.tables.cells import squeezed
from environment.io.tables.table import AnyColumn, Heading, shown

_NO_UNIT = ("", "nan", "none", "na", "si", "metric")
_HEIGHT = ("height", "wave height", "wave", "length")
_PERIOD = ("period", "wave period")


def find_unit_columns(table: Heading) -> list[int]:
    return [at for at, name in enumerate(table.names) if unit_subject(name) is not None]


def check_unit_column(table: Heading, column: AnyColumn, hs: WaveColumn, period: WaveColumn) -> Iterator[Diagnostic]:
    subject = unit_subject(column.name) or ""
    hs_name, period_name = (" ".join(name_words(table.names[each.position])) for each in (hs, period))
    stated = {cell: squeezed(cell) for cell in dict.fromkeys(column.cells)}
    stated = {cell: unit for cell, unit in stated.items() if unit not in _NO_UNIT}
    if not subject:  # it may as well be the unit of the wind, or the instrument's number
        stated = {cell: unit for cell, unit in stated.items() if unit in METRES or unit in ("imperial", "english")}
    if subject in ("", hs_name, *_HEIGHT) or is_hs_name(subject):
        off = [cell for cell, unit in stated.items() if METRES.get(unit) != hs.to_si]
        taken = next(unit for unit, factor in METRES.items() if factor == hs.to_si)
        factors = {METRES.get(unit) for unit in stated.values()}
        fix = next((f"Give {option('hs_unit', unit)}." for unit, size in METRES.items() if factors == {size}), None)
        outcome = f"Hs is taken in {taken}. {fix or 'Convert all heights to that.'}"
    elif subject in (period_name, *_PERIOD):
        off = [cell for cell, unit in stated.items() if unit not in SECONDS]
        outcome = "the period is taken in s. Convert all periods to that."
    else:
        return
    if off:
        says = f"{shown(column.name)} says {shown(off[0], limit=20)}"
        yield Diagnostic("unit-column-ignored", f"{says}, but is not used: {outcome}")
