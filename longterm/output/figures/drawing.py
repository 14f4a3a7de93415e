"""What the plots have in common."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.ticker import FuncFormatter, LogLocator, NullFormatter
from numpy.typing import ArrayLike

from environment.common.arrays import Array

DASHES = ("-", "--", "-.", ":")  # so that lines differ in more than colour
LONGEST_NAME = 60


@dataclass(frozen=True)
class Drawing:
    draw: Callable[[Axes], None]
    caption: str
    files: tuple[str, ...]  # which hold its numbers


def fitted(words: str, longest: int = LONGEST_NAME) -> str:
    """A user's words on one line, shortened in the middle, since a unit comes last.

    >>> fitted("top\\ntension (kN)", 12)
    'top?te…n (kN)'
    """
    printable, half = "".join(mark if mark.isprintable() else "?" for mark in words), longest // 2
    return printable if len(words) <= longest else f"{printable[:half]}…{printable[-half:]}"


def name_axis(axis: Axis, words: str) -> None:
    """A user's words: a $ in them is a $."""
    axis.set_label_text(fitted(words), parse_math=False)


def plain_powers(axis: Axis) -> None:
    """Labels a logarithmic axis as 0.01 and 1e-4, which is far quicker than typeset powers."""
    axis.set_major_formatter(FuncFormatter(lambda value, _: f"{value:g}" if value >= 1e-3 else _power(value)))
    axis.set_minor_formatter(NullFormatter())
    low, high = sorted(axis.get_view_interval())
    if high < 30 * low:
        axis.set_major_locator(LogLocator(subs=(1, 2, 5)))
    axis.set_minor_locator(LogLocator(subs=()))


def _power(value: float) -> str:
    return f"{value:.0e}".replace("e-0", "e-")


def closed(points: ArrayLike) -> Array:
    line = np.asarray(points)
    return np.concatenate([line, line[..., :1]], axis=-1)


def gumbel_scale(axes: Axes, percents: Sequence[float] = (1, 20, 50, 80, 90, 95, 99, 99.9)) -> None:
    axes.set_yticks(-np.log(-np.log(np.divide(percents, 100))), [f"{percent:g}" for percent in percents])
    axes.set_ylabel("Percentile (Gumbel scale)")
