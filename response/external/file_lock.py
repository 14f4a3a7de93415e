"""Keep other writers from a file: another Longterm, or a spreadsheet that has it open."""

import errno
import os
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from environment.errors import InputError

PATIENCE = 60.0  # seconds
_REMOVAL = 2.0  # seconds that Windows may take to remove a file
_held: set[int] = set()


def refuse_if_open(path: Path) -> None:
    """Excel and LibreOffice each leave a file beside the one that they have open."""
    for name in (f"~${path.name}", f".~lock.{path.name}#"):
        if os.path.lexists(path.with_name(name)):
            raise InputError(
                f"{path}: is open in a spreadsheet, which would drop the new rows when it saves. Save and close it, "
                f"then try again. If it is not open anywhere, delete {name} beside it."
            )


@contextmanager
def locked(path: Path, waiting: Callable[[], None] | None = None) -> Iterator[None]:
    """Holds the file's lock, which is the system's own and so ends with its process however that dies.

    With `waiting` it waits without limit, and calls that once if it must. Without, it gives up after PATIENCE.
    """
    lock = path.with_name(f".{path.name}.lock")
    deadline = time.monotonic() + PATIENCE
    descriptor = _acquire(lock)
    if descriptor is None and waiting:
        waiting()
    while descriptor is None:
        if not waiting and time.monotonic() > deadline:
            raise InputError(f"{path}: another Longterm is adding to it. Try again when that has finished.")
        time.sleep(0.05)
        descriptor = _acquire(lock)
    try:
        yield
    finally:
        _release(lock, descriptor)


def _acquire(lock: Path) -> int | None:
    """The descriptor, or None while another holds the lock. It makes the lock's folder."""
    lock.parent.mkdir(parents=True, exist_ok=True)
    try:
        descriptor = _open(lock)
    except FileNotFoundError:  # the last holder has just removed a folder that it had made
        return None
    with suppress(FileNotFoundError):
        # The last holder may have removed the file since it was opened here.
        if _try_lock(descriptor) and os.path.samestat(os.fstat(descriptor), lock.stat()):
            _held.add(descriptor)
            return descriptor
    os.close(descriptor)
    return None


def _open(lock: Path) -> int:
    """Opens or makes the lock's file. Windows denies access for the moment in which the last holder removes it."""
    deadline = time.monotonic() + _REMOVAL
    while True:
        try:
            return os.open(lock, os.O_RDWR | os.O_CREAT, 0o666)
        except PermissionError:
            if os.name != "nt" or time.monotonic() > deadline:
                raise
        time.sleep(0.02)


def _try_lock(descriptor: int) -> bool:
    try:
        if sys.platform == "win32":
            import msvcrt

            msvcrt.locking(descriptor, msvcrt.LK_NBLCK, 1)
        else:
            import fcntl

            fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except OSError as error:
        # Some cluster file systems have no locks. Reading back is then the only guard.
        return error.errno not in (errno.EAGAIN, errno.EACCES, errno.EDEADLK)
    return True


def _release(lock: Path, descriptor: int) -> None:
    """Windows removes only a closed file. Elsewhere it must go while it is still held."""
    if descriptor not in _held:
        return
    _held.remove(descriptor)
    if sys.platform == "win32":
        os.close(descriptor)
    with suppress(OSError):
        lock.unlink()
    if sys.platform != "win32":
        os.close(descriptor)


def _leave_to_parent() -> None:
    """A forked child shares the lock, and as an orphan would hold it for ever."""
    while _held:
        os.close(_held.pop())


if sys.platform != "win32":
    os.register_at_fork(after_in_child=_leave_to_parent)
