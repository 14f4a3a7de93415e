"""SpoolWave: simulating only the windows round a run's highest crests and deepest troughs."""

from collections.abc import Callable, Iterator
from dataclasses import replace

import numpy as np

from environment.common.arrays import Array, Integers
from response.time_domain.time_grid import Schedule
from response.waves.kinematics import LEAD, TAPS, Single
from response.waves.sea import Spool


def spooled(
    series: Single,
    whole: Schedule,
    spool: Spool,
    run: Callable[[Single, Schedule], dict[str, Array]],
    minima: frozenset[str],
) -> dict[str, Array]:
    """The extremes over the windows. Each starts from rest, in the same waves as the whole run has there."""
    (first, end), step = whole.samples, whole.step
    run_up = first if spool.run_up is None else round(spool.run_up / step)
    width = min(max(round(spool.window / step), 1), end - first)
    clock = replace(whole, ramp=run_up * step / 2, keep=(run_up * step, (run_up + width) * step))
    elevation = series[0, LEAD + first : LEAD + end]
    offsets = np.arange(run_up + width + TAPS)[:, None]
    starts = [*_windows(elevation, spool.crests, width), *_windows(-elevation, spool.troughs, width)]
    # The record repeats, so a run-up may begin before it does.
    places = ((first + start - run_up + offsets) % series.shape[1] for start in starts)
    windows = [run(np.ascontiguousarray(np.take_along_axis(series, at[None], axis=1)), clock) for at in places]
    return {
        name: (np.min if name in minima else np.max)([each[name] for each in windows], axis=0) for name in windows[0]
    }


def _windows(heights: Single, count: int, width: int) -> Iterator[Integers]:
    """Where each lane's windows start. Each is round the highest point that no earlier one holds."""
    left, lanes = heights.T.copy() if count else heights.T, np.arange(heights.shape[1])
    for _ in range(count):
        start = np.clip(left.argmax(axis=1) - width // 2, 0, len(heights) - width)
        left[lanes, start + np.arange(width)[:, None]] = -np.inf
        yield start
