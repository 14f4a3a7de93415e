"""What either layout of a scatter table holds, before its classes are understood."""

from dataclasses import dataclass, field

from environment.common.arrays import Array
from environment.diagnostics import Diagnostic
from environment.io.tables.table import Column


@dataclass(frozen=True, kw_only=True)
class Entries:
    """One class of Hs, one of period and one count for each cell."""

    hs: Column
    period: Column
    counts: Array
    hs_labels: list[str]
    """The words at the table that may describe Hs."""
    period_labels: list[str]
    titles: list[str]
    is_percent: bool
    is_sparse: bool
    warnings: list[Diagnostic] = field(default_factory=list)
