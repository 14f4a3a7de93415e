"""One run of a user's program: its extremes, or why it failed."""

import threading
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from math import isfinite
from pathlib import Path

from environment.errors import InputError
from response.external.command.folders import Case, RunFolders
from response.external.command.line import CommandLine
from response.external.command.printed import printed_result
from response.external.command.process import Ending, run_program
from response.external.placeholders import filled
from response.external.series import Series
from response.external.series.extremes import Channels, Extremes, length_advice

_TAIL = 400  # characters of standard error in a reason
Take = Callable[[dict[str, Series]], None]  # gets a run's series before its folder is gone


@dataclass(frozen=True, kw_only=True)
class Outcome:
    extremes: Extremes = field(default_factory=lambda: Extremes({}))
    failure: str = ""
    has_started: bool = True


@dataclass(frozen=True, kw_only=True)
class Command:
    line: CommandLine
    duration: float
    """Seconds to simulate, with any transient."""
    timeout: float | None
    printed: Sequence[str] | None
    """The responses to find on standard output. None takes all that are there."""
    series: tuple[str, Channels] | None
    """The file that a run writes in its folder, and what to take from it."""

    def values(self, case: Case) -> dict[str, float | int]:
        return {"hs": case[0], "tp": case[1], "seed": case[2], "duration": self.duration}

    def run(
        self, number: int, case: Case, folders: RunFolders, stop: threading.Event, take: Take | None = None
    ) -> Outcome:
        arguments = self.line.arguments(self.values(case))
        try:
            with folders.fresh(number) as folder:
                ending = run_program(arguments, folder, timeout=self.timeout, stop=stop)
                folders.save_output(folder, ending)
                return self._outcome(case, folder, ending, take)
        except OSError as error:
            return Outcome(failure=f"{arguments[0]} could not start: {error}", has_started=False)

    def _outcome(self, case: Case, folder: Path, ending: Ending, take: Take | None) -> Outcome:
        try:
            return Outcome(extremes=self._extremes(case, folder, ending, take))
        except InputError as error:
            said = " ".join("".join(sign if sign.isprintable() else " " for sign in ending.stderr[-9999:]).split())
            tail = f". Standard error ends: {'...' * (len(said) > _TAIL)}{said[-_TAIL:]}" if said else ""
            return Outcome(failure=str(error).replace(str(folder), ".").rstrip(".") + tail)

    def _extremes(self, case: Case, folder: Path, ending: Ending, take: Take | None) -> Extremes:
        if ending.code is None:
            raise InputError(f"it was stopped at the timeout of {self.timeout or 0:g} s")
        if ending.code:
            raise InputError(f"it ended with {'exit code' if ending.code > 0 else 'signal'} {abs(ending.code)}")
        printed = {} if self.printed is not None and not self.printed else printed_result(ending.stdout, self.printed)
        for name, value in printed.items():
            if not isfinite(value):
                raise InputError(f"it gave {name} as {value}")
        if not self.series:
            return Extremes(printed)
        name, channels = filled(self.series[0], self.values(case)), self.series[1]
        found = channels.extremes(series := channels.read(folder / name))
        if fault := channels.length_fault(found.seconds):
            raise InputError(f"{name} {fault}. {length_advice(found.seconds)}")
        if take:
            take(series)
        return Extremes(found.values | printed, found.units)
