"""The [response] table of a user's program."""

from collections.abc import Iterator
from pathlib import PureWindowsPath
from typing import Any

from pydantic import Field, field_validator

from environment.diagnostics import Diagnostic
from environment.errors import InputError
from longterm.study.external.output_keys import OutputKeys
from longterm.study.external.simulator_keys import CodeKeys
from longterm.study.reading.table import Positive
from longterm.study.structure import Context, Structure
from response.external.command.folders import RunFolders, can_hold_runs
from response.external.command.line import CommandLine
from response.external.command.run import Command
from response.external.command.simulator import CommandSimulator
from response.external.file_histories import CommandSeries
from response.external.placeholders import filled, placeholders

_OF_A_RUN = ("hs", "tp", "seed", "duration")
_EXAMPLE = '["solver", "--hs", "{hs}", "--tp", "{tp}", "--seed", "{seed}"]'


class CommandKeys(OutputKeys, CodeKeys):
    command: list[str]
    timeout: Positive | None = None
    keep: str | None = Field(default=None, min_length=1)

    @field_validator("command", mode="before")
    @classmethod
    def _check_list(cls, command: Any) -> Any:
        if not isinstance(command, list) or not all(isinstance(word, str) and "\0" not in word for word in command):
            raise ValueError(f"write a list with each argument in quotes, as in {_EXAMPLE}. No shell is used.")
        return command

    def require_consistent(self) -> None:
        super().require_consistent()
        used = self._placeholders()
        for name in sorted(used):
            if name.lower() != name and name.lower() in (*_OF_A_RUN, "study"):
                raise ValueError(f"command holds {{{name}}}. Write {{{name.lower()}}}.")
        if not used >= {"hs", "tp"}:
            raise ValueError(f"command must pass on {{hs}} and {{tp}}, as in {_EXAMPLE}.")
        self.require_placeholders(*_OF_A_RUN)
        if self.channels and not self.series:
            raise ValueError('channels needs the file that each run writes, as in series = "out.csv". Add it.')
        path = PureWindowsPath(self.series or "")  # which knows both kinds of slash
        if path.anchor or ".." in path.parts:
            raise ValueError('series must lie in the run\'s own folder, as in "out.csv", or runs would share it.')

    def _placeholders(self) -> set[str]:
        return {name for word in self.command[1:] for name in placeholders(word)}

    def build(self, context: Context) -> Structure:
        self.require_dependencies(context)
        units = dict(self.units)
        command = self._command(context)
        simulator = CommandSimulator(
            command=command,
            folders=self._folders(command.line),
            jobs=context.jobs or 1,  # unasked, one at a time: the program may need a licence, or every core
            units=units,
            check_names=self.require_responses,
        )
        series = CommandSeries(
            command=simulator.command, folders=simulator.folders, jobs=simulator.jobs, units=dict(self.units)
        )
        warnings = (*command.line.check_program(), *self._check_folders(command.line), *self.check_transient())
        return Structure(
            model=simulator,
            series=series if self.series else None,
            failures=lambda: simulator.failures() | series.failures,
            conventions=self.series_conventions(),
            warnings=(*warnings, *self._check_seed()),
            **self.shared(units=units),
        )

    def _folders(self, line: CommandLine) -> RunFolders:
        if self.keep:
            return RunFolders(line.folder / self.keep)
        is_shared = line.may_leave_node() and can_hold_runs(line.folder)
        return RunFolders(None, shared=line.folder if is_shared else None)

    def _check_folders(self, line: CommandLine) -> Iterator[Diagnostic]:
        if not self.keep and line.has_launcher() and not can_hold_runs(line.folder):
            yield Diagnostic(
                "run-folder-not-shared",
                "The study's folder cannot be written to, so each run starts in this machine's temporary folder, which "
                "another node cannot see. Set keep to a folder that the nodes share.",
            )

    def _check_seed(self) -> Iterator[Diagnostic]:
        if "seed" not in self._placeholders():
            yield Diagnostic(
                "command-without-seed",
                "The command has no {seed}, so its runs are either all alike in a sea state or cannot be repeated.",
            )

    def _command(self, context: Context) -> Command:
        seconds = self.run_seconds(context)
        if self.asks_other_duration(context):
            if "duration" not in self._placeholders():
                raise InputError("the command does not take {duration}. Add it there, or leave the duration out.")
            seconds = context.duration
        names = self.names()
        command = Command(
            line=CommandLine.find(self.command, context.folder),
            duration=round(float(seconds + (self.transient or 0)), 6),
            timeout=self.timeout,
            printed=names and [name for name in names if name not in self.channels],
            series=(self.series, self.build_channels(seconds)) if self.series else None,
        )
        # A fault in the placeholders shows now, and not after the first run.
        trial = command.values((1.0, 10.0, 1))
        command.line.arguments(trial)
        filled(self.series or "", trial)
        return command
