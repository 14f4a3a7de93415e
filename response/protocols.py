"""How a simulator gives time series: one run at a time, so that memory does not grow with the runs."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from typing import Any, Protocol, TypeVar

import numpy as np
from numpy.typing import NDArray

from environment.common.arrays import Array, Integers
from environment.sea_states import SeaStates

Samples = NDArray[np.floating[Any]]
Summary = TypeVar("Summary")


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


class SeriesSource(Protocol):
    def histories(
        self, states: SeaStates, seeds: Integers, summarise: Callable[[Mapping[str, History]], Summary]
    ) -> Iterator[tuple[int, Summary]]:
        """Each run's position and the summary of its histories, in any order. `summarise` may run in other threads."""
