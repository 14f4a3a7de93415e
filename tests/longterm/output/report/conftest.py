from dataclasses import dataclass, field
from pathlib import Path

import pytest
from matplotlib.backends.backend_agg import RendererAgg

import longterm
from longterm.output import page
from tests.longterm.output.report.awkward import write_study


@dataclass
class Drawn:
    """What reached the pictures."""

    texts: list = field(default_factory=list)  # (words, whether they were typeset as a formula)
    figures: list = field(default_factory=list)  # (axes, the files named under them)

    def watch(self, patch):
        draw_text, image_of = RendererAgg.draw_text, page.image_of

        def text(renderer, gc, x, y, words, prop, angle, ismath=False, mtext=None):
            self.texts.append((words, ismath))
            return draw_text(renderer, gc, x, y, words, prop, angle, ismath, mtext)

        def image(caption, draw, *, files):
            return image_of(caption, lambda axes: (self.figures.append((axes, files)), draw(axes)), files=files)

        patch.setattr(RendererAgg, "draw_text", text)
        patch.setattr(page, "image_of", image)
        return self

    def shows(self, name):
        return {is_formula for words, is_formula in self.texts if name in words} == {False}


@dataclass
class Written:
    results: longterm.Results
    folder: Path
    drawn: Drawn


@pytest.fixture
def drawn(monkeypatch):
    return Drawn().watch(monkeypatch)


@pytest.fixture(scope="session")
def written(tmp_path_factory):
    """A record, and a simulator whose responses have awkward names."""
    study = write_study(tmp_path_factory.mktemp("report"))
    results = longterm.run(study)
    with pytest.MonkeyPatch.context() as patch:
        drawn = Drawn().watch(patch)
        return Written(results, results.write(study.parent / "out").parent, drawn)
