"""A study over many values of its keys: how the response changes, where it meets a limit, and when work can go on."""

import os
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from environment.common.progress import tracked
from environment.diagnostics import as_keys
from environment.errors import InputError
from longterm import __version__
from longterm.analyses.sweep.checks import check_flat_lines, check_rows
from longterm.analyses.sweep.limits import read_limits
from longterm.analyses.sweep.request import Request
from longterm.analyses.sweep.rows import Rows
from longterm.analyses.sweep.solving import scan
from longterm.analyses.sweep.values import Assignments, Values, assignments, bounds, combinations, listed
from longterm.analyses.sweep.variants import Original, Variant
from longterm.execution.backend import open_backend
from longterm.execution.executor import Progress
from longterm.folder.earlier_results import replaces
from longterm.folder.ownership import DOCUMENT_FORMATS
from longterm.folder.writing import SWEEP_FILES
from longterm.output.wording import Document
from longterm.study.loading import StudySource, read_study

SWEEP_FORMAT = DOCUMENT_FORMATS["sweep.json"]


@replaces(SWEEP_FILES)
def sweep(
    study: StudySource,
    vary: Assignments = (),
    *,
    together: bool = False,
    limits: Assignments = (),
    solve: Assignments = (),
    envelope: bool = False,
    hs: float | None = None,
    tp: float | None = None,
    seeds: int | None = None,
    duration: float | None = None,
    wave_height: float | None = None,
    wave_period: float | None = None,
    q: float | None = None,
    return_period: float | None = None,
    percentiles: Sequence[float] = (0.9,),
    jobs: int | None = None,
    progress: Progress | None = None,
    out: str | os.PathLike[str] | None = None,
    store: str | os.PathLike[str] | None = None,
    fresh: bool = False,
    scheduler: str | None = None,
) -> Document:
    """A study at each value of some keys, on the same seeds: in a sea state, a regular wave or the long term.

    Parameters
    ----------
    study : path or mapping
        A study file, or its keys.
    vary : mapping
        The values of each key. Every combination is run, unless `together` pairs them in order.
    limits : mapping
        A limit, by the name of a response or a static check. A bare number is in the response's unit.
    solve : mapping
        `{key: (low, high)}` finds the value of one key that just meets the limits.
    envelope : bool
        Whether to find the highest sea that meets the limits.
    hs, tp, duration, seeds : optional
        A sea state in m and s, the length of a run in s, and the number of runs.
    wave_height, wave_period : float, optional
        A regular wave, in m and s.
    q, return_period : float, optional
        One level in place of the study's: an annual exceedance probability, or years.
    percentiles : sequence of float
        Of the maximum in a sea state, as fractions.
    jobs, progress, store, fresh, scheduler : optional
        As for `run`.
    out : path, optional
        A folder for sweep.json, sweep.csv and sweep.html.

    Returns
    -------
    dict
        As `longterm sweep --json` prints, with a variant in each of its `rows`.

    Examples
    --------
    >>> longterm.sweep("study.toml", {"response.offset": [0, 5, 10]}, hs=6, tp=10, seeds=20)  # doctest: +SKIP
    """
    lists = {key: listed(key, each) for key, each in assignments(vary, "--vary", "response.offset=0,5,10").items()}
    request = Request(
        hs=hs,
        tp=tp,
        seeds=seeds,
        duration=duration,
        wave_height=wave_height,
        wave_period=wave_period,
        envelope=envelope,
        percentiles=tuple(dict.fromkeys(map(float, percentiles))),
        limits=read_limits(limits),
        solve=_to_solve(solve),
        has_level=q is not None or return_period is not None,
    )
    request.check(list(lists))
    folder = None if out is None else Path(out).absolute()  # a user's function may change the working folder
    data, name, beside = read_study(study)
    original = _at_level(Original(data, name, beside.absolute()), q, return_period)
    variants = [_checked(original, values, request) for values in combinations(lists, together=together)]
    keys = [key for key, values in lists.items() if len(values) > 1]
    with open_backend(jobs, store, fresh, scheduler) as backend:
        tally = _Tally(progress, len(variants), expected=len(variants) * _likely_runs(request, variants[0]))
        document = _swept(Rows(original, request, backend, tally.advance), variants, keys, together, tally)
    if folder:
        from longterm.analyses.sweep.view.report import report
        from longterm.output.writers.files import write_view

        write_view(report(document), folder)
    return document


def _to_solve(given: Assignments) -> tuple[str, float, float] | None:
    found = [(key, *bounds(key, each)) for key, each in assignments(given, "--solve", "response.offset=0:20").items()]
    if len(found) > 1:
        raise InputError("--solve takes one key. Give the others with --vary.")
    return found[0] if found else None


def _at_level(original: Original, q: float | None, return_period: float | None) -> Original:
    level = {key: value for key, value in (("q", q), ("return_periods", return_period)) if value is not None}
    if len(level) > 1:
        raise InputError("give --q or --return-period, not both.")
    if not (level and isinstance(analysis := original.data.get("analysis", {}), dict)):
        return original
    others = {key: value for key, value in analysis.items() if key not in ("q", "return_periods")}
    return replace(original, data=original.data | {"analysis": others | level})


def _checked(original: Original, values: Values, request: Request) -> Variant:
    """In a search, the study stands at the lower bound."""
    if request.solve:
        key, low, high = request.solve
        between = low + (high - low) / 2**0.5  # shows a key that takes only whole numbers
        lowest, *_ = [original.variant(values | {key: x}) for x in (*scan(request), between)]
        variant = replace(lowest, values=values)
    else:
        variant = original.variant(values)
    if request.limits and request.mode == "long_term" and len(variant.study.analysis.build().levels) > 1:
        raise InputError("a limit applies at one level, and the study has several. Add --q or --return-period.")
    return variant


def _likely_runs(request: Request, variant: Variant) -> int:
    """Of one variant, roughly, for the progress bar."""
    seeds, budget = request.seed_count, variant.study.analysis.max_runs
    each = {"sea_state": seeds, "regular_wave": 1, "long_term": budget, "envelope": 250 + 10 * seeds}[request.mode]
    return each * (len(scan(request)) + 5 if request.solve else 1)


@dataclass
class _Tally:
    """Counts runs, and expects as many of each variant as the finished ones took."""

    progress: Progress | None
    variants: int
    runs: int = 0
    expected: int = 0

    def advance(self, runs: int) -> None:
        self.runs += runs
        if self.progress and self.runs:
            self.progress(self.runs, max(self.expected, self.runs))

    def finish(self, count: int) -> None:
        self.expected = self.runs * self.variants // count


def _swept(sweeper: Rows, variants: list[Variant], keys: list[str], together: bool, tally: _Tally) -> Document:
    request, rows, first = sweeper.request, [], variants[0].study
    for variant in tracked(variants, "varying the study", "variants"):
        rows.append(sweeper.of(variant))
        tally.finish(len(rows))
    warnings = list(check_rows(rows, sweeper.responses, keys))
    warnings += check_flat_lines(rows, keys, together=together)
    if all(row["error"] for row in rows):
        errors = list(dict.fromkeys(row["error"] for row in rows))
        raise InputError(errors[0] if len(errors) == 1 else "\n".join(warnings[:10]))
    return {
        "format": SWEEP_FORMAT,
        "version": __version__,
        "title": first.title,
        "mode": request.mode,
        "conditions": _conditions(request, variants),
        "keys": keys,
        "together": together,
        "limits": sweeper.limits,
        "solve": request.solve and {"key": request.solve[0], "bounds": list(request.solve[1:])},
        "seed": first.analysis.seed,
        "confidence": first.analysis.confidence,
        "runs": tally.runs,
        "responses": sweeper.responses,
        "rows": rows,
        **as_keys(warnings),
    }


def _conditions(request: Request, variants: list[Variant]) -> Document:
    levels = [level.q for variant in variants for level in variant.study.analysis.build().levels]
    return {
        **{key: getattr(request, key) for key in ("hs", "tp", "duration", "wave_height", "wave_period")},
        "seeds": request.seed_count if request.mode in ("sea_state", "envelope") else None,
        "percentiles": [] if request.mode == "regular_wave" else list(request.percentiles),
        "q": list(dict.fromkeys(levels)) if request.mode == "long_term" else [],
    }
