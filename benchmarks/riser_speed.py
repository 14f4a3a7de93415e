"""The drilling riser's speed on one core beside OpenSees, in the same run.

    python benchmarks/riser_speed.py [PEER_SCRIPT]

The peer needs `openseespy`. Its figure covers time stepping alone; Longterm's includes wave synthesis, and its
start-up transient is run but not counted.
"""

import os
import subprocess
import sys
from pathlib import Path
from statistics import median

import longterm
from longterm.examples import FOLDER

PEER = Path(__file__).parents[2] / "shared" / "reference" / "opensees_riser.py"
ONE_THREAD = {"OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1"}


def own_speeds(jobs: int) -> list[float]:
    """Simulated seconds per wall second, in the peer's Hs and Tp."""
    study = FOLDER / "drilling-riser" / "study.toml"
    runs = [longterm.simulate(study, hs=8, tp=13, seeds=128 * jobs, jobs=jobs) for _ in range(5)]
    return [run["simulated_seconds"] / run["wall_seconds"] for run in runs]


def peer_speed(script: Path) -> float:
    done = subprocess.run(
        [sys.executable, script, "speed"], capture_output=True, text=True, env=os.environ | ONE_THREAD
    )
    if done.returncode:
        sys.exit(f"The peer did not run:\n{done.stderr}")
    return float(done.stdout.split()[-1])


peer = peer_speed(Path(sys.argv[1]) if len(sys.argv) > 1 else PEER)
print(f"OpenSees, one core:  {peer:12,.0f} simulated s per s, its best of 5; {10800 / peer:.1f} s for 3 hours")
for jobs, cores in ((1, "one core: "), (2, "two cores:")):
    speeds = own_speeds(jobs)
    print(
        f"Longterm, {cores} {median(speeds):12,.0f} simulated s per s, median of 5; {10800e3 / median(speeds):.1f} ms "
        f"for 3 hours; {median(speeds) / peer:,.0f} times OpenSees "
        f"({min(speeds) / peer:,.0f} to {max(speeds) / peer:,.0f})"
    )
