"""A view as one HTML file that needs no network."""

import base64
from collections.abc import Iterator
from functools import cache
from pathlib import Path

from jinja2 import Environment, StrictUndefined, Template

from environment.common.progress import tracked
from longterm.output.figures import painting
from longterm.output.model import Blocks, Figure, Section, View


def html_text(view: View) -> str:
    images = {}
    for figure in tracked(list(_figures(view.blocks)), "drawing the report", "figures"):
        images[figure] = base64.b64encode(painting.figure_png(figure)).decode()
    return _template().render(view=view, images=images, kind=lambda block: type(block).__name__)


def _figures(blocks: Blocks) -> Iterator[Figure]:
    for block in blocks:
        if isinstance(block, Figure):
            yield block
        elif isinstance(block, Section):
            yield from _figures(block.blocks)


@cache
def _template() -> Template:
    source = Path(__file__).with_name("page.html.j2").read_text(encoding="utf-8")
    return Environment(autoescape=True, undefined=StrictUndefined, trim_blocks=True).from_string(source)
