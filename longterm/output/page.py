"""What all pages have in common. Each is one HTML file that needs no network."""

import base64
import io
import warnings
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any

import matplotlib
from jinja2 import Environment, FileSystemLoader, StrictUndefined
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure

from environment.common.progress import tracked
from longterm.output.figures.drawing import Drawing
from longterm.output.utilisation import failed_checks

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


@dataclass
class Image:
    """A figure of a page. It is drawn with the page, when the number of figures is known."""

    description: str
    draw: Callable[[Axes], None]
    files: Sequence[str]  # which hold its numbers, and are named under it
    png: str = ""  # in base 64

    def paint(self) -> None:
        with matplotlib.rc_context(ON_A_PAGE), warnings.catch_warnings():
            warnings.filterwarnings("ignore", "Glyph .* missing")  # the page's own text still shows the name
            figure = Figure(figsize=(5.4, 3.7), dpi=150)
            self.draw(figure.subplots())
            self.png = base64.b64encode(_painted(figure)).decode()


@cache
def _templates() -> Environment:
    return Environment(
        loader=FileSystemLoader(Path(__file__).with_name("templates")), autoescape=True, undefined=StrictUndefined
    )


def page_of(template: str, **content: Any) -> str:
    for image in tracked(list(_images_in(content)), "drawing the report", "figures"):
        image.paint()
    failed = failed_checks(content["results"]["warnings"])
    return _templates().get_template(template).render(content, failed_checks=failed)


def _images_in(content: object) -> Iterator[Image]:
    if isinstance(content, Image):
        yield content
    elif isinstance(content, dict | list | tuple):
        for part in content.values() if isinstance(content, dict) else content:
            yield from _images_in(part)


def images(*drawings: Drawing | None) -> list[Image]:
    return [image_of(each.caption, each.draw, files=each.files) for each in drawings if each]


def image_of(description: str, draw: Callable[..., None], *arguments: Any, files: Sequence[str] = ()) -> Image:
    return Image(description, lambda axes: draw(axes, *arguments), files)


def _painted(figure: Figure) -> bytes:
    canvas, png = FigureCanvasAgg(figure), io.BytesIO()
    figure.tight_layout(pad=0.4)  # `savefig` with a layout engine would draw everything twice
    canvas.print_png(png, metadata={"Software": None})
    return png.getvalue()
