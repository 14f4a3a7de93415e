"""Follows the inputs of a set of runs while runs are made, and tells them from files that the runs write."""

import time
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import replace
from pathlib import Path

from environment.diagnostics import Diagnostic
from longterm.execution.store.run_set import RunSet
from longterm.execution.tracking.digests import file_digest, package_digest
from longterm.execution.tracking.folder_files import MOST_FILES
from longterm.execution.tracking.identity import Identity
from longterm.execution.tracking.inputs import (
    Input,
    file_input,
    name_of,
    our_output,
    place_of,
    series_of,
    store_inputs,
    stored_inputs,
    suspects,
)
from longterm.execution.tracking.watching import Reading, Seen
from longterm.notices import listed

# A file is the runs' own if it has changed at the first chance, and this often in all. A person's edit is neither.
OWN_CHANGES = 3
SERIES_LOOKS = 5  # a numbered series is their own if another of its files has been written at this many looks
COUNTER_BYTES = 20  # a file this small, which the runs edit, only counts them
LOOKING_SHARE = 0.05  # of the time, at most, where runs are fast and files many


class InputTracker:
    def __init__(self, runs: RunSet, identity: Identity, built: Seen) -> None:
        self._database, self._number = runs.database, runs.number
        self._identity, self._folder = identity, identity.folder
        self._inputs = stored_inputs(self._database, self._number)
        self._declared = {name_of(path, self._folder) for path in identity.declared}
        self._latest: dict[str, str | None] = {}
        self._steady: set[str] = set()
        self._changes: Counter[str] = Counter()
        self._edited: set[Path] = set()
        self._series: dict[str, set[str]] = defaultdict(set)
        self._reads_folder, self._next_look = False, 0.0
        # Taken before any run, even where the folder is not yet known to matter.
        self._stamps = suspects(identity, with_folder=identity.reads_folder or identity.may_read_folder)
        self._own(our_output(self._stamps))
        self._adopt(suspects(identity, with_folder=False))
        [(reads_folder,)] = self._database.rows("SELECT reads_folder FROM sets WHERE id = ?", self._number)
        if reads_folder or identity.reads_folder:
            self._include_folder()
        if place := place_of(identity):  # what any other simulator was built from is in its identity
            self._record([place])
            self._take_in(built)

    def saw(self, seen: Seen) -> None:
        """Hears what one call of a Python function used."""
        self._take_in(seen, is_run=True)

    def _take_in(self, seen: Seen, *, is_run: bool = False) -> None:
        self._own(seen.written)
        self._edited |= seen.edited
        inside = {path for path in seen.listed if path.is_relative_to(self._folder)}
        if (seen.starts_programs or inside) and not self._reads_folder:
            self._include_folder()
        readings = seen.read | {path: Reading(file_digest(path), None) for path in seen.listed - inside}
        if is_run and any(name_of(path, self._folder) not in self._inputs for path in readings):
            self.look(at_once=True)  # since a file that has just appeared is the run's own
        for path, reading in readings.items():
            self._read(path, reading)
        packages = [name for name in seen.packages if f"the package {name}" not in self._inputs]
        self._record(Input(f"the package {name}", "package", package_digest(name)) for name in packages)

    def look(self, *, at_once: bool = False) -> None:
        """Compares the files that may be read unseen with how they were."""
        if (start := time.monotonic()) < self._next_look and not at_once:
            return
        stamps = suspects(self._identity, with_folder=self._reads_folder)
        for path in stamps.keys() | self._stamps.keys():
            each = self._inputs.get(name_of(path, self._folder))
            if each is None and path not in self._stamps:
                self._own([path])
            elif each and each.role != "own" and (path in stamps or not path.exists() or not path.stat().st_size):
                self._check(each, path, is_touched=stamps.get(path) != self._stamps.get(path))
        self._follow_series([path for path, before in self._stamps.items() if stamps.get(path, before) != before])
        self._stamps = stamps if self._reads_folder else self._stamps | stamps
        self._next_look = start + (time.monotonic() - start) / LOOKING_SHARE

    def end(self) -> None:
        """Notes how the runs left the files that they edit in place, so that a person's later edit shows."""
        self.look(at_once=True)
        decks = [path for path in self._edited if path.is_file() and path.stat().st_size > COUNTER_BYTES]
        left = {name_of(path, self._folder): file_digest(path) for path in decks}
        self._record(Input(name, "own", content) for name, content in left.items() if name not in self._declared)

    def unchecked(self) -> list[str]:
        return [each.name for each in self._inputs.values() if each.role == "own" and not each.digest]

    def check_inputs(self) -> Iterator[Diagnostic]:
        if changed := [each.name for each in self._inputs.values() if each.role == "changed"]:
            yield Diagnostic(
                "input-changed-during-runs",
                f"{listed(changed)} changed while the runs were made, or is not the same on every machine. If the "
                "simulator reads it, these results mix two structures: run the study again.",
            )
        if self._reads_folder and len(self._stamps) >= MOST_FILES:
            yield Diagnostic(
                "too-many-files-to-track",
                f"the study's folder holds too many files, and only the nearest {MOST_FILES:,} are checked for changes "
                "before runs are reused. Name the simulator's inputs in response.depends_on.",
            )

    def _follow_series(self, touched: list[Path]) -> None:
        """Each run may write over a file of its own from an earlier study, which so changes only once."""
        names = {name_of(path, self._folder) for path in touched}
        for series, name in {series_of(name): name for name in sorted(names)}.items():
            if name not in self._series[series]:
                self._series[series].add(name)
                if len(self._series[series]) == SERIES_LOOKS:
                    self._own([self._folder / other for other in self._inputs if series_of(other) == series])

    def _include_folder(self) -> None:
        self._adopt(self._stamps)
        self._database.write("UPDATE sets SET reads_folder = 1 WHERE id = ?", (self._number,))
        self._reads_folder, self._next_look = True, 0.0

    def _adopt(self, paths: Iterable[Path]) -> None:
        new = [path for path in paths if name_of(path, self._folder) not in self._inputs]
        now = suspects(replace(self._identity, named=new), with_folder=False)
        # Of a file that has changed since the first stamps, the content that the first run met is lost.
        contents = {path: file_digest(path) if now.get(path) == self._stamps.get(path) else None for path in new}
        self._record(file_input(path, self._folder, content) for path, content in contents.items())

    def _read(self, path: Path, reading: Reading) -> None:
        each = self._inputs.get(name_of(path, self._folder))
        if each is None:
            # As this machine has it, since the run may have been made on another.
            each = file_input(path, self._folder, file_digest(path), reading.relative)
            self._record([each])
        elif each.role == "file" and reading.relative and not each.other_path:
            self._record([each := replace(each, other_path=reading.relative)])
        if each.role != "own" and (each.name in self._latest or reading.digest != each.digest):
            self._compare(each, reading.digest)
        self._latest[each.name] = reading.digest

    def _check(self, each: Input, path: Path, *, is_touched: bool) -> None:
        if is_touched and each.role == "changed":  # the runs may write the same words every time
            self._count_change(each)
        else:
            self._compare(each, file_digest(path) if is_touched else self._latest.get(each.name, each.digest))

    def _compare(self, each: Input, content: str | None) -> None:
        if content != self._latest.get(each.name, each.digest):
            self._latest[each.name] = content
            self._count_change(each)
        elif not self._changes[each.name]:
            self._steady.add(each.name)

    def _count_change(self, each: Input) -> None:
        name = each.name
        self._changes[name] += 1
        is_own = self._changes[name] >= OWN_CHANGES and name not in self._steady and name not in self._declared
        self._record([Input(name, "own") if is_own else replace(each, role="changed")])

    def _own(self, paths: Iterable[Path]) -> None:
        self._record(Input(name, "own") for name in {name_of(path, self._folder) for path in paths} - self._declared)

    def _record(self, inputs: Iterable[Input]) -> None:
        new = [each for each in inputs if self._inputs.get(each.name) != each]
        store_inputs(self._database, self._number, new)
        self._inputs |= {each.name: each for each in new}
