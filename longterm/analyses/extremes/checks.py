"""What may make an extreme from time series wrong, in words."""

from collections.abc import Iterator, Sequence
from itertools import permutations
from pathlib import Path

import numpy as np

from longterm.analyses.extremes.terms import Lengths
from reliability.extremes import checks as doubts
from reliability.extremes.comparison import Comparison, Question, same_length
from reliability.extremes.gumbel_fit import DOUBTFUL_FIT, fit_gumbel
from reliability.extremes.peaks import Peaks, Run
from response.external.series import Series

LONG_REACH = 20.0  # records
FEWEST_SAMPLES = 10  # in a cycle; a sine's crests are then cut by 1.6% on average
LARGE_GROUP = 4.0  # peaks


def of_files(paths: Sequence[Path], series: Sequence[Series], repeats: dict[int, int]) -> list[str]:
    warnings = [
        f"{paths[copy]} is the same run as {paths[first]}, or has the same seed, so only the latter is fitted."
        for copy, first in repeats.items()
    ]
    if len({one.name for one in series}) > 1:
        names = ", ".join(map(repr, sorted({one.name for one in series})[:3]))
        warnings.append(f"the channel's name differs between the files ({names}). Check that it is one response.")
    if len({bool(one.unit) for one in series}) > 1:
        warnings.append("some files state no unit, and are taken to share that of the others.")
    for path, one in zip(paths, series, strict=True):
        steps = np.diff(one.time)
        if steps.max() > 10 * np.median(steps):
            warnings.append(
                f"{path}: has no samples for {steps.max():g} s after {one.time[steps.argmax()]:g} s. That time counts "
                "as calm, which makes the extreme too mild."
            )
    return warnings


def of_runs(runs: Sequence[Run], peaks: Peaks) -> list[str]:
    durations = [run.duration for run in runs]
    samples = sum(len(run.values) for run in runs) / max(len(peaks.values), 1)
    signs = {
        f"the runs differ in length, from {min(durations):g} to {max(durations):g} s. Check that none stopped early, "
        "as a failed run may have missed the extreme.": not same_length(runs),
        "the response swings furthest at the start, as in a transient. Cut it with --transient, or cut more.": (
            doubts.starts_unsettled(runs)
        ),
        "the mean or the spread changes along the runs, and every method takes them as steady.": doubts.drifts(runs),
        "the runs differ in mean or spread by more than seeds do. Check that all are of one sea state and in one "
        "unit.": doubts.differ(runs),
        f"a cycle has only {samples:.1f} samples, so peaks fall between them and the extremes are too mild. "
        "Store the response more often.": samples < FEWEST_SAMPLES and len(peaks.values) >= 10,
    }
    return [words for words, seen in signs.items() if seen]


def of_fits(runs: Sequence[Run], comparison: Comparison, question: Question) -> list[str]:
    if not comparison.answers:
        return ["no method suits these runs, so there is only each file's own extreme."]
    return [
        *_extrapolation(comparison, question, len(runs)),
        *_disagreement(comparison, question),
        *_unexpected(comparison),
        *_too_far(runs, comparison, question),
        *_misfits(runs, comparison, question),
    ]


def _extrapolation(comparison: Comparison, question: Question, runs: int) -> Iterator[str]:
    recorded = comparison.peaks.duration
    if (reach := question.reach(recorded)) > LONG_REACH:
        yield (
            f"the {100 * max(question.percentiles):g}% level is passed once in {reach:,.0f} times the "
            f"{recorded:,.0f} s recorded. So long an extrapolation cannot see what the structure does only in larger "
            "waves. Run more seeds."
        )
    if {"gumbel", "gev"} & comparison.answers.keys():
        yield from (f"for gumbel and gev, {words}" for words in Lengths(recorded / runs, question.duration).warnings())


def _disagreement(comparison: Comparison, question: Question) -> Iterator[str]:
    """Two methods disagree where each one's value is outside the other's interval."""
    for fraction in sorted(question.percentiles, reverse=True):
        found = {method: answer.percentiles[fraction] for method, answer in comparison.answers.items()}
        for (mild, low), (severe, high) in permutations(found.items(), 2):
            if low.interval and high.interval and high.value > low.interval[1] and low.value < high.interval[0]:
                yield (
                    f"the methods disagree on the {100 * fraction:g}% level: {severe} is more severe than {mild}, and "
                    "each lies outside the other's interval. Take the more severe, or run more seeds."
                )
                return


def _unexpected(comparison: Comparison) -> Iterator[str]:
    peaks = comparison.peaks
    beyond = [
        method
        for method, answer in comparison.answers.items()
        if np.mean(answer.fit.draws.level(0.01 / peaks.duration) < peaks.values.max()) > 0.9
    ]
    if beyond:
        yield (
            f"the furthest value in the files is beyond what {', '.join(beyond)} would expect. It may be a numerical "
            "spike, or an event such as a slam or a snap that the ordinary peaks say nothing of. Look at that run."
        )


def _too_far(runs: Sequence[Run], comparison: Comparison, question: Question) -> Iterator[str]:
    top = {method: answer.percentiles[max(question.percentiles)] for method, answer in comparison.answers.items()}
    furthest = max(run.values.max() for run in runs)
    swing = furthest - comparison.peaks.mean
    if vague := [method for method, found in top.items() if np.ptp(found.interval or 0) > 2 * swing]:
        yield f"the runs say little of the tail by {', '.join(vague)}, as the width shows. Run more seeds."
    if furthest < 0 and (crossing := [method for method, found in top.items() if found.value > 0]):
        yield (
            f"by {', '.join(crossing)} the response changes sign, which no run does. If a line goes slack there, the "
            "value shows that it does, but not what follows."
        )


def _misfits(runs: Sequence[Run], comparison: Comparison, question: Question) -> Iterator[str]:
    answers = comparison.answers
    if "weibull" in answers and comparison.peaks.group_size(float(answers["weibull"].fit.best.anchor)) > LARGE_GROUP:
        yield (
            "the peaks come in long groups, as at a lightly damped resonance. weibull takes them as independent, so it "
            "tends to be too severe, and its interval may not hold. The other methods allow for groups."
        )
    if "gumbel" in answers:
        fit = fit_gumbel([run.values.max() for run in runs], seed=question.seed)
        if fit.anderson_darling.p_value < DOUBTFUL_FIT:
            yield "the runs' extremes do not look Gumbel, so that method is in doubt. Compare it with the others."
