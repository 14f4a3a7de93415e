"""A line's shape, envelopes and loops as pictures and tables."""

import io
from collections.abc import Callable, Sequence
from functools import partial

import matplotlib
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from longterm.analyses.long_term.view.tables import csv_text
from longterm.analyses.short_term import line_plots
from longterm.output.page import STYLE
from longterm.output.wording import Document

MOST_LOOPS, IN_A_ROW = 12, 3  # in the picture

Draw = Callable[[Axes], None]


def static_files(shape: Document) -> dict[str, bytes]:
    panels: dict[str, Draw] = {"shape": partial(line_plots.shape, static=shape)}
    panels |= {name: partial(line_plots.at_rest, static=shape, name=name) for name in ("tension", "curvature")}
    picture = _picture([["shape", "tension"], ["shape", "curvature"]], panels, (10.5, 5.6))
    return {"shape.csv": _shape_table(shape), "shape.png": picture}


def moving_files(document: Document) -> dict[str, bytes]:
    """The envelopes' table is written with those of other structures."""
    shape, envelopes, loops = document["line"], document["envelope"], document["loops"]
    whole = partial(line_plots.shape, static=shape, envelope=envelopes)
    drawn = [(draw, name) for name in ("tension", "curvature") for draw in (line_plots.envelope, line_plots.ranges)]
    along = [partial(draw, found=envelopes[name], name=name) for draw, name in drawn]
    rows = (
        (each["along"], each["z"], *row)
        for each in loops
        for row in zip(each["time"], each["curvature"], each["moment"], strict=True)
    )
    return {
        "shape.csv": _shape_table(shape),
        "shape.png": _grid([whole], 1, (7.0, 7.0)),
        "envelope.png": _grid(along, 2, (5.4, 3.2)),
        "loops.csv": csv_text(["along [m]", "z [m]", "time [s]", "curvature [1/m]", "moment [N m]"], rows).encode(),
        "loops.png": _grid([partial(line_plots.loop, found=each) for each in loops[:MOST_LOOPS]], IN_A_ROW, (3.8, 3.6)),
    }


def _shape_table(shape: Document) -> bytes:
    units = line_plots.UNITS
    rows = zip(*(shape["nodes"][name] for name in units), strict=True)
    return csv_text([f"{name} [{unit}]" for name, unit in units.items()], rows).encode()


def _grid(panels: Sequence[Draw], columns: int, size: tuple[float, float]) -> bytes:
    """`size` is of one panel."""
    columns = min(columns, len(panels))
    names = [str(at) for at in range(len(panels))] + ["."] * (-len(panels) % columns)
    rows = [names[first : first + columns] for first in range(0, len(names), columns)]
    return _picture(rows, dict(zip(names, panels, strict=False)), (size[0] * columns, size[1] * len(rows)))


def _picture(layout: list[list[str]], panels: dict[str, Draw], size: tuple[float, float]) -> bytes:
    with matplotlib.rc_context(STYLE):
        figure, content = Figure(figsize=size, layout="constrained"), io.BytesIO()
        for name, axes in figure.subplot_mosaic(layout).items():  # type: ignore[arg-type]
            panels[name](axes)
        figure.savefig(content, format="png", dpi=130)
    return content.getvalue()
