"""Finds the stored set of runs that a study may use, or begins a new one and says why."""

import json
from collections.abc import Collection

from longterm.execution.store.database import Database
from longterm.execution.store.run_set import RunSet
from longterm.execution.tracking.identity import REDUCER, Identity
from longterm.execution.tracking.inputs import (
    PLACE,
    Input,
    differences,
    is_elsewhere,
    our_output,
    store_inputs,
    stored_inputs,
    suspects,
)
from longterm.notices import LOG, listed, notice

_SETS = """
SELECT id, identity, reads_folder, (SELECT count(*) FROM runs WHERE set_id = sets.id) FROM sets
WHERE NOT is_retired ORDER BY id DESC
"""


def choose_runs(database: Database, identity: Identity, *, fresh: bool, chosen: Collection[RunSet]) -> RunSet:
    """`chosen` are this command's sets so far, and with `fresh` no other is reused.

    Only the first comes with a notice of what has changed, as a sweep changes keys on purpose.
    """
    same, changes = [], []
    for number, stored, reads_folder, count in database.rows(_SETS):
        parts = _other_parts(stored, identity)
        causes = parts or _other_inputs(database, number, identity, reads_folder)
        if not causes:
            same.append((count, number))
        elif count and (REDUCER in stored) == (REDUCER in identity.parts):
            changes.append((bool(parts), causes))
    usable = [(count, number) for count, number in same if count and (not fresh or RunSet(database, number) in chosen)]
    if usable:
        _, fullest = max(usable)
        _warn_of_variables(database, fullest, identity)
        return RunSet(database, fullest)
    database.write("UPDATE sets SET is_retired = 1 WHERE id = ?", *([number] for _, number in same))
    if changes and not chosen and not fresh:
        _, nearest = min(changes, key=lambda change: change[0])  # the latest, of those with the same study if any
        notice(f"The runs in {database.path} are kept but not reused, since this has changed: {listed(nearest)}.")
    number = database.write("INSERT INTO sets (identity) VALUES (?)", [json.dumps(identity.parts)])
    store_inputs(database, number, [Input(name, "variable", value) for name, value in identity.variables.items()])
    return RunSet(database, number)


def _warn_of_variables(database: Database, number: int, identity: Identity) -> None:
    """Most tell a function where to work, and differ in every batch job. So they do not cost the runs."""
    then = {each.name: each.digest for each in stored_inputs(database, number).values() if each.role == "variable"}
    if changed := {name for name, _ in then.items() ^ identity.variables.items()}:
        LOG.warning(
            "Warning: your function names %s, which has changed since its runs were stored. If that bears on its "
            "numbers, these results are of the old value: run the study again with --fresh.",
            listed(changed),
        )


def _other_parts(stored: str, identity: Identity) -> list[str]:
    try:
        then = json.loads(stored)
    except json.JSONDecodeError:
        then = {}
    return [name for name in then.keys() | identity.parts.keys() if then.get(name) != identity.parts.get(name)]


def _other_inputs(database: Database, number: int, identity: Identity, reads_folder: bool) -> list[str]:
    inputs = stored_inputs(database, number)
    if is_elsewhere(inputs, identity):
        return [PLACE]
    found = suspects(identity, with_folder=reads_folder)
    present = sorted(found.keys() - {*our_output(found), *identity.declared})
    return list(differences(inputs, present, identity.folder))
