from dataclasses import dataclass, field, replace
from pathlib import Path

import pytest
from matplotlib.backends.backend_agg import RendererAgg

import longterm
from longterm.output.figures import painting
from tests.longterm.output.report.awkward import write_study


@dataclass
class Drawn:
    """What reached the pictures."""

    texts: list = field(default_factory=list)  # (words, whether they were typeset as a formula)
    figures: list = field(default_factory=list)  # (axes, the files named under them)

    def watch(self, patch):
        draw_text, figure_png = RendererAgg.draw_text, painting.figure_png

        def text(renderer, gc, x, y, words, prop, angle, ismath=False, mtext=None):
            self.texts.append((words, ismath))
            return draw_text(renderer, gc, x, y, words, prop, angle, ismath, mtext)

        def png(figure):
            def draw(axes):
                self.figures.append((axes, figure.files))
                figure.draw(axes)

            return figure_png(replace(figure, draw=draw))

        patch.setattr(RendererAgg, "draw_text", text)
        patch.setattr(painting, "figure_png", png)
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
