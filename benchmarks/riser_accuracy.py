"""The fast riser against the unreduced float64 one at a finer step, on the same waves.

python benchmarks/riser_accuracy.py [--duration 600] [--seeds 3]
"""

import argparse

import numpy as np
from threadpoolctl import threadpool_limits

from environment.sea_states import SeaStates
from longterm.study.loading import load_study
from response.structures.riser.simulator import RiserSimulator
from response.waves.kinematics import Sampling
from tests.response.structures.unreduced import unreduced_maxima
from tests.studies import deep_riser, drilling_riser

STATES = ((4.0, 6.5), (10.6, 13.1), (14.0, 12.5), (21.8, 20.0))
FINER = 5  # than the fast path's longest step


def errors(riser: RiserSimulator, hs: float, tp: float, seed: int) -> list[float]:
    """Of the moment and the two angles, in percent."""
    start, end, band = riser.transient, riser.transient + riser.sea.duration, riser.band(tp)
    waves = Sampling.covering(end, band).waves(riser.sea.spectrum, hs=hs, tp=tp, seed=seed)
    slow = unreduced_maxima(riser.beam, riser.sea, waves, dt=band.step / 4 / FINER, ramp=start / 2, keep=(start, end))
    fast = riser.simulate(SeaStates(np.array([hs]), np.array([tp])), np.array([seed]))
    return [100 * (fast[name][0] / value - 1) for name, value in slow.items()]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--duration", type=float, default=600)
    parser.add_argument("--seeds", type=int, default=3)
    options = parser.parse_args()
    print("The largest error over the seeds, in percent: moment, lower angle, upper angle")
    for depth, study in (("133 m", drilling_riser()), ("1,000 m", deep_riser())):
        riser = load_study(study).structure(jobs=1, duration=options.duration).model
        for hs, tp in STATES:
            found = np.array([errors(riser, hs, tp, seed) for seed in range(options.seeds)])
            worst = "".join(f"{column[np.abs(column).argmax()]:+8.2f}" for column in found.T)
            print(f"{depth:>8}, Hs {hs:4.1f} m, Tp {tp:4.1f} s{worst}", flush=True)


if __name__ == "__main__":
    with threadpool_limits(1):
        main()
