"""The folders that a command runs in, and the record of those that are kept."""

import secrets
import tempfile
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from itertools import count
from pathlib import Path

from environment.common.arrays import Integers
from environment.errors import InputError
from environment.sea_states import SeaStates
from response.external.command.process import Ending
from response.external.run_table.columns import guarded
from response.external.run_table.dialect import Dialect

Case = tuple[float, float, int]
_PREFIX = ".longterm-run-"  # hidden, so that the store takes no run's files for inputs


def as_cases(states: SeaStates, seeds: Integers) -> list[Case]:
    assert not states.others, "a case has no place for a third variable, and runs that differ in it would be confused"
    return list(zip(states.hs.tolist(), states.tp.tolist(), seeds.tolist(), strict=True))


class RunFolders:
    """An empty folder for each run.

    With `keep`, each use of a study gets a numbered folder there, so no run ever meets an older one's files. Without
    it, a run's folder is deleted when the run ends. It lies in `shared`, a folder that other nodes can see, or else in
    this machine's temporary folder.
    """

    def __init__(self, keep: Path | None, shared: Path | None = None) -> None:
        self._keep = keep
        self._shared = shared
        self._root: Path | None = None
        self._unwritten: list[tuple[int, Case, dict[str, float], str]] = []

    def prepare(self) -> None:
        if self._keep is None or self._root:
            return
        try:
            self._keep.mkdir(parents=True, exist_ok=True)
            self._root = _new_folder(self._keep.absolute())
        except OSError as error:
            raise InputError(f"cannot keep runs in {self._keep}: {error.strerror}. Choose another folder.") from None

    @contextmanager
    def fresh(self, number: int) -> Iterator[Path]:
        if self._root:
            folder = self._root / f"run-{number}"
            folder.mkdir()
            yield folder
        else:
            prefix = _PREFIX if self._shared else "longterm-"
            with tempfile.TemporaryDirectory(prefix=prefix, dir=self._shared, ignore_cleanup_errors=True) as name:
                yield Path(name)

    def save_output(self, folder: Path, ending: Ending) -> None:
        if self._root:
            with suppress(OSError):  # a full disk must not cost the result too
                (folder / "longterm-stdout.txt").write_bytes(ending.stdout.encode())
                (folder / "longterm-stderr.txt").write_bytes(ending.stderr.encode())

    def record(self, number: int, case: Case, names: Sequence[str], values: dict[str, float], failure: str) -> None:
        """Adds to a table of runs. Rows wait until the names are known, and while a spreadsheet holds the file."""
        if not self._root:
            return
        self._unwritten.append((number, case, values, guarded(failure)))
        rows = [
            [*map(str, (run, *its_case, *(found.get(name, "") for name in names))), "failed" if why else "ok", why]
            for run, its_case, found, why in self._unwritten
        ]
        header = ["run", "hs", "tp", "seed", *map(guarded, names), "status", "notes"]
        if names:
            with suppress(OSError), (self._root / "runs.csv").open("ab") as stream:
                stream.write(Dialect().encoded([header] * (stream.tell() == 0) + rows))
                stream.flush()
                self._unwritten.clear()


def can_hold_runs(folder: Path) -> bool:
    """Whether a folder can be made in this one. On Windows, `os.access` always says so, and `tempfile` hangs if not."""
    trial = folder / (_PREFIX + secrets.token_hex(8))
    try:
        trial.mkdir()
        trial.rmdir()
    except OSError:
        return False
    return True


def _new_folder(parent: Path) -> Path:
    numbers = count(1)
    while True:
        with suppress(FileExistsError):
            folder = parent / str(next(numbers))
            folder.mkdir()
            return folder
