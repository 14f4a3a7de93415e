"""What the plots have in common."""

from collections.abc import Callable, Iterable, Sequence
from typing import Any, Concatenate, ParamSpec

import numpy as np
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.ticker import FuncFormatter, LogLocator, NullFormatter
from numpy.typing import ArrayLike

from environment.common.arrays import Array
from longterm.output.model import Figure, Row
from longterm.output.wording import Document, value_and_ends

# Okabe and Ito (2008): told apart with any common colour blindness.
BLUE, ORANGE, GREEN, RED, PURPLE, SKY = "#0072B2", "#E69F00", "#009E73", "#D55E00", "#CC79A7", "#56B4E9"
COLOURS = (BLUE, RED, GREEN, ORANGE, PURPLE, SKY)
DASHES = ("-", "--", "-.", ":")  # so that lines differ in more than colour
BAND: dict[str, Any] = {"color": BLUE, "alpha": 0.18, "lw": 0}
STAR: dict[str, Any] = {"markersize": 14, "mec": "white"}
STILL_WATER: dict[str, Any] = {"color": "grey", "linewidth": 0.8, "linestyle": ":", "label": "Still water"}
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
