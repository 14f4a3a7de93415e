"""A small process that stops every program that Longterm started, once Longterm has ended in any way.

It waits on a pipe, which the system closes even after SIGKILL. It finds the programs by a mark in their environment,
since an orphan has lost its parent, and a launcher such as mpirun leaves the process group.
"""

import atexit
import os
import subprocess
import sys
import threading
import time
from contextlib import suppress
from uuid import uuid4

MARK = "LONGTERM_STARTED_BY"
GRACE = 1.0  # seconds from SIGTERM to SIGKILL, in which srun or mpirun can stop its tasks on other nodes
_PATIENCE = 10.0  # seconds, after which a process that will not die is given up


class Watchdog:
    def __init__(self) -> None:
        token = uuid4().hex
        self.mark = {MARK: f"{os.environ.get(MARK, '')} {token}".strip()}
        """Add this to the environment of a program that must not outlive this process."""
        self._process = subprocess.Popen(
            [sys.executable, "-P", __file__, token],
            stdin=subprocess.PIPE,
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
            bufsize=0,
            cwd=os.path.dirname(__file__),  # noqa: PTH120  (Windows cannot delete a folder that a process is in)
            start_new_session=True,
            creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),  # so that Ctrl-C does not reach it
        )

    def adopt(self, pid: int) -> None:
        """Adds a process that was started without the mark."""
        assert self._process.stdin
        with suppress(OSError):
            self._process.stdin.write(f"{pid}\n".encode())

    def detach(self) -> None:
        """Closes this process's end of the pipe."""
        assert self._process.stdin
        self._process.stdin.close()

    def stop_programs(self) -> None:
        self.detach()
        self._process.wait()


_lock = threading.Lock()
_started: list[Watchdog] = []


def watchdog() -> Watchdog:
    """This process's own, started at first use."""
    with _lock:
        if not _started:
            _started.append(Watchdog())
        return _started[0]


@atexit.register
def stop_programs() -> None:
    while _started:
        _started.pop().stop_programs()


def _leave_to_parent() -> None:
    """A forked child would hold the pipe open after its parent's end."""
    while _started:
        _started.pop().detach()


if sys.platform != "win32":
    os.register_at_fork(after_in_child=_leave_to_parent)


def _watch(token: str) -> None:
    import psutil  # type: ignore[import-untyped]

    known = set()
    for line in sys.stdin:
        with suppress(psutil.Error):
            known.add(psutil.Process(int(line)))

    def is_alive(process: psutil.Process) -> bool:
        with suppress(psutil.Error):
            return bool(process.is_running() and process.status() != psutil.STATUS_ZOMBIE)
        return False

    start = time.monotonic()
    asked: set[psutil.Process] = set()
    while time.monotonic() - start < _PATIENCE:
        for process in psutil.process_iter():
            with suppress(psutil.Error, OSError):
                if token in process.environ().get(MARK, ""):
                    known.add(process)
        for process in known - asked:
            with suppress(psutil.Error):
                known.update(process.children(recursive=True))  # which may have been given another environment
        alive = set(filter(is_alive, known))
        if not alive:
            return
        for process in alive:
            with suppress(psutil.Error):
                if time.monotonic() - start > GRACE:
                    process.kill()
                elif process not in asked:
                    process.terminate()
        asked |= alive
        time.sleep(0.02)


if __name__ == "__main__":
    _watch(sys.argv[1])
