"""The error of the surface method, and how often its intervals hold, on simulators whose answer is known.

python benchmarks/intervals.py [--runs 300] [--repeats 200] [--hard] [NAME ...]
"""

import argparse

import numpy as np
from joblib import Parallel, delayed
from known_simulators import CLIMATE, HARD, LEVELS, MEANS, USUAL, Sampled
from threadpoolctl import threadpool_limits

from reliability.design_methods.contour_method import compare
from reliability.experiments.campaign import Campaign
from reliability.experiments.coverage import RunCoverage
from reliability.long_term.analysis import analyse_distribution
from reliability.long_term.surrogate_analysis import SurrogateAnalysis
from reliability.settings import Settings

COLUMNS = ("bias", "rms", "+/-", "value held", "pct. held", "warned", "as Gumbel", "sampled", "and held")


def trial(name: str, truths: list[tuple[float, float]], runs: int, seed: int) -> list[list[float]]:
    """A row for each level. It takes the steps of `longterm run`, less those that only fill the report."""
    with threadpool_limits(1):
        settings = Settings(levels=LEVELS, max_runs=runs, seed=seed)
        done = Campaign(CLIMATE, Sampled((USUAL | HARD)[name]), settings).run()
        found = SurrogateAnalysis(RunCoverage(CLIMATE, settings, done.sample("x")), done.sample("x", sampling=True))
        worst_cases = [found.analysis.worst_case(i, state) for i, (state, _) in enumerate(found.worst)]
        comparisons = [compare(worst_case, [0.9], scatters=True) for worst_case in worst_cases]
        is_warned = any(found.check_fit())
        rows = []
        for i, (comparison, (truth, percentile)) in enumerate(zip(comparisons, truths, strict=True)):
            value, size, sampled = comparison.long_term, truth - MEANS.get(name, 0.0), found.by_sampling(i)
            errors = [(x - truth) / size for x in (value.value, found.if_gumbel[i])]
            held = holds(value, truth), holds(comparison.equivalent_percentile, percentile)
            by_sampling = bool(sampled), bool(sampled) and holds(sampled, truth)
            rows.append([*errors, value.half_width / size, *held, is_warned, *by_sampling])
    return rows


def holds(estimate, truth: float) -> bool:
    return estimate.interval[0] <= truth <= estimate.interval[1]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*")
    parser.add_argument("--hard", action="store_true", help="the simulators that break the surface's assumptions")
    parser.add_argument("--runs", type=int, default=300)
    parser.add_argument("--repeats", type=int, default=200)
    parser.add_argument("--first-seed", type=int, default=0)
    options = parser.parse_args()
    print(f"{options.runs} runs, {options.repeats} repeats; all figures in percent")
    print("'as Gumbel' is the rms of a plain Gumbel surface; 'sampled' is how often importance sampling gave a value")
    print(f"{'simulator':18}{'q':>7}" + "".join(f"{column:>11}" for column in COLUMNS))
    everything = []
    for name in options.names or (HARD if options.hard else USUAL):
        first = options.first_seed + 100_000 * [*USUAL, *HARD].index(name)  # no two simulators share their luck
        seeds = range(first, first + options.repeats)
        exact = analyse_distribution(CLIMATE, (USUAL | HARD)[name], Settings(levels=LEVELS, form=False))
        truths = [(r.comparison.long_term.value, r.comparison.equivalent_percentile.value) for r in exact.levels]
        trials = Parallel(-1)(delayed(trial)(name, truths, options.runs, seed) for seed in seeds)
        for level, rows in zip(LEVELS, np.swapaxes(trials, 0, 1), strict=True):
            report(name, f"{level.q:g}", rows)
            everything.append(rows)
    report("all", "", np.vstack(everything))


def report(name: str, q: str, rows: np.ndarray) -> None:
    bias, _, width, held, percentile, warned, sampled, sampled_held = rows.mean(axis=0)
    rms, as_gumbel = np.sqrt(np.mean(rows[:, :2] ** 2, axis=0))
    cells = (
        bias,
        rms,
        width,
        held,
        percentile,
        warned,
        as_gumbel,
        sampled,
        sampled_held / sampled if sampled else np.nan,
    )
    print(f"{name:18}{q:>7}" + "".join(f"{100 * cell:11.2f}" for cell in cells), flush=True)


if __name__ == "__main__":
    main()
