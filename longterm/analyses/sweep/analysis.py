"""A study over many values of its keys: how the response changes, where it meets a limit, and when work can go on."""

import os
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from threadpoolctl import threadpool_limits

from environment.common.progress import tracked
from environment.errors import InputError
from longterm import __version__
from longterm.analyses.long_term.analysis import Progress
from longterm.analyses.sweep import SWEEP_FORMAT, Document, Values, utilisations
from longterm.analyses.sweep import checks as doubts
from longterm.analyses.sweep.limits import read_limits
from longterm.analyses.sweep.request import Request
from longterm.analyses.sweep.rows import Rows
from longterm.analyses.sweep.solving import scan
from longterm.analyses.sweep.values import Assignments, assignments, bounds, combinations, listed
from longterm.analyses.sweep.variants import Original, Variant
from longterm.folder.earlier_results import replaces
from longterm.folder.writing import SWEEP_FILES
from longterm.output.utilisation import check_utilisations, is_failed_check
from longterm.study.loading import StudySource, read_study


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
) -> Document:
    """Runs a study with each value of some keys, as in `vary={"response.offset": [0, 5, 10]}`, on the same seeds.

    It does so in a sea state, in a regular wave, or with neither in the long term. `limits` gives a limit by the name
    of a response or static check. `solve={key: (low, high)}` finds the value of a key that just meets them, and
    `envelope` the highest sea that does. `out` is a folder for sweep.json, sweep.csv and sweep.html.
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
        jobs=jobs,
    )
    request.check(list(lists))
    folder = None if out is None else Path(out).absolute()  # a user's function may change the working folder
    data, name, beside = read_study(study)
    original = _at_level(Original(data, name, beside.absolute()), q, return_period)
    variants = [_checked(original, values, request) for values in combinations(lists, together=together)]
    keys = [key for key, values in lists.items() if len(values) > 1]
    with threadpool_limits(1, "blas"):
        tally = _Tally(progress, len(variants), expected=len(variants) * _likely_runs(request, variants[0]))
        document = _swept(original, variants, request, keys, together, tally)
    if folder:
        from longterm.analyses.sweep.files import write

        write(document, folder)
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


def _swept(
    original: Original, variants: list[Variant], request: Request, keys: list[str], together: bool, tally: _Tally
) -> Document:
    maker, rows, first = Rows(original, request, tally.advance), [], variants[0].study
    for variant in tracked(variants, "varying the study", "variants"):
        rows.append(maker.of(variant))
        tally.finish(len(rows))
    warnings = check_utilisations(utilisations.of_rows(rows, maker.responses, keys))
    warnings += doubts.of_rows([_without_failed_checks(row) for row in rows], keys)
    warnings += doubts.of_flat_lines(rows, keys, together=together)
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
        "limits": maker.limits,
        "solve": request.solve and {"key": request.solve[0], "bounds": list(request.solve[1:])},
        "seed": first.analysis.seed,
        "confidence": first.analysis.confidence,
        "runs": tally.runs,
        "responses": maker.responses,
        "rows": rows,
        "warnings": warnings,
    }


def _without_failed_checks(row: Document) -> Document:
    return row | {"warnings": [warning for warning in row["warnings"] if not is_failed_check(warning)]}


def _conditions(request: Request, variants: list[Variant]) -> Document:
    levels = [level.q for variant in variants for level in variant.study.analysis.build().levels]
    return {
        **{key: getattr(request, key) for key in ("hs", "tp", "duration", "wave_height", "wave_period")},
        "seeds": request.seed_count if request.mode in ("sea_state", "envelope") else None,
        "percentiles": [] if request.mode == "regular_wave" else list(request.percentiles),
        "q": list(dict.fromkeys(levels)) if request.mode == "long_term" else [],
    }
