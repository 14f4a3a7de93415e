"""A small study with a user's own simulator, which notes each call."""

import os
import subprocess
import sys
import time
from pathlib import Path

import longterm

STUDY = """
[environment]
hs = { scale = 1.9536, shape = 1.255, location = 0.5026 }
period = { kind = "tp", log_mean = [1.557, 0.403, 0.408], log_variance = [0.005, 0.137, 0.454] }

[response]
kind = "python"
function = "model.py:maximum"

[analysis]
q = 1e-2
max_runs = 60
form = false
"""
MODEL = """
import os, random, time
from pathlib import Path

HERE = Path(__file__).parent

def maximum(hs, tp, seed):
    import helper
    with open(HERE / "calls.txt", "a") as file:
        print(os.getpid(), file=file)
    exec(os.environ.get("MISCHIEF", ""), globals(), {"calls": len((HERE / "calls.txt").read_text().split())})
    random.seed(seed)
    time.sleep(0)
    return helper.GAIN * float((HERE / ("drag" + ".dat")).read_text()) * hs * random.lognormvariate(0, 0.1)
"""


class Project:
    def __init__(self, folder):
        self.folder = Path(folder)
        self.study, self.out = self.folder / "study.toml", self.folder / "out"

    @classmethod
    def new(cls, folder):
        project = cls(folder)
        for name, text in {"study.toml": STUDY, "model.py": MODEL, "helper.py": "GAIN = 2", "drag.dat": "3"}.items():
            project.write(name, text)
        return project

    def write(self, name, text):
        (self.folder / name).parent.mkdir(parents=True, exist_ok=True)
        (self.folder / name).write_text(text)

    def edit(self, name, old, new):
        text = (self.folder / name).read_text()
        assert old in text
        self.write(name, text.replace(old, new))

    def callers(self):
        path = self.folder / "calls.txt"
        return path.read_text().split() if path.exists() else []

    def run(self, **options):
        """The results, and how many runs were made for them."""
        before = len(self.callers())
        results = longterm.run(self.study, **{"store": self.out, **options})
        return results.to_dict(), len(self.callers()) - before

    def start(self, *options, mischief="", **popen):
        """`longterm run` in a process of its own. The function runs the code `mischief` in each call."""
        arguments = [sys.executable, "-m", "longterm", "run", self.study, "--out", self.out, *options]
        environment = os.environ | {"MISCHIEF": mischief}
        return subprocess.Popen(
            arguments, env=environment, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True, **popen
        )


def wait_for(condition, seconds=200):
    deadline = time.monotonic() + seconds
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.02)
