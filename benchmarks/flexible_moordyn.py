"""The flexible line beside MoorDyn, on one core. Needs `pip install moordyn`.

Each program takes its cheapest setting that meets the tolerances of the converged reference. MoorDyn's step is the
longest that is stable. Longterm is timed on sixteen irregular motions of the same size, wave synthesis included.
"""

import os
import sys
import tempfile
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from time import process_time

import moordyn
import numpy as np
from threadpoolctl import threadpool_limits

sys.path.insert(0, str(Path(__file__).resolve().parents[1]))
from environment.sea_states import SeaStates
from longterm.study.loading import load_study
from tests.lines import CASES, loaded, measures

JUMPER = CASES["low_langley_jumper"]["computed"]
LOADS = [("hanging_chain", CASES["hanging_chain"]["heave"])]
LOADS += [("low_langley_jumper", JUMPER[kind]) for kind in ("surge", "heave")]
SAMPLES = 64  # in a period
SHARES = (1.0, 0.33)  # of the tolerances
DECK = """Benchmark
--- LINE TYPES ---
Name Diam Mass EA BA EI Cd Ca CdAx CaAx
- - - - - - - - - -
main {diameter} {mass} {EA} {BA} {EI} {Cd} {Ca} 0 0
--- POINTS ---
ID Type X Y Z Mass Volume CdA Ca
- - - - - - - - -
1 Fixed {end_a[0]} 0 {end_a[1]} 0 0 0 0
2 Coupled {end_b[0]} 0 {end_b[1]} 0 0 0 0
--- LINES ---
ID Type A B Length Segments Outputs
- - - - - - -
1 main 1 2 {length} {segments} -
--- OPTIONS ---
0 writeLog
1 disableOutput
1 disableOutTime
{step} dtM
{seabed_stiffness} kBot
{seabed_damping} cBot
{depth} WtrDpth
{rho} WtrDnsty
{g} g
0 TmaxIC
--- END ---
"""


@contextmanager
def silenced():
    """MoorDyn writes to the process's own streams."""
    sys.stdout.flush()
    kept, nowhere = [os.dup(1), os.dup(2)], os.open(os.devnull, os.O_WRONLY)
    for stream in (1, 2):
        os.dup2(nowhere, stream)
    try:
        yield
    finally:
        for stream, old in enumerate(kept, 1):
            os.dup2(old, stream)


def miss(tension, expected):
    """The largest error, as a share of its tolerance."""
    found = measures(tension)
    return max(abs(found[key] / value - 1) / expected["rel_tol"][key] for key, value in expected["top_tension"].items())


def run_moordyn(inputs, load, segments, courant, *, is_timed=False):
    """The last period of top tension, and the seconds simulated in a second.

    Accuracy needs the end moved at every step. A timed run moves it seldom, to leave Python's share out.
    """
    line, period = inputs["line"], load["period"]
    longest = courant * line["length"] / segments / np.sqrt(line["EA"] / line["mass"])
    calls = 2 if is_timed else int(np.ceil(period / SAMPLES / longest))
    dt = period / SAMPLES / calls
    time = dt * np.arange(-round(20 / dt), load["cycles"] * SAMPLES * calls + 2)
    fade = np.sin(np.pi / 2 * np.clip(time / period, 0, 1)) ** 2
    moved = np.outer(load["amplitude"] * fade * np.sin(2 * np.pi * time / period), [1, 0, 0])
    path = np.roll(moved, 2 * (load["kind"] == "heave"), axis=1) + np.insert(inputs["end_b"], 1, 0)
    steps = list(zip(path.tolist(), (np.diff(path, axis=0) / dt).tolist(), (time - time[0]).tolist(), strict=False))
    with tempfile.TemporaryDirectory() as folder, silenced():
        deck = Path(folder) / "line.txt"
        deck.write_text(DECK.format(**inputs, **line, segments=segments, step=dt / np.ceil(dt / longest) * 1.000001))
        system = moordyn.Create(str(deck))
        try:
            moordyn.Init(system, path[0].tolist(), [0.0] * 3)
            start = process_time()
            forces = np.array([moordyn.Step(system, x, v, t, dt) for x, v, t in steps])
            rate = np.ptp(time) / (process_time() - start)
        except RuntimeError:
            return np.full(SAMPLES, np.nan), 0.0
        finally:
            moordyn.Close(system)
    inertia = line["mass"] * line["length"] / segments / 2 * np.diff(path, 2, axis=0) / dt**2
    return np.linalg.norm(forces[:-1] - inertia, axis=1)[::-calls][:SAMPLES], rate


def moordyn_settings(name, expected):
    for segments in (6, 8, 11, 15, 20, 28, 40, 56):
        for courant in (0.9, 0.7, 0.6, 0.5, 0.4, 0.3, 0.2):
            run = partial(run_moordyn, CASES[name]["inputs"], expected["load"], segments, courant)
            if (error := miss(run()[0], expected)) < 15:
                yield f"{segments} segments, Courant {courant}", error, max(run(is_timed=True)[1] for _ in range(3))
                break


def longterm_settings(name, expected):
    for fineness in (0.5, 1.0, 2.0):
        study, wave = loaded(name, expected["load"], fineness=fineness)
        structure, (height, period) = load_study(study).structure(jobs=1, duration=3600), wave.values()
        error = miss(structure.regular_series(height, period)["top_tension"].at(0)[-SAMPLES:], expected)
        start = process_time()
        structure.model.simulate(SeaStates(np.full(16, height / 1.4), np.full(16, period)), np.arange(16))
        yield f"fineness {fineness}", error, 16 * 3600 / (process_time() - start)


def cheapest(settings):
    """For each share of the tolerances, the first setting that meets it."""
    chosen = {}
    for setting in settings:
        chosen = {share: setting for share in SHARES if setting[1] <= share} | chosen
        if len(chosen) == len(SHARES):
            break
    return chosen


with threadpool_limits(1):
    for name, expected in LOADS:
        print(f"{name}, {expected['load']['kind']}")
        ours, theirs = cheapest(longterm_settings(name, expected)), cheapest(moordyn_settings(name, expected))
        for share in SHARES:
            for program, chosen in (("Longterm", ours), ("MoorDyn", theirs)):
                found = "{:28}{:5.2f} of the tolerance {:8,.0f} s/s".format(*chosen[share]) if share in chosen else "-"
                print(f"  {program:10}{found}")
            if share in ours and share in theirs:
                print(f"  within {share:g} of the tolerance: ×{ours[share][2] / theirs[share][2]:.0f}")
