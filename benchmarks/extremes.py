"""The error of each method for the extreme in one sea state, and how often its interval holds.

python benchmarks/extremes.py [--repeats 200] [--seed 1] [NAME ...]

The known answer is the 90% point of the 3-hour maximum in 10,000 runs, which is good to 0.2 to 0.4%.
"""

import argparse
from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy import fft
from threadpoolctl import threadpool_limits

from environment.common.arrays import Array
from reliability.extremes.comparison import METHODS, Request, compare
from reliability.extremes.peaks import Run

STEP, DURATION, FRACTION, KNOWN_RUNS = 0.75, 10_800.0, 0.9, 10_000
SAMPLES = round(DURATION / STEP)
FREQUENCY = fft.rfftfreq(SAMPLES, STEP)[1:]
DESIGNS = {"1 x 3 h": (1, 10_800.0), "10 x 1 h": (10, 3600.0), "20 x 3 h": (20, 10_800.0)}


def jonswap(tp: float = 12.0, gamma: float = 3.3) -> Array:
    ratio = FREQUENCY * tp
    peak = np.exp(-0.5 * ((ratio - 1) / np.where(ratio < 1, 0.07, 0.09)) ** 2)
    density = ratio**-5 * np.exp(-1.25 * ratio**-4) * gamma**peak * (ratio < 3)
    return density / density.sum()


def resonance(period: float, damping: float) -> Array:
    ratio = FREQUENCY * period
    return 1 / ((1 - ratio**2) ** 2 + (2 * damping * ratio) ** 2)


@dataclass(frozen=True)
class Process:
    """A function of a Gaussian series of unit variance, and of that series a quarter of a cycle later."""

    spectrum: Array
    response: Callable[[Array, Callable[[], Array]], Array] = lambda x, later: x

    def run(self, rng: np.random.Generator) -> Array:
        amplitude = SAMPLES / 2 * np.sqrt(self.spectrum / self.spectrum.sum())
        waves = np.r_[0, amplitude * rng.standard_normal(2 * len(FREQUENCY)).view(complex)]
        return self.response(fft.irfft(waves), lambda: fft.irfft(1j * waves))


SLOW = resonance(100.0, 0.1)
PROCESSES = {
    "gaussian": Process(jonswap()),
    "drag": Process(jonswap(), lambda x, later: x * np.abs(x)),
    "resonant": Process(jonswap() * resonance(12.0, 0.01)),
    "slow-drift": Process(jonswap() + SLOW / SLOW.sum()),  # half the variance at a moored floater's natural period
    "morison": Process(jonswap(), lambda x, later: 0.3 * x * np.abs(x) + later()),  # drag takes over in the far tail
}


def measure(name: str, repeats: int, seed: int) -> None:
    process, rng = PROCESSES[name], np.random.default_rng(seed)
    known = np.quantile([process.run(rng).max() for _ in range(KNOWN_RUNS)], FRACTION)
    request = Request(duration=DURATION, percentiles=(FRACTION,))
    for design, (count, duration) in DESIGNS.items():
        found = defaultdict(list)
        for _ in range(repeats):
            runs = [Run(process.run(rng)[: round(duration / STEP)], duration) for _ in range(count)]
            for method, answer in compare(runs, request, METHODS).answers.items():
                estimate = answer.percentiles[FRACTION]
                found[method].append([estimate.value, *estimate.interval])
        for method, rows in found.items():
            value, low, high = np.transpose(rows) / known - 1
            print(
                f"| {name} | {design} | {method} | {len(rows)} | {value.mean():+.1%} | {np.sqrt(np.mean(value**2)):.1%}"
                f" | {np.median(high - low) / 2:.1%} | {np.mean((low <= 0) & (high >= 0)):.1%}"
                f" | {np.mean(high < 0):.1%} |",
                flush=True,
            )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", default=list(PROCESSES), metavar="NAME", help=", ".join(PROCESSES))
    parser.add_argument("--repeats", type=int, default=200)
    parser.add_argument("--seed", type=int, default=1)
    arguments = parser.parse_args()
    print("| Process | Runs | Method | Fits | Bias | Rms error | Half-width | Holds | All too low |")
    print("|---" * 9 + "|")
    with threadpool_limits(1):
        for name in arguments.names:
            measure(name, arguments.repeats, arguments.seed)


if __name__ == "__main__":
    main()
