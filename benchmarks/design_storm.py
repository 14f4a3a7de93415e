"""How often the design storm's intervals hold its true values, on simulators whose distribution is known.

python benchmarks/design_storm.py [RUNS [STUDIES]]
"""

import sys

import numpy as np
from known_simulators import CLIMATE, LEVELS, USUAL, Sampled
from threadpoolctl import threadpool_limits

from reliability.design_methods.design_storm import DesignStorm
from reliability.experiments.campaign import Campaign
from reliability.long_term.analysis import analyse_distribution
from reliability.long_term.surrogate_analysis import analyse_runs
from reliability.settings import Settings


def trials(name: str, runs: int, studies: int) -> list[list[float]]:
    """A row for each study and level: whether the median, 90% value and ratio are held, and whether it warned."""
    rows, exact = [], analyse_distribution(CLIMATE, USUAL[name], Settings(levels=LEVELS, form=False))
    for seed in range(studies):
        settings = Settings(levels=LEVELS, max_runs=runs, seed=seed, form=False)
        found = analyse_runs(CLIMATE, Campaign(CLIMATE, Sampled(USUAL[name]), settings).run(), "x", settings)
        for level, truth in zip(found.levels, exact.levels, strict=True):
            if isinstance(level.storm, DesignStorm):
                own, true = (
                    (s.median.value, s.percentiles[0.9].value, s.median.ratio) for s in (level.storm, truth.storm)
                )
                held = [a.interval[0] <= b.value <= a.interval[1] for a, b in zip(own, true, strict=True)]
                rows.append([*held, any("design storm" in warning for warning in found.warnings)])
    return rows


if __name__ == "__main__":
    runs, studies = int(sys.argv[1]) if sys.argv[1:] else 300, int(sys.argv[2]) if sys.argv[2:] else 20
    print(f"{'':18}values  median     90%   ratio  warned")
    with threadpool_limits(1):
        for name in ("broad-resonance", "two-peaks", "drag", "crest", "oscillator"):
            rows = trials(name, runs, studies)
            print(f"{name:18}{len(rows):6}" + "".join(f"{share:8.0%}" for share in np.mean(rows, axis=0)), flush=True)
