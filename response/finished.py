"""How a simulator tells of runs as they finish."""

from collections.abc import Callable, Mapping

import numpy as np

from environment.common.arrays import Array, Integers

Finished = Callable[[Integers, dict[str, Array]], None]  # as in the seam, which this package may not import


def unheard(positions: Integers, values: dict[str, Array]) -> None:
    pass


def tell_one(finished: Finished, position: int, row: Mapping[str, float]) -> None:
    finished(np.array([position]), {name: np.array([value]) for name, value in row.items()})
