"""Runs that failed or are still to come. Neither kind is ever left out quietly."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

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
    """`reasons` are by position among the runs."""
    lacking = np.isnan([*runs.values.values()]).reshape(len(runs.values), len(runs))
    return tuple(
        LostRun(
            hs=float(runs.cases.hs[at]),
            tp=float(runs.cases.tp[at]),
            seed=int(runs.seeds[at]) or None,
            line=lines[at] if lines else None,
            responses=[name for name, lacks in zip(runs.values, lacking[:, at], strict=True) if lacks],
            reason=reasons.get(at),
        )
        for at in np.flatnonzero(lacking.any(axis=0)).tolist()
    )


def doubts(lost: Sequence[LostRun], total: int) -> Iterator[str]:
    failed, missing = [run for run in lost if run.reason], [run for run in lost if not run.reason]
    if failed:
        yield (
            f"{len(failed)} of {total} runs failed{_of(failed)} and are left out. If a large response made them "
            f"fail, the results are unconservative: mend them and run them again. {_listed(failed)}"
        )
    if missing:
        yield f"{len(missing)} of {total} runs have no result yet{_of(missing)} and are left out. {_listed(missing)}"


def _of(runs: Sequence[LostRun]) -> str:
    return f" for {', '.join(dict.fromkeys(name for run in runs for name in run.responses))}"


def _listed(runs: Sequence[LostRun]) -> str:
    def place(run: LostRun) -> str:
        where = run.reason or f"line {run.line}"
        return f"Hs {run.hs:.4g} m, Tp {run.tp:.4g} s{f', seed {run.seed}' * bool(run.seed)} ({where.rstrip('.')})"

    more = f"; and {len(runs) - LISTED} more, which results.json lists" * (len(runs) > LISTED)
    return f"{'; '.join(map(place, runs[:LISTED]))}{more}."
