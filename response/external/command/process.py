"""Run one program to its end, or stop it with all that it started."""

import os
import signal
import subprocess
import sys
import threading
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path
from typing import IO

import psutil  # type: ignore[import-untyped]

from response.external.watchdog import GRACE, watchdog

KEPT_BYTES = 1_000_000  # of the end of each stream
_GLANCE = 0.05  # seconds between looks at the clock and at the order to stop
_DRAIN = 5.0  # seconds to wait for a pipe that some service started by the program may hold for ever


@dataclass(frozen=True)
class Ending:
    code: int | None
    """None where the program had to be stopped."""
    stdout: str
    stderr: str


class _Tail(threading.Thread):
    """Empties a pipe, and keeps the end of what came through."""

    def __init__(self, pipe: IO[bytes] | None) -> None:
        super().__init__(daemon=True)
        self._pipe, self._data = pipe, bytearray()
        self.start()

    def run(self) -> None:
        assert self._pipe
        with self._pipe:
            while chunk := self._pipe.read(65536):
                self._data += chunk
                del self._data[:-KEPT_BYTES]

    def text(self) -> str:
        self.join(_DRAIN)
        data = bytes(self._data)
        # The dots keep a first line that was cut from passing for a number.
        return "..." * (len(data) >= KEPT_BYTES) + data.decode(errors="replace")


def run_program(arguments: Sequence[str], folder: Path, *, timeout: float | None, stop: threading.Event) -> Ending:
    """Raises OSError where the program cannot start."""
    process = subprocess.Popen(
        arguments,
        cwd=folder,
        env={**os.environ, **watchdog().mark, "PWD": str(folder)},
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        bufsize=0,
        start_new_session=True,
    )
    try:
        stdout, stderr = _Tail(process.stdout), _Tail(process.stderr)
        code = _wait(process, timeout, stop)
    finally:
        _kill_tree(process)
    return Ending(code, stdout.text(), stderr.text())


def _wait(process: subprocess.Popen[bytes], timeout: float | None, stop: threading.Event) -> int | None:
    start = time.monotonic()
    while not stop.is_set() and (timeout is None or time.monotonic() - start < timeout):
        with suppress(subprocess.TimeoutExpired):
            return process.wait(_GLANCE)
    return process.poll()


def _kill_tree(process: subprocess.Popen[bytes]) -> None:
    """By descent, since an MPI launcher leaves the group, and by group, since an orphan has lost its descent."""
    descendants = []
    if process.poll() is None:
        with suppress(psutil.Error):
            descendants = psutil.Process(process.pid).children(recursive=True)
        if sys.platform != "win32":  # where terminating is killing
            with suppress(ProcessLookupError, PermissionError, subprocess.TimeoutExpired):
                os.killpg(process.pid, signal.SIGTERM)
                process.wait(GRACE)
    if sys.platform != "win32":
        with suppress(ProcessLookupError, PermissionError):
            os.killpg(process.pid, signal.SIGKILL)
    process.kill()
    for descendant in descendants:
        with suppress(psutil.Error):
            descendant.kill()
    process.wait()


@contextmanager
def exits_on_termination() -> Iterator[None]:
    """Turns a request to end into an exit, so that the runs' temporary folders are removed."""
    is_main = threading.current_thread() is threading.main_thread()
    known = [getattr(signal, name) for name in ("SIGTERM", "SIGHUP") if is_main and hasattr(signal, name)]
    numbers = [number for number in known if signal.getsignal(number) == signal.SIG_DFL]
    for number in numbers:
        signal.signal(number, lambda number, frame: sys.exit(128 + number))
    try:
        yield
    finally:
        for number in numbers:
            signal.signal(number, signal.SIG_DFL)
