"""The child process in which a worker calls a user's function, one call at a time.

A function may seed the global generator of `random` or numpy. A worker's other threads draw from those too, and each
such draw would be missing from the function's sequence. The child has no other threads.
"""

import os
import pickle
import subprocess
import sys
import threading
from contextlib import suppress
from functools import cache
from typing import Any

from longterm.execution.cluster.task import portable
from response.external.watchdog import watchdog

ATTEMPTS = 3  # a child may be killed for another's use of memory
_ONE_AT_A_TIME = threading.Lock()


def carry_out_in_child(code: str, work: bytes) -> tuple[str, Any]:
    """The reply of the child, or "ended" and its exit code if the work ends it every time."""
    with _ONE_AT_A_TIME:
        for _ in range(ATTEMPTS):
            child = _child()
            assert child.stdin and child.stdout
            with suppress(OSError, EOFError, pickle.UnpicklingError):
                pickle.dump((code, work), child.stdin)
                child.stdin.flush()
                return tuple(pickle.load(child.stdout))
            _child.cache_clear()
            child.communicate()
        return "ended", child.returncode


@cache
def _child() -> subprocess.Popen[bytes]:
    """It imports as this worker does, and the watchdog ends it with the worker."""
    environment = os.environ | watchdog().mark
    program = f"import sys; sys.path[:] = sys.argv[1:]; from {__name__} import serve; serve()"
    arguments = [sys.executable, "-P", "-c", program]
    child = subprocess.Popen([*arguments, *sys.path], stdin=subprocess.PIPE, stdout=subprocess.PIPE, env=environment)
    watchdog().adopt(child.pid)
    return child


def serve() -> None:
    """Answers the worker until it is gone. The function gets no input, and what it prints goes to the worker's log."""
    requests, replies = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)
    if hasattr(os, "register_at_fork"):  # a fork that outlived a crash would hold the pipe open, and the worker wait
        pipe = replies.fileno()
        os.register_at_fork(after_in_child=lambda: os.dup2(2, pipe))
    with suppress(EOFError, OSError, KeyboardInterrupt):
        while True:
            code, work = pickle.load(requests)
            pickle.dump(portable()(code, work, False), replies)
            replies.flush()
            sys.stdout.flush()
