"""How a simulator reports finished runs, and gives time series one run at a time, so that memory stays bounded."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from typing import Any, Protocol, TypeVar

import numpy as np
from numpy.typing import NDArray

from environment.common.arrays import Array, Integers
from environment.sea_states import SeaStates

Samples = NDArray[np.floating[Any]]
Summary = TypeVar("Summary")
Finished = Callable[[Integers, dict[str, Array]], None]  # takes the runs' positions and their values


def unheard(positions: Integers, values: dict[str, Array]) -> None:
    """The `Finished` that does nothing."""


def tell_one(finished: Finished, position: int, row: Mapping[str, float]) -> None:
    finished(np.array([position]), {name: np.array([value]) for name, value in row.items()})


@dataclass(frozen=True)
class Place:
    """Where on a structure a series is taken. A quantity with one series has no coordinate."""

    z: float | None = None
    direction_deg: float | None = None  # of the plane or the fibre, anticlockwise from x
    along: float | None = None  # on a line, the unstretched length from its bottom end; `z` is then the static height


@dataclass(frozen=True, kw_only=True)
class History:
    """One quantity in one run, after the transient. `at` works out the series at a position in `places`."""

    unit: str
    time: Array
    at: Callable[[int], Samples]
    places: tuple[Place, ...] = (Place(),)  # the same in every run of one sea state


def one_place(unit: str, time: Array, values: Array) -> History:
    """The history of a quantity that has one series."""
    return History(unit=unit, time=time, at=lambda place: values)


class SeriesSource(Protocol):
    def histories(
        self, states: SeaStates, seeds: Integers, summarise: Callable[[Mapping[str, History]], Summary]
    ) -> Iterator[tuple[int, Summary]]:
        """Each run's position and the summary of its histories, in any order. `summarise` may run in other threads."""
