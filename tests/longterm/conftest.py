import json
import sys
from dataclasses import dataclass

import pytest

from longterm import write_example
from longterm.cli import app as cli
from tests.longterm.projects import Project


@dataclass
class Outcome:
    code: int
    out: str
    err: str

    @property
    def json(self):
        assert self.code == 0, self.err
        return json.loads(self.out)


@pytest.fixture(autouse=True)
def unpainted(request, monkeypatch):
    """A page's plots are made, but only tests marked `painted` pay for laying them out and turning them to pixels."""
    if not request.node.get_closest_marker("painted"):
        monkeypatch.setattr("longterm.output.figures.painting._painted", lambda figure: b"")


@pytest.fixture
def command(capfd, monkeypatch, tmp_path):
    """Runs `longterm` in an empty folder. Any exception but an exit fails the test."""
    monkeypatch.chdir(tmp_path)

    def run(*arguments):
        monkeypatch.setattr(sys, "argv", ["longterm", *map(str, arguments)])
        with pytest.raises(SystemExit) as stop:
            cli.main()
        return Outcome(stop.value.code, *capfd.readouterr())

    return run


@pytest.fixture
def study(tmp_path):
    """Writes an example with some text replaced, and with a user's function if one is given."""

    def write(name, *edits, function=None):
        path = write_example(name, tmp_path / name)
        if function:
            path.with_name("model.py").write_text(f"import numpy as np\n\ndef maximum(hs, tp, seed):\n    {function}\n")
            edits = (
                *edits,
                ('kind = "crest"', 'kind = "python"\nfunction = "model.py:maximum"'),
                ("seed = 1", "max_runs = 120"),
            )
        text = path.read_text()
        for old, new in edits:
            assert old in text
            text = text.replace(old, new)
        path.write_text(text)
        return path

    return write


@pytest.fixture
def project(tmp_path):
    return Project.new(tmp_path / "project")


@pytest.fixture(scope="session")
def undisturbed(tmp_path_factory):
    """The results of `project`, made in one go and without a store."""
    return Project.new(tmp_path_factory.mktemp("undisturbed")).run(store=None)[0]
