"""Warnings of keys that are valid, but probably not what was meant for a long-term analysis."""

from collections.abc import Iterator, Sequence
from math import isclose

from environment.diagnostics import Diagnostic
from environment.probability import Level
from longterm.study.analysis.keys import AnalysisKeys
from longterm.study.external.simulator_keys import SimulatorKeys
from longterm.study.loading import Study

LARGEST_USUAL_Q = 0.1
MONTH = 1 / 12  # years; a return period that is in use for operations
NEARLY_CERTAIN = 0.9
COARSEST_PRECISION = 0.3
LONGEST_USUAL_RUN_HOURS, LONGEST_CORRECTION_HOURS = 9, 1000


def check_levels(levels: Sequence[Level], keys: AnalysisKeys) -> Iterator[Diagnostic]:
    """Looks for a probability given as a return period, and for the chance of no exceedance given as q."""
    for level in levels:
        years, q = level.return_period, level.q
        if not keys.return_periods and q in keys.q:
            if q >= NEARLY_CERTAIN:
                yield Diagnostic(
                    "q-near-one",
                    f"analysis.q = {q:g} is exceeded nearly every year. If that is the chance of no exceedance, write "
                    f"q = {1 - q:.4g}.",
                )
        elif years <= LARGEST_USUAL_Q and not isclose(years, MONTH, rel_tol=0.05):
            yield Diagnostic(
                "return-period-short",
                f"a return period of {years:g} years is only {365.25 * years:.3g} days. If the annual probability "
                f"q = {years:g} is meant, give it as q, or give a return period of {1 / years:.6g}.",
            )


def check_confidence(keys: AnalysisKeys) -> Iterator[Diagnostic]:
    if keys.confidence < 0.5:
        yield Diagnostic(
            "confidence-low",
            f"with analysis.confidence = {keys.confidence:g}, most intervals miss the true value. If that is the "
            f"significance level, write {1 - keys.confidence:g}.",
        )


def check_analysis(study: Study) -> Iterator[Diagnostic]:
    """Checks the keys that bear on a response's design value, and not on the contours."""
    keys = study.analysis
    yield from _check_percentile("analysis.percentiles", max(keys.percentiles))
    yield from _check_percentile("analysis.corrections.percentile", keys.corrections.percentile)
    if keys.precision and keys.precision > COARSEST_PRECISION:
        yield Diagnostic(
            "precision-coarse",
            f"analysis.precision = {keys.precision:g} stops the runs at ±{keys.precision:.0%}. For "
            f"{keys.precision:g}%, write {keys.precision / 100:g}.",
        )
    yield from _check_durations(study)


def _check_percentile(key: str, fraction: float) -> Iterator[Diagnostic]:
    if fraction < 0.5:
        yield Diagnostic(
            "percentile-below-median",
            f"{key}: {fraction:g} gives a response milder than the median, for a least value too. If that is the "
            f"chance of exceedance, write {1 - fraction:g}.",
        )


def _check_durations(study: Study) -> Iterator[Diagnostic]:
    state_hours = study.environment.state_hours
    run_hours = study.response.run_hours if isinstance(study.response, SimulatorKeys) else None
    if run_hours and run_hours > max(state_hours, LONGEST_USUAL_RUN_HOURS):
        yield Diagnostic(
            "run-hours-long",
            f"response.run_hours = {run_hours:g} is far longer than a run usually is, and the maxima are scaled down "
            f"to sea states of {state_hours:g} h. If {run_hours:g} minutes are meant, write {run_hours / 60:.4g}.",
        )
    hours = study.analysis.corrections.duration_hours
    if hours and not state_hours <= hours <= LONGEST_CORRECTION_HOURS:
        yield Diagnostic(
            "correction-duration-implausible",
            f"analysis.corrections.duration_hours = {hours:g} should span a few sea states of {state_hours:g} h. "
            "Check that it is in hours.",
        )
