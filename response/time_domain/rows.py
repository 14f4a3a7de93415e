"""Rows of lanes for a kernel to work in."""

from typing import Any

import numpy as np
from numba.extending import register_jitable

from environment.common.jit import part
from response.time_domain.lanes import LANES, Lanes, larger, load, store


@register_jitable
def rows(count: int) -> Any:
    """Zeros, for `load` and `store`. They start on a cache line, so that no row straddles two."""
    spare = np.zeros((count + 1) * LANES, np.float32)
    start = -(np.intp(spare.ctypes.data) // 4) % LANES
    return spare[start : start + count * LANES].reshape((count, LANES))


@part
def add_to(array: Any, row: int, value: Lanes) -> None:
    store(array, row, load(array, row) + value)


@part
def keep_larger(array: Any, row: int, value: Lanes) -> None:
    store(array, row, larger(load(array, row), value))
