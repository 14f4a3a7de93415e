"""Runs a command in a child process, so that a user's function that ends the process cannot end it in silence."""

import json
import signal
import subprocess
import sys
import tempfile
import time
from os import environ
from pathlib import Path
from types import FrameType

from response.external.function.last_call import cause_of, ended_message, last_call, recorded_in
from response.external.watchdog import stop_programs, watchdog

_CHILD = "import json, sys; sys.path[:] = json.loads(sys.argv.pop(1)); import longterm.cli.supervisor as s; s.child()"
_ONE_PRESS = 1.0  # seconds in which a Ctrl-C that comes both directly and by way of the supervisor counts once


def supervise(arguments: list[str]) -> int:
    """The exit status of `longterm` with these arguments."""
    with tempfile.TemporaryDirectory(prefix="longterm-", ignore_cleanup_errors=True) as name:
        folder = Path(name)
        flags = subprocess._args_from_interpreter_flags()  # type: ignore[attr-defined]
        command = [sys.executable, *flags, "-P", "-c", _CHILD, json.dumps(sys.path), name, *arguments]
        process = subprocess.Popen(command, env=environ | watchdog().mark, close_fds=False)
        if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
            signal.signal(signal.SIGINT, lambda number, frame: _pass_on_interrupt(process))
        exit_code = process.wait()
        stop_programs()
        status = (folder / "status").read_text(encoding="ascii") if (folder / "status").exists() else ""
        if status:
            return int(status)
        if exit_code == -signal.SIGINT:
            return 130
        _report(exit_code, *last_call(folder / "call"))
        return 2


def _pass_on_interrupt(process: subprocess.Popen[bytes]) -> None:
    if sys.platform != "win32":  # where Ctrl-C always reaches every process of the console
        process.send_signal(signal.SIGINT)


def _report(exit_code: int, call: str, was_running: bool) -> None:
    from longterm.output.writers import terminal

    if was_running:
        message = ended_message(call, exit_code)
    else:
        message = f"the process ended with {cause_of(exit_code)}{f', after {call}' * bool(call)}."
    terminal.tell(f"{message} There are no results. Any stored runs are kept.", label="Error: ", style="bold red")


def child() -> None:
    """Runs the command, and leaves its exit status in a file. A process that was cut short leaves none."""
    from longterm.cli.app import main

    folder, status = Path(sys.argv.pop(1)), 1
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        _count_interrupts_once()
    with (folder / "status").open("w", encoding="ascii") as file, recorded_in(folder / "call"):
        try:
            main()
        except SystemExit as stop:
            status = stop.code if isinstance(stop.code, int) else int(stop.code is not None)
            raise
        finally:
            file.write(str(status))


def _count_interrupts_once() -> None:
    last = -_ONE_PRESS

    def interrupt(number: int, frame: FrameType | None) -> None:
        nonlocal last
        if time.monotonic() - last > _ONE_PRESS:
            last = time.monotonic()
            raise KeyboardInterrupt

    signal.signal(signal.SIGINT, interrupt)
