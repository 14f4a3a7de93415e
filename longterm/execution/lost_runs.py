"""Runs that failed or are still to come. Neither kind is ever left out quietly."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import compress

import numpy as np

from environment.diagnostics import Diagnostic
from reliability.experiments.runs import Runs

LISTED = 3


@dataclass(frozen=True, kw_only=True)
class LostRun:
    hs: float
    tp: float
    seed: int | None
    line: int | None  # in the user's table
    responses: list[str]  # that it lacks
    reason: str | None  # None where it is still to run


def lost_runs(runs: Runs, reasons: Mapping[int, str], lines: Sequence[int] = ()) -> tuple[LostRun, ...]:
    """The runs without a value of some response. `reasons` are by position among the runs."""
    is_missing = np.isnan([*runs.values.values()]).reshape(len(runs.values), len(runs))
    return tuple(
        LostRun(
            hs=float(runs.cases.states.hs[at]),
            tp=float(runs.cases.states.tp[at]),
            seed=int(runs.seeds[at]) or None,
            line=lines[at] if lines else None,
            responses=list(compress(runs.values, is_missing[:, at])),
            reason=reasons.get(at),
        )
        for at in np.flatnonzero(is_missing.any(axis=0)).tolist()
    )


def check_lost_runs(lost: Sequence[LostRun], total: int) -> Iterator[Diagnostic]:
    if failed := [run for run in lost if run.reason]:
        yield Diagnostic(
            "runs-failed",
            f"{len(failed)} of {total} runs failed for {_responses(failed)} and are left out. If a large response made "
            f"them fail, the results are unconservative: mend them and run them again. {_listed(failed)}",
        )
    if missing := [run for run in lost if not run.reason]:
        yield Diagnostic(
            "runs-missing",
            f"{len(missing)} of {total} runs have no result yet for {_responses(missing)} and are left out. "
            f"{_listed(missing)}",
        )


def _responses(runs: Sequence[LostRun]) -> str:
    return ", ".join(dict.fromkeys(name for run in runs for name in run.responses))


def _listed(runs: Sequence[LostRun]) -> str:
    named = [_described(run) for run in runs[:LISTED]]
    if len(runs) > LISTED:
        named.append(f"and {len(runs) - LISTED} more, which results.json lists")
    return "; ".join(named) + "."


def _described(run: LostRun) -> str:
    seed = f", seed {run.seed}" if run.seed else ""
    where = run.reason or f"line {run.line}"
    return f"Hs {run.hs:.4g} m, Tp {run.tp:.4g} s{seed} ({where.rstrip('.')})"
