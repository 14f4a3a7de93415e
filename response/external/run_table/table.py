"""A table of runs that the user makes."""

from dataclasses import dataclass, field
from pathlib import Path

from environment.common.arrays import Array, Integers
from environment.sea_states import SeaStates


@dataclass(frozen=True, kw_only=True)
class RunTable:
    """Every row, whether done, failed or still to run."""

    path: Path
    states: SeaStates
    seeds: Integers  # 0 where a row has none
    purposes: tuple[str, ...]  # empty where a row has none
    weights: Array  # for importance sampling; NaN where a row has none
    lines: tuple[int, ...]
    values: dict[str, Array]  # by response; NaN where the row has no value
    failures: dict[int, str]  # why a run failed, by position in these arrays. Other rows with a NaN are still to run
    lacks: frozenset[str] = frozenset()  # which of run, seed, purpose and weight have no column, and cannot be added to
    files: dict[int, Path] = field(default_factory=dict)  # the time series that can be used, by position
