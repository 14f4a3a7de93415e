"""Checks that time series are independent runs of one steady sea state, and of the fits to their extremes."""

from collections.abc import Iterator, Sequence
from itertools import permutations

import numpy as np
from scipy import stats

from environment.common.arrays import Array, Mask
from environment.diagnostics import Diagnostic
from reliability.extremes.comparison import Comparison, Request, same_length
from reliability.extremes.gumbel_fit import check_conversion, fit_gumbel
from reliability.extremes.peaks import Peaks, Run

PARTS = 10
CHANCE = 0.001
SAME_RUN = 0.995  # a correlation
LONG_EXTRAPOLATION = 20.0  # times the length recorded
FEWEST_SAMPLES = 10  # in a cycle; a sine's crests are then cut by 1.6% on average
LARGE_GROUP = 4.0  # peaks


def check_series(runs: Sequence[Run], peaks: Peaks) -> Iterator[Diagnostic]:
    if not same_length(runs):
        durations = [run.duration for run in runs]
        yield Diagnostic(
            "run-lengths-differ",
            f"the runs differ in length, from {min(durations):g} to {max(durations):g} s. Check that none stopped "
            "early, as a failed run may have missed the extreme.",
        )
    if starts_unsettled(runs):
        yield Diagnostic(
            "series-transient",
            "the response swings furthest at the start, as in a transient. Cut it with --transient, or cut more.",
        )
    if drifts(runs):
        yield Diagnostic(
            "series-drifts", "the mean or the spread changes along the runs, and every method takes them as steady."
        )
    if differ(runs):
        yield Diagnostic(
            "runs-differ",
            "the runs differ in mean or spread by more than seeds do. Check that all are of one sea state and in one "
            "unit.",
        )
    samples = sum(len(run.values) for run in runs) / max(len(peaks.values), 1)
    if samples < FEWEST_SAMPLES and len(peaks.values) >= 10:
        yield Diagnostic(
            "series-sampled-coarsely",
            f"a cycle has only {samples:.1f} samples, so peaks fall between them and the extremes are too mild. "
            "Store the response more often.",
        )


def check_fits(runs: Sequence[Run], comparison: Comparison, request: Request) -> Iterator[Diagnostic]:
    answers, peaks = comparison.answers, comparison.peaks
    if not answers:
        yield Diagnostic("no-method-suits", "no method suits these runs, so there is only each file's own extreme.")
        return
    if (times := request.extrapolation(peaks.duration)) > LONG_EXTRAPOLATION:
        yield Diagnostic(
            "tail-extrapolated",
            f"the {100 * max(request.percentiles):g}% level is passed once in {times:,.0f} times the "
            f"{peaks.duration:,.0f} s recorded. So long an extrapolation cannot see what the structure does only in "
            "larger waves. Run more seeds.",
        )
    if {"gumbel", "gev"} & answers.keys():
        ratio = request.duration / (peaks.duration / len(runs))
        yield from (each.prefixed("for gumbel and gev, ") for each in check_conversion(ratio))
    yield from _check_agreement(comparison, request)
    yield from _check_tails(runs, comparison, request)
    if "weibull" in answers and peaks.group_size(float(answers["weibull"].fit.best.anchor)) > LARGE_GROUP:
        yield Diagnostic(
            "peaks-clustered",
            "the peaks come in long groups, as at a lightly damped resonance. weibull takes them as independent, so it "
            "tends to be too severe, and its interval may not hold. The other methods allow for groups.",
        )
    if "gumbel" in answers and fit_gumbel([run.values.max() for run in runs], seed=request.seed).is_poor:
        yield Diagnostic(
            "not-gumbel",
            "the runs' extremes do not look Gumbel, so that method is in doubt. Compare it with the others.",
        )


def _check_agreement(comparison: Comparison, request: Request) -> Iterator[Diagnostic]:
    """Two methods disagree where each one's value is outside the other's interval."""
    for fraction in sorted(request.percentiles, reverse=True):
        found = comparison.at(fraction)
        for mild, severe in permutations(found, 2):
            low, high = found[mild], found[severe]
            if high.value > low.bounds[1] and low.value < high.bounds[0]:
                yield Diagnostic(
                    "methods-disagree",
                    f"the methods disagree on the {100 * fraction:g}% level: {severe} is more severe than {mild}, and "
                    "each lies outside the other's interval. Take the more severe, or run more seeds.",
                )
                return


def _check_tails(runs: Sequence[Run], comparison: Comparison, request: Request) -> Iterator[Diagnostic]:
    peaks, top = comparison.peaks, comparison.at(max(request.percentiles))
    rare = {method: answer.fit.draws.level(0.01 / peaks.duration) for method, answer in comparison.answers.items()}
    if beyond := [method for method in rare if np.mean(rare[method] < peaks.values.max()) > 0.9]:
        yield Diagnostic(
            "series-spike",
            f"the furthest value in the files is beyond what {', '.join(beyond)} would expect. It may be a numerical "
            "spike, or an event such as a slam or a snap that the ordinary peaks say nothing of. Look at that run.",
        )
    furthest = max(run.values.max() for run in runs)
    if vague := ", ".join(method for method in top if top[method].half_width > furthest - peaks.mean):
        yield Diagnostic(
            "wide-interval", f"the runs say little of the tail by {vague}, as the width shows. Run more seeds."
        )
    if furthest < 0 and (crossing := [method for method in top if top[method].value > 0]):
        yield Diagnostic(
            "extreme-changes-sign",
            f"by {', '.join(crossing)} the response changes sign, which no run does. If a line goes slack there, the "
            "value shows that it does, but not what follows.",
        )


def repeats(runs: Sequence[Run]) -> dict[int, int]:
    """Each run that repeats another, with that other. A copy in another format, or a shorter one, is a repeat."""
    alike = _alike(runs)  # over the shortest run of all, which may be too short to settle it
    kept: list[int] = []
    found = {}
    for run in sorted(range(len(runs)), key=lambda at: -runs[at].duration):
        if originals := [other for other in kept if alike[run, other] and _alike([runs[run], runs[other]])[0, 1]]:
            found[run] = originals[0]
        else:
            kept.append(run)
    return found


def starts_unsettled(runs: Sequence[Run]) -> bool:
    """True where the opening of the runs swings further than the rest, by much or in too many of them."""
    swings = np.array([_swings(run.values) for run in runs if len(run.values) >= 40]).reshape(-1, 2)
    opening, rest = swings.T
    chance = stats.binom.sf(np.sum(opening > rest) - 1, len(swings), 0.05)
    return bool(np.any(opening > 2 * rest) or chance < CHANCE)


def drifts(runs: Sequence[Run]) -> bool:
    """True where the mean or the spread changes along the runs, by a good deal and by more than chance."""
    means, log_spreads = _part_statistics(runs)
    return any(_trend(parts) > size for parts, size in ((means, 0.5), (log_spreads, 0.3)))


def differ(runs: Sequence[Run]) -> bool:
    """True where the runs differ in mean or spread, by a good deal and by more than their own parts do."""
    return any(
        len(parts) > 1 and np.ptp(parts.mean(axis=-1)) > size and _chance_of_spread(parts) < CHANCE / 10
        for parts, size in zip(_part_statistics(runs), (0.3, 0.15), strict=True)
    )


def _alike(runs: Sequence[Run]) -> Mask:
    """For each pair, whether they rise and fall together late in the time that all the runs share.

    Early on, different seeds may share a transient.
    """
    times = np.linspace(0.5, 1, 2000) * min(run.duration for run in runs)
    traces = np.array([np.interp(times, np.linspace(0, run.duration, len(run.values)), run.values) for run in runs])
    traces -= np.median(traces, axis=-1, keepdims=True)  # exactly zero for a constant, which is like nothing
    traces -= traces.mean(axis=-1, keepdims=True)
    traces /= np.maximum(np.linalg.norm(traces, axis=-1, keepdims=True), 1e-300)
    return traces @ traces.T > SAME_RUN


def _swings(values: Array) -> tuple[float, float]:
    opening = len(values) // 20
    departure = np.abs(values - np.median(values))
    return departure[:opening].max(), departure[opening:].max()


def _part_statistics(runs: Sequence[Run]) -> tuple[Array, Array]:
    """The mean and the log deviation of each part of each run, in units of a typical part's deviation."""
    parts = [np.array_split(run.values, PARTS) for run in runs if len(run.values) >= 4 * PARTS]
    means = np.array([[part.mean() for part in run] for run in parts]).reshape(-1, PARTS)
    spreads = np.array([[part.std() for part in run] for run in parts]).reshape(-1, PARTS)
    if not spreads.any():
        return means[:0], spreads[:0]
    return means / spreads.mean(), np.log(np.maximum(spreads / spreads.mean(), 1e-3))


def _trend(parts: Array) -> float:
    """The change from the first part to the last, or 0 where it may be chance."""
    if not len(parts) or np.ptp(parts.mean(axis=0)) < 1e-9:
        return 0.0
    line = stats.linregress(np.linspace(0, 1, PARTS), parts.mean(axis=0))
    return abs(line.slope) if line.pvalue < CHANCE else 0.0


def _chance_of_spread(parts: Array) -> float:
    """One-way analysis of variance. Parts that are all alike within each run leave nothing to chance."""
    return float(stats.f_oneway(*parts).pvalue) if np.ptp(parts, axis=-1).max() > 1e-9 else 0.0
