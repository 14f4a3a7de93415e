"""Figures and pictures as PNG."""

import io
import warnings
from typing import Any

import matplotlib.figure
from matplotlib.backends.backend_agg import FigureCanvasAgg

from longterm.output.model import Figure, Picture

STYLE: dict[Any, Any] = {
    "text.usetex": False,
    "text.parse_math": True,
    "font.size": 9.5,
    "axes.titlesize": 10.5,
    "axes.grid": True,
    "axes.axisbelow": True,
    "grid.color": "#e6e6e6",
    "legend.fontsize": 8.5,
}
# A figure prints at two thirds of its size. A title at a fixed height is far quicker to lay out.
ON_A_PAGE: dict[Any, Any] = STYLE | {
    "font.size": 10.5,
    "axes.titlesize": 11,
    "legend.fontsize": 9.5,
    "axes.titley": 1.0,
}


def figure_png(figure: Figure) -> bytes:
    with matplotlib.rc_context(ON_A_PAGE), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")  # the page's own text still shows the name
        sheet = matplotlib.figure.Figure(figsize=(5.4, 3.7), dpi=150)
        figure.draw(sheet.subplots())
        return _painted(sheet)


def _painted(sheet: matplotlib.figure.Figure) -> bytes:
    canvas, png = FigureCanvasAgg(sheet), io.BytesIO()
    sheet.tight_layout(pad=0.4)  # `savefig` with a layout engine would draw everything twice
    canvas.print_png(png, metadata={"Software": None})
    return png.getvalue()


def picture_png(picture: Picture) -> bytes:
    png = io.BytesIO()
    with matplotlib.rc_context(STYLE):
        sheet = matplotlib.figure.Figure(figsize=picture.size, layout="constrained")
        picture.draw(sheet)
        sheet.savefig(png, format="png", dpi=130)
    return png.getvalue()
