"""Sea states as a table of named columns: all that the statistics hand to a structure."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from environment.common.arrays import Array


@dataclass(frozen=True)
class SeaState:
    """One sea state. `others` holds the name and the value of each further variable."""

    hs: float
    tp: float
    others: tuple[tuple[str, float], ...] = ()

    def as_dict(self) -> dict[str, float]:
        return {"hs": self.hs, "tp": self.tp, **dict(self.others)}


class SeaStates:
    """Columns of one shape, by name: `hs` in m, `tp` in s, and any further variables.

    >>> states = SeaStates(np.array([2.0, 8.0]), np.array([7.0, 12.0]), wind_speed=np.array([9.0, 21.0]))
    >>> states.select(states.hs > 5).rows()
    [SeaState(hs=8.0, tp=12.0, others=(('wind_speed', 21.0),))]
    """

    def __init__(self, hs: Array, tp: Array, **others: Array) -> None:
        self.hs = hs
        self.tp = tp
        self.others = others

    @classmethod
    def of(cls, *states: SeaState) -> "SeaStates":
        """The table with these rows."""
        rows = [state.as_dict() for state in states]
        names = rows[0] if rows else ("hs", "tp")
        return cls(**{name: np.array([row[name] for row in rows], dtype=float) for name in names})

    @classmethod
    def joined(cls, *parts: "SeaStates") -> "SeaStates":
        """One table after another. An empty one need not have the others' columns."""
        filled = [part for part in parts if len(part)] or parts[:1]
        if any(part.others.keys() != filled[0].others.keys() for part in filled):
            raise ValueError("tables of sea states with different variables cannot be joined")
        return cls(**{name: np.concatenate([part[name] for part in filled]) for name in filled[0].columns})

    @property
    def columns(self) -> dict[str, Array]:
        return {"hs": self.hs, "tp": self.tp, **self.others}

    def __getitem__(self, name: str) -> Array:
        return self.columns[name]

    def __len__(self) -> int:
        return len(self.hs)

    def select(self, index: Any) -> "SeaStates":
        """The rows at these positions, in this slice, or under this mask."""
        return SeaStates(**{name: column[index] for name, column in self.columns.items()})

    def rows(self) -> list[SeaState]:
        columns = [column.tolist() for column in self.columns.values()]
        return [
            SeaState(hs, tp, tuple(zip(self.others, rest, strict=True))) for hs, tp, *rest in zip(*columns, strict=True)
        ]
