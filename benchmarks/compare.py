"""How often the intervals of `longterm compare` hold the true ratio, for Gaussian motions of one law.

python benchmarks/compare.py
"""

from itertools import count, islice

import numpy as np

import longterm
from environment.common.arrays import Array

TRIALS, PERIOD = 600, 10.0


def gaussian_motion(
    seconds: float, step: float, width: float, seed: int, period: float = PERIOD
) -> tuple[Array, Array]:
    """Times, and values of unit variance. The spectrum is a bell whose deviation is `width` times its frequency."""
    samples = round(seconds / step)
    shares = np.exp(-0.5 * np.square((np.fft.rfftfreq(2 * samples, step) * period - 1) / width))
    parts = np.sqrt(shares / shares.sum()) * np.random.default_rng(seed).standard_normal(2 * len(shares)).view(complex)
    return step * np.arange(samples), samples * np.fft.irfft(parts)[:samples]


def held(seconds: float, width: float, slow: float, m: float, seed: int) -> list[bool]:
    """The measured series lasts `seconds`, and the calculated 3 hours. `slow` is the deviation of a drift at 100 s."""
    pair = []
    for side, (length, step) in enumerate(((seconds, 0.2), (10800.0, 1.0))):
        time, wave = gaussian_motion(length, step, width, 4 * seed + side)
        pair.append((time, wave + slow * gaussian_motion(length, step, 0.3, 4 * seed + 2 + side, 100.0)[1]))
    ratio = longterm.compare(*pair, m=m)["ratio"]
    return [low < 1 < high for low, high in (ratio[name]["interval"] for name in ("standard_deviation", "damage"))]


if __name__ == "__main__":
    seeds = count()
    print("seconds  width  slow  m  deviation  damage")
    for case in ((3600, 0.2, 0, 3), (3600, 0.2, 0, 5), (3600, 0.03, 0, 3), (3600, 0.2, 1, 3), (600, 0.2, 0, 5)):
        shares = np.mean([held(*case, seed) for seed in islice(seeds, TRIALS)], axis=0)
        print("{:7} {:6} {:5} {:2} {:10.0%} {:7.0%}".format(*case, *shares), flush=True)
