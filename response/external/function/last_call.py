"""Keeps in a file which of the user's code is running, so that another process can name it if this one dies."""

import signal
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

_RUNNING, _RETURNED = "running", "returned"
_files: list[BinaryIO] = []
_calls: list[str] = []


@contextmanager
def recorded_in(path: Path) -> Iterator[None]:
    """Records this process's calls in that file."""
    with path.open("wb", buffering=0) as file:
        _files.append(file)
        try:
            yield
        finally:
            _files.remove(file)


@contextmanager
def running(call: str) -> Iterator[None]:
    _calls.append(call)
    _record(_RUNNING, call)
    try:
        yield
    finally:
        _calls.pop()
        if _calls:
            _record(_RUNNING, _calls[-1])
        else:
            _record(_RETURNED, call)


def _record(state: str, call: str) -> None:
    for file in _files:
        with suppress(OSError):  # a full disk must not cost the run
            file.seek(0)
            file.write(f"{state} {call}\0".encode(errors="replace"))


def last_call(path: Path) -> tuple[str, bool]:
    """The last call that a process recorded, or "", and whether it was still running."""
    record = path.read_text(encoding="utf-8", errors="replace") if path.exists() else ""
    state, _, call = record.partition("\0")[0].partition(" ")
    return call, state == _RUNNING


def ended_message(call: str, exit_code: int) -> str:
    """For a call that ended its process.

    >>> ended_message("maximum(hs=9, tp=12, seed=1)", 0).partition(". ")[0]
    'maximum(hs=9, tp=12, seed=1) ended the process with exit code 0, as exit() or a Fortran STOP does'
    """
    return (
        f"{call} ended the process with {cause_of(exit_code)}. Mend the function so that it returns, or run the solver "
        'as a program of its own, with kind = "command".'
    )


def cause_of(exit_code: int) -> str:
    """A negative code is a signal. One from 0xC0000000 is a crash on Windows."""
    if exit_code >= 0xC0000000:
        return f"a crash (status {exit_code:#X})"
    if exit_code >= 0:
        return f"exit code {exit_code}, as exit() or a Fortran STOP does"
    name = next((each.name for each in signal.Signals if each == -exit_code), f"signal {-exit_code}")
    meaning = "killed, as when memory runs out" if name == "SIGKILL" else signal.strsignal(-exit_code) or "a crash"
    return f"{name} ({meaning.lower()})"
