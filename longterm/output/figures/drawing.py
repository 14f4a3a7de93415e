"""What the plots have in common."""

from collections.abc import Callable, Iterable
from typing import Any, Concatenate, ParamSpec

import numpy as np
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.ticker import FuncFormatter, LogLocator, NullFormatter
from numpy.typing import ArrayLike

from environment.common.arrays import Array
from longterm.output.model import Figure, Row
from longterm.output.wording import Document, value_and_ends

LONGEST_NAME = 60

Arguments = ParamSpec("Arguments")


def figure(
    caption: str, *files: str, when: Callable[..., object] = lambda *_: True
) -> Callable[[Callable[Concatenate[Axes, Arguments], None]], Callable[Arguments, Figure | None]]:
    """Turns a function that draws on axes into one that takes its other arguments and returns a `Figure`.

    `files` hold the figure's numbers. Where `when` is false of the arguments, the function returns None.
    """

    def decorate(draw: Callable[Concatenate[Axes, Arguments], None]) -> Callable[Arguments, Figure | None]:
        def build(*arguments: Arguments.args, **options: Arguments.kwargs) -> Figure | None:
            if not when(*arguments, **options):
                return None
            return Figure(caption, lambda axes: draw(axes, *arguments, **options), files)

        return build

    return decorate


def series_of(rows: Iterable[Row], series: object, count: int) -> Array:
    """The `count` columns of numbers in the rows that start with this series. An empty cell is NaN.

    >>> series_of([("fit", 1, None), ("record", 2, 3)], "fit", 2).tolist()
    [[1.0], [nan]]
    """
    numbers = [rest for first, *rest in rows if first == series]
    return np.array(numbers, float).reshape(-1, count).T


def values_and_ends(estimates: Iterable[Document]) -> Array:
    """Rows of values, low ends and high ends, with NaN for what there is not."""
    return np.array([value_and_ends(each) for each in estimates], float).T


def fitted(words: str, longest: int = LONGEST_NAME) -> str:
    """A user's words on one line, shortened in the middle, since a unit comes last.

    >>> fitted("top\\ntension (kN)", 12)
    'top?te…n (kN)'
    """
    printable = "".join(mark if mark.isprintable() else "?" for mark in words)
    half = longest // 2
    return printable if len(words) <= longest else f"{printable[:half]}…{printable[-half:]}"


def name_axis(axis: Axis, words: str) -> None:
    """A user's words: a $ in them is a $."""
    axis.set_label_text(fitted(words), parse_math=False)


def annotate(axes: Axes, title: str, x: str, y: str, **legend: Any) -> None:
    """Sets the title, the names of both axes, and the legend with these options."""
    axes.set_title(title)
    name_axis(axes.xaxis, x)
    name_axis(axes.yaxis, y)
    axes.legend(**legend)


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
