"""Asks a structure's validity about the sea states and the values that an analysis has found."""

from collections.abc import Iterable, Iterator, Mapping, Sequence

import numpy as np

from environment.common.arrays import Array
from environment.diagnostics import Diagnostic
from environment.sea_states import SeaState
from longterm.output.diagnostics import NUMBER
from longterm.study.structure import Structure
from reliability.results import ResponseResult
from response.waves.validity import check_breaking

SHORTEST_RUN_HOURS = 0.15
LEAST_DAMAGE_SHARE = 0.02  # that is worth a warning


def check_sea_state(structure: Structure, state: SeaState, depth: float | None) -> Iterator[Diagnostic]:
    yield from check_breaking(state, depth)
    yield from structure.validity.check_sea(state)


def check_values(structure: Structure, values: Mapping[str, Array]) -> Iterator[Diagnostic]:
    """Checks the most extreme run of each response."""
    for name, runs in values.items():
        if np.isfinite(runs).any():
            extreme = np.nanmin(runs) if name in structure.minima else np.nanmax(runs)
            for diagnostic in structure.validity.check_value(name, float(extreme)):
                yield diagnostic.prefixed(f"{name}: ").about(name)


def check_responses(structure: Structure, state: SeaState, names: Iterable[str]) -> list[Diagnostic]:
    """The diagnostics in a sea state of the whole structure and of these responses, each once."""
    found = list(structure.validity.check_motions(state))
    for name in names:
        found += structure.validity.check_response(name, state)
    return list(dict.fromkeys(found))


def check_worst_states(
    structure: Structure, responses: Mapping[str, ResponseResult], said: Sequence[str]
) -> list[Diagnostic]:
    """The diagnostics of the whole structure in any response's worst sea state, less those `said` at that level."""
    found: list[Diagnostic] = []
    for name, response in responses.items():
        for result in response.levels:
            if result.worst is None:
                continue
            level = f"at q = {result.level.q:.3g}: "
            at_level = [message for message in (*said, *found) if level in message]
            for diagnostic in not_yet_said(structure.validity.check_motions(result.worst), at_level):
                found.append(diagnostic.prefixed(f"{name} {level}").about(name))
    return found


def check_run_length(run_hours: float | None, state_hours: float) -> Iterator[Diagnostic]:
    """Warns of runs that are too short to stand for a sea state."""
    if run_hours and run_hours < min(SHORTEST_RUN_HOURS, state_hours):
        yield Diagnostic(
            "short-runs",
            f"runs of {3600 * run_hours:.0f} s hold few waves, so a sea state's extreme lies far out in their "
            "tail, and slow responses may not develop. Make the runs longer.",
        )


def check_damage_range(diagnostics: Sequence[Sequence[Diagnostic]], shares: Array) -> Iterator[Diagnostic]:
    """Warns of damage done outside the model's range, once for each limit that is passed.

    `diagnostics` are those of each sea state or wave, and `shares` its part of the damage.
    """
    by_damage = np.argsort(-shares, kind="stable")
    outside = [at for at in by_damage if diagnostics[at]]
    share = shares[outside].sum()
    if share <= LEAST_DAMAGE_SHARE:
        return
    first, *others = not_yet_said(each for at in outside for each in diagnostics[at])
    yield first.prefixed(f"{share:.0%} of the damage is done outside the model's range. For one, ")
    for other in others:
        alike = [at for at in outside if _wording(other) in map(_wording, diagnostics[at])]
        share = shares[alike].sum()
        if share > LEAST_DAMAGE_SHARE:
            yield other.prefixed(f"{share:.0%} of the damage is done past another limit of the model. For one, ")


def not_yet_said(diagnostics: Iterable[Diagnostic], said: Iterable[str] = ()) -> Iterator[Diagnostic]:
    """Those that repeat neither each other nor a part of a message in `said`, whatever their numbers.

    >>> found = [Diagnostic("sea-too-steep", f"Hs {hs} m is steep.") for hs in (8, 9)]
    >>> list(not_yet_said(found)), list(not_yet_said(found, ["surge: Hs 8.5 m is steep."]))
    (['Hs 8 m is steep.'], [])
    """
    known = [_wording(message) for message in said]
    for diagnostic in diagnostics:
        wording = _wording(diagnostic)
        if not any(wording in each for each in known):
            known.append(wording)
            yield diagnostic


def _wording(message: str) -> str:
    return NUMBER.sub("#", message)
