"""A user's command, made to work from any folder."""

import os
import re
import shutil
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

from environment.errors import InputError
from response.external.placeholders import filled

# Any other file beside the study may be one that the program writes, which each run must do in its own folder.
_SCRIPTS = {".py", ".sh", ".bash", ".m", ".jl", ".r", ".pl", ".rb", ".lua", ".tcl", ".js", ".ps1", ".jar", ".exe"}
_BATCH = {".bat", ".cmd"}
_SHELL_SIGNS = re.compile(r'[&|<>^%!"\r\n]')


@dataclass(frozen=True)
class CommandLine:
    words: Sequence[str]
    program: str
    folder: Path
    """The study's."""

    @classmethod
    def find(cls, words: Sequence[str], folder: Path) -> "CommandLine":
        folder = folder.absolute()
        return cls(words, _program(filled(words[0], {"study": str(folder)}), folder), folder)

    def arguments(self, values: Mapping[str, float | int]) -> list[str]:
        words = [filled(word, {**values, "study": str(self.folder)}) for word in self.words[1:]]
        arguments = [self.program, *(str(self.folder / word) if self._is_script(word) else word for word in words)]
        if Path(self.program).suffix.lower() in _BATCH:
            _refuse_shell_signs(arguments)
        return arguments

    def hint(self) -> str:
        """For a command that keeps failing."""
        inputs = [word for word in self.words[1:] if self._is_beside(word) and not self._is_script(word)]
        if not inputs or Path(inputs[0]).is_absolute():
            return ""
        return f' Each run starts in an empty folder: if {inputs[0]} is an input, write "{{study}}/{inputs[0]}".'

    def _is_script(self, word: str) -> bool:
        return Path(word).suffix.lower() in _SCRIPTS | _BATCH and self._is_beside(word)

    def _is_beside(self, word: str) -> bool:
        return os.path.isfile(self.folder / word)  # noqa: PTH113  (Path.is_file raises on a long argument)


def _program(name: str, folder: Path) -> str:
    """Links are not followed: a virtual environment's Python is one."""
    beside = folder / name
    found = shutil.which(beside.name, path=str(beside.parent)) if os.name == "nt" else shutil.which(beside)
    if found := found or (shutil.which(name) if Path(name).name == name else None):
        return str(Path(found).absolute())
    if os.path.isfile(beside):  # noqa: PTH113
        raise InputError(
            f'{beside} cannot be run by itself. Make it executable, or put its interpreter first, as in ["python", '
            f'"{beside.name}", ...].'
        )
    advice = "Give each argument as an item of its own in the list." if " " in name else "Check the name."
    raise InputError(f"the program {name!r} is neither beside the study nor on the PATH. {advice}")


def _refuse_shell_signs(arguments: list[str]) -> None:
    """Windows hands a batch file's arguments to its shell, whatever the caller asks."""
    for argument in arguments:
        if sign := _SHELL_SIGNS.search(argument):
            raise InputError(
                f"{argument!r} holds {sign[0]!r}, which Windows would act on when it runs a batch file. "
                "Leave that sign out, or call the program itself."
            )
