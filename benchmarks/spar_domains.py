"""The spar's standard deviations in the time domain, over those in the frequency domain.

python -m benchmarks.spar_domains
"""

import numpy as np

from environment.sea_states import SeaState, SeaStates
from longterm.study.loading import load_study
from tests.spars import neptune, neptune_on_catenaries, oc3

SEEDS = 64
CURRENT = {"current": {"z": [0.0, -200.0], "speed": [0.8, 0.2]}}
CASES = (
    ("The example", neptune(), 2.0, 14.0),
    (
        "On catenaries, one broken, in a current",
        neptune_on_catenaries(environment=CURRENT, mooring={"broken": 3}),
        2.0,
        14.0,
    ),
    ("A stepped hull on the OC3 mooring", oc3(damping_ratio=0.02), 2.0, 14.0),
    ("The example", neptune(), 4.6, 10.7),
    ("The example", neptune(), 17.0, 20.0),
    ('With `stretching = "none"`', neptune(stretching="none"), 17.0, 20.0),
)


def gaps(study: dict, hs: float, tp: float) -> list[str]:
    structure = load_study(study).structure(jobs=1)
    spectra = structure.spectra(SeaState(hs, tp))
    names = ("surge", "heave", "pitch_deg", f"line_tension_{spectra['line']}")
    runs = structure.series.histories(
        SeaStates(np.full(SEEDS, hs), np.full(SEEDS, tp)),
        np.arange(SEEDS),
        lambda run: [run[name].at(0).var() for name in names],
    )
    shares = np.array([each for _, each in runs]) / [
        each["standard_deviation"] ** 2 for each in spectra["responses"].values()
    ]
    ratios = np.sqrt(shares.mean(axis=0))
    errors = shares.std(axis=0, ddof=1) / np.sqrt(SEEDS) / (2 * ratios)
    return [f"{100 * (ratio - 1):+.1f} ± {200 * error:.1f}" for ratio, error in zip(ratios, errors, strict=True)]


for label, study, hs, tp in CASES:
    print(f"| {label} | {hs:g}, {tp:g} | {' | '.join(gaps(study, hs, tp))} |", flush=True)
