"""Second-order waves: crests against Forristall (2000), the fast sum against the plain one, and the time of a run.

python benchmarks/second_order.py [crests] [accuracy] [speed] [--seeds 400]
"""

import argparse
import sys
import time
from pathlib import Path

import numpy as np
from threadpoolctl import threadpool_limits

from environment.common.arrays import Array
from environment.sea_states import SeaStates
from environment.spectra.shapes import Jonswap
from response.analytic.crest import Crest
from response.waves.kinematics import Band, Sampling
from response.waves.sea import Sea
from response.waves.second_order import SecondOrder, cutoff, second_order_basis

sys.path.append(str(Path(__file__).parents[1]))
from tests.response.waves.second_order_checks import at_heights, plain_sum, simulated_crests, spread_directions

SPECTRUM = Jonswap(3.3)
DURATION = 10800.0
EXCEEDANCE = 1e-3
CREST_STATES = (
    (15, 16, 110),
    (10, 13, 40),
    (5, 9, 300),
    (10.6, 13.1, 133),
    (14, 12.5, 1000),
    (4, 14, 325),
    (6, 11, 20),
)
SUM_STATES = ((3, 8, 15), (15, 16, 110), (10, 13, 133), (2, 9, 133), (5, 9, 3000), (1, 5, 300), (0.1, 3, 133))


def rare_crest(runs: list[Array]) -> tuple[float, float]:
    """The 1-in-1,000 crest, and its standard error from ten groups of runs."""
    groups = [np.quantile(np.concatenate(runs[group::10]), 1 - EXCEEDANCE) for group in range(10)]
    return float(np.quantile(np.concatenate(runs), 1 - EXCEEDANCE)), float(np.std(groups, ddof=1) / np.sqrt(10))


def crests(seeds: int) -> None:
    print("The 1-in-1,000 crest in m, and the gap in percent with its standard error")
    for is_spread in (False, True):
        for hs, tp, depth in CREST_STATES:
            runs = simulated_crests(SPECTRUM, hs, tp, depth, seeds=range(seeds), duration=DURATION, is_spread=is_spread)
            (linear, _), (crest, error) = (rare_crest(list(each)) for each in zip(*runs, strict=True))
            model = Crest(sea=Sea(depth=depth, spectrum=SPECTRUM), short_crested=is_spread)
            form = model.short_term(SeaStates(np.array([hs]), np.array([tp])))
            target = (form.scale * (-np.log(EXCEEDANCE)) ** (1 / form.shape)).item()
            print(
                f"{label(hs, tp, depth, is_spread)}  linear {linear:5.2f}  second order {crest:5.2f}  "
                f"Forristall {target:5.2f}  {100 * (crest / target - 1):+.1f} ± {100 * error / target:.1f}",
                flush=True,
            )


def accuracy() -> None:
    print("The rms error over 20 minutes, in percent of the second-order part's rms:")
    print("elevation; velocity over the depth; velocity at still water; the last in percent of the linear velocity")
    for is_spread in (False, True):
        for hs, tp, depth in SUM_STATES:
            sampling = Sampling.covering(1200, Band.holding(tp))
            omega, basis = sampling.omega, second_order_basis(depth, sampling.band)
            train, z = sampling.waves(SPECTRUM, hs=hs, tp=tp, seed=1), -depth * np.linspace(0, 1, 20) ** 3
            direction = spread_directions(len(omega), 1) * is_spread
            fast = SecondOrder(omega, basis).amplitudes([train], [cutoff(hs, tp)], [direction])[..., 0]
            exact = plain_sum(train, cutoff(hs, tp), direction, depth, z)
            error, size = (np.linalg.norm(each, axis=1) ** 2 for each in (at_heights(fast, basis, z) - exact, exact))
            weight, top = np.tile(-np.gradient(z), 2), [1, 1 + len(z)]
            linear = np.linalg.norm(basis.transfer(omega).sum(axis=0) * train.amplitude) ** 2
            shares = [error[0] / size[0], weight @ error[1:] / (weight @ size[1:])]
            shares += [error[top].sum() / size[top].sum(), error[top].sum() / linear]
            print(label(hs, tp, depth, is_spread), *(f"{100 * share**0.5:8.4f}" for share in shares), flush=True)


def speed() -> None:
    print("Processor time of one 3-hour run, the least of three")
    for is_spread in (False, True):
        for hs, tp, depth in SUM_STATES:
            sampling = Sampling.covering(DURATION, Band.holding(tp))
            waves = SecondOrder(sampling.omega, second_order_basis(depth, sampling.band))
            train, times = sampling.waves(SPECTRUM, hs=hs, tp=tp, seed=1), []
            directions = [spread_directions(len(train.omega), 1)] if is_spread else None
            for _ in range(3):
                start = time.process_time()
                waves.amplitudes([train], [cutoff(hs, tp)], directions)
                times.append(time.process_time() - start)
            print(f"{label(hs, tp, depth, is_spread)} {1000 * min(times):6.0f} ms", flush=True)


def label(hs: float, tp: float, depth: float, is_spread: bool) -> str:
    return f"{'short' if is_spread else ' long'}-crested, Hs {hs:4.1f} m, Tp {tp:4.1f} s, {depth:4.0f} m"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", default=["crests", "accuracy", "speed"])
    parser.add_argument("--seeds", type=int, default=400)
    options = parser.parse_args()
    parts = {"crests": lambda: crests(options.seeds), "accuracy": accuracy, "speed": speed}
    if unknown := set(options.parts) - set(parts):
        parser.error(f"{', '.join(sorted(unknown))} is not among {', '.join(parts)}")
    for name in options.parts:
        parts[name]()


if __name__ == "__main__":
    with threadpool_limits(1):
        main()
