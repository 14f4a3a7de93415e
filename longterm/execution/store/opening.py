"""Opens the store in a folder for this process alone."""

import time
from collections.abc import Iterator
from contextlib import ExitStack, closing, contextmanager, suppress
from pathlib import Path

from environment.errors import InputError, Outage
from longterm.execution.store import FILE_NAME
from longterm.execution.store.database import Database, cannot_write, remove
from longterm.folder.writing import require_writable
from longterm.notices import notice
from response.external.file_lock import locked
from response.external.function.workers import FunctionRaised

WORTH_KEEPING = 30.0  # seconds of work


@contextmanager
def opened(folder: Path | None) -> Iterator[Database]:
    """Bad input that shows early leaves no new store or folder behind. Without a folder, nothing lasts."""
    if folder is None:
        with closing(Database(None)) as database:
            yield database
        return
    require_writable(folder)
    path, new_folders = folder / FILE_NAME, [each for each in (folder, *folder.parents) if not each.exists()]
    try:
        with _in_turn(path), _removed_if_worthless(path) as database:
            yield database
    finally:
        for each in new_folders:
            with suppress(OSError):  # it holds the store, or another process's lock
                each.rmdir()


@contextmanager
def _in_turn(path: Path) -> Iterator[None]:
    def waiting() -> None:
        notice(f"Another Longterm is using {path}. Waiting for it to finish; Ctrl-C stops the wait.")

    with ExitStack() as stack:
        try:
            stack.enter_context(locked(path, waiting))
        except OSError as error:
            raise cannot_write(path, error) from None
        yield


@contextmanager
def _removed_if_worthless(path: Path) -> Iterator[Database]:
    is_new, start, is_worthless = not path.exists(), time.monotonic(), False
    database = Database(path)
    try:
        yield database
    except InputError as error:
        is_mistake = not isinstance(error, Outage | FunctionRaised) and time.monotonic() - start < WORTH_KEEPING
        is_worthless = is_new and (is_mistake or not database.rows("SELECT 1 FROM runs LIMIT 1"))
        raise
    finally:
        database.close()
        if is_worthless:
            remove(path)
