"""ROUNDS: prints, for each structure, the CPU seconds for a 3-hour run on one core in each round."""

import json
import sys
from pathlib import Path
from time import process_time

import numpy as np

from environment.sea_states import SeaStates
from longterm.study.loading import load_study

sys.path.append(str(Path(__file__).resolve().parents[3]))
from tests.spars import neptune, neptune_on_catenaries
from tests.studies import cylinder, drilling_riser, example

SEEDS = 64
STUDIES = {
    "riser": drilling_riser(),
    "cylinder, rigid": cylinder(),
    "cylinder, 8.5 s": cylinder(natural_period=8.5, damping_ratio=0.022, mass=695e3),
    "spar, 6 springs": neptune(),
    "spar, 6 catenaries": neptune_on_catenaries(),
    "spar, 20 catenaries": neptune_on_catenaries(20),
    "spar, 20 catenaries in no mirror pairs": neptune_on_catenaries(20, mooring={"turn_deg": 5.0}),
    "floating turbine": example("floating-turbine"),
}


def timed(model) -> float:
    start = process_time()
    model.simulate(SeaStates(np.full(SEEDS, 8.0), np.full(SEEDS, 13.0)), np.arange(SEEDS))
    return (process_time() - start) / SEEDS


models = [load_study(study).structure(jobs=1).model for study in STUDIES.values()]
rounds = np.array([[timed(model) for model in models] for _ in range(1 + int(sys.argv[1]))])
print(json.dumps(dict(zip(STUDIES, rounds[1:].T.tolist(), strict=True))))  # the first round compiles
