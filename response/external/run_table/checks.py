"""Faults of a table of runs that show only when its rows are compared."""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Iterator
from decimal import Decimal, DecimalTuple

import numpy as np

from environment.common.arrays import Array
from environment.diagnostics import Diagnostic
from environment.errors import InputError
from environment.steepness import BREAKING_STEEPNESS, steepness
from response.external.run_table.file import RunFile
from response.external.run_table.inputs import RunInputs
from response.external.run_table.results import FAILURE, NINES, Results

_FEWEST = 5  # values from which a pattern is told
_JUMP = 50  # between neighbours in order of size
_HIGHEST = 1.4  # Hs/Tp in m/s; a severe hurricane has about 1.2


def refuse_repeats(file: RunFile, inputs: RunInputs, results: Results) -> None:
    """A run that failed outright may be made again on a new row."""
    cases = inputs.cases()
    live = [row for row in range(len(cases)) if row not in results.reasons or results.has_value(row)]
    for rows in groups((cases[row], row) for row in live if inputs.seeds[row] is not None):
        if len(rows) > 1:
            state, seed = cases[rows[0]]
            raise InputError(
                f"{file.table.path}, {file.places(rows)}: Hs {state.hs:g} m, Tp {state.tp:g} s and seed {seed} come "
                "more than once, which would count one run twice. Keep one row. Runs that differ in something else, "
                "such as the heading, need a table each."
            )


def check_rows(file: RunFile, inputs: RunInputs, results: Results, done: list[int]) -> Iterator[Diagnostic]:
    """Signs of a slip in the table. `done` are the rows that have a result."""
    yield from _check_seeds(file, inputs)
    yield from _check_sea_states(file, inputs)
    yield from _check_remarks(file, done)
    yield from _check_copies(file, inputs, results, done)
    for name, values in results.values.items():
        for check in (_check_missing_value_codes, _check_rounding, _check_outliers):
            yield from (each.about(name) for each in check(file, name, values))
    if file.commented:
        yield Diagnostic(
            "runs-commented-out",
            f"{len(file.commented)} run(s) behind a comment sign are left out, the first on line {file.commented[0]}.",
        )
    if zero := np.flatnonzero(inputs.weights == 0).tolist():
        yield Diagnostic(
            "run-weight-zero",
            f"the weight is 0 on {file.places(zero)}. If a spreadsheet rounded it, put back the planned weight.",
        )


def groups(keyed: Iterable[tuple[Hashable, int]]) -> list[list[int]]:
    """The rows that share each key."""
    rows = defaultdict(list)
    for key, row in keyed:
        rows[key].append(row)
    return list(rows.values())


def _digits(value: float | str) -> DecimalTuple:
    return Decimal(repr(float(value))).normalize().as_tuple()


def _check_seeds(file: RunFile, inputs: RunInputs) -> Iterator[Diagnostic]:
    cells, cases = file.cells("seed"), inputs.cases()
    if lost := [row for row, seed in enumerate(inputs.seeds) if seed is None and cells[row]]:
        yield Diagnostic(
            "seed-digits-lost",
            f"the seed has lost digits on {file.places(lost)}, as in {cells[lost[0]]}, so those runs cannot be "
            "repeated or checked for doubles. Put the seeds back, and format the column as whole numbers.",
        )
    by_seed = groups((seed, row) for row, seed in enumerate(inputs.seeds) if seed is not None)
    if shared := [rows for rows in by_seed if len({cases[row] for row in rows}) > 1]:
        yield Diagnostic(
            "seed-shared",
            f"{len(shared)} seed(s) serve in more than one sea state, as on {file.places(shared[0])}. Such runs are "
            "not independent, so the intervals are too narrow. Give each run its own seed.",
        )


def _check_sea_states(file: RunFile, inputs: RunInputs) -> Iterator[Diagnostic]:
    hs, tp = inputs.states.hs, inputs.states.tp
    steep = np.flatnonzero(steepness(hs, tp) > BREAKING_STEEPNESS).tolist()
    # Long swell stays under the breaking limit when swapped, but its Hs in m then exceeds its Tp in s.
    is_mostly_higher = 2 * np.count_nonzero(hs > tp) > len(hs)
    if 2 * len(steep) > len(hs) or (steep and is_mostly_higher):
        yield Diagnostic(
            "hs-tp-swapped",
            f"no sea is as steep as those on {file.places(steep)}. Check that Hs and Tp have not changed places.",
        )
    elif 2 * np.count_nonzero(hs > _HIGHEST * tp) > len(hs):
        yield Diagnostic(
            "hs-tp-swapped",
            "in most runs Hs in m is far above Tp in s, as in no storm. Check that Hs and Tp have not changed places.",
        )
    planned = np.array([bool(cell) for cell in file.cells("purpose")], dtype=bool)
    for name, values in (("Hs", hs), ("Tp", tp)):
        if len(set(values[planned])) >= _FEWEST and not (values[planned] % 1).any():
            yield Diagnostic(
                "sea-states-rounded",
                f"every planned {name} is a whole number. If a spreadsheet rounded them, put back the decimals.",
            )


def _check_remarks(file: RunFile, done: list[int]) -> Iterator[Diagnostic]:
    for column in file.columns:
        if noted := [row for row in done if FAILURE.search(column.cells[row])]:
            yield Diagnostic(
                "run-remark-of-failure",
                f"{column.name!r} speaks of a failure on {file.places(noted)}, but the values there are used. "
                "If the run failed, write failed in place of a value.",
            )


def _check_copies(file: RunFile, inputs: RunInputs, results: Results, done: list[int]) -> Iterator[Diagnostic]:
    """Runs with different seeds may agree by chance, but not to seven digits and not throughout a sea state."""
    copies = []
    states = inputs.states.rows()
    for state in groups((states[row], row) for row in done):
        texts = {row: [repr(float(values[row])) for values in results.values.values()] for row in state}
        for rows in groups((tuple(texts[row]), row) for row in state):
            digits = sum(len(_digits(text).digits) for text in texts[rows[0]])
            has_no_seed = any(inputs.seeds[row] is None for row in rows)
            if len(rows) > 1 and (has_no_seed or digits >= 7 or len(rows) == len(state) > 2):
                copies.append(rows)
    if copies:
        yield Diagnostic(
            "runs-duplicated",
            f"{len(copies)} set(s) of runs have the same sea state and the same values, as on "
            f"{file.places(copies[0])}. Remove any row that is a copy, and check that the simulator uses its seed.",
        )


def _check_missing_value_codes(file: RunFile, name: str, values: Array) -> Iterator[Diagnostic]:
    """These are kept: the least tension of a slack line is truly 0."""
    known = values[~np.isnan(values)]
    has_decimals = 2 * np.count_nonzero(known % 1) > known.size
    for code in (0, -1, -99, *NINES):
        if rows := np.flatnonzero(values == code).tolist():
            others = known[known != code]
            is_outside = not others.size or not others.min() < code < others.max()
            if has_decimals or is_outside or code in (0, -999, -9999):
                yield Diagnostic(
                    "missing-value-code",
                    f"{name} is exactly {code:g} on {file.places(rows)}, which is used as a result. "
                    "If it stands for no result, empty the cell or write failed.",
                )


def _check_rounding(file: RunFile, name: str, values: Array) -> Iterator[Diagnostic]:
    """One number in ten ends in a zero by chance, so it takes a good share of them."""
    rows = np.flatnonzero(~np.isnan(values) & (values != 0))
    if rows.size < _FEWEST:
        return
    known = values[rows]
    steps = np.array([10.0 ** int(_digits(value).exponent) for value in known])
    is_coarse = steps > np.minimum(0.02 * np.abs(known), 0.3 * known.std())
    coarse = rows[is_coarse].tolist()
    if len(coarse) >= max(_FEWEST, 0.3 * rows.size):
        yield Diagnostic(
            "coarse-rounding",
            f"{name} is coarsely rounded on {file.places(coarse)}, as in {values[coarse[0]]:g}, which distorts the "
            "scatter between runs. Give five digits or more: a spreadsheet saves only those that it shows.",
        )


def _check_outliers(file: RunFile, name: str, values: Array) -> Iterator[Diagnostic]:
    """The smallest tenth are left out, since a calm sea may give next to nothing."""
    sizes = np.sort(np.abs(values[~np.isnan(values) & (values != 0)]))
    sizes = sizes[sizes.size // 10 :]
    jumps = np.flatnonzero(sizes[1:] > _JUMP * sizes[:-1])
    if sizes.size >= _FEWEST and jumps.size:
        rows = np.flatnonzero(np.abs(values) > sizes[jumps[-1]]).tolist()
        yield Diagnostic(
            "response-outliers",
            f"{name} on {file.places(rows)} is over {_JUMP} times as large as in any other run. "
            "Check that those runs did not diverge, and that all are in one unit.",
        )
