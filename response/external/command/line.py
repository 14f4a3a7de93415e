"""A user's command, made to work from any folder."""

import os
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

from environment.diagnostics import Diagnostic
from environment.errors import InputError
from response.external.placeholders import filled

# Any other file beside the study may be one that the program writes, which each run must do in its own folder.
_SCRIPTS = {".py", ".sh", ".bash", ".m", ".jl", ".r", ".pl", ".rb", ".lua", ".tcl", ".js", ".ps1", ".jar", ".exe"}
_BATCH = {".bat", ".cmd"}
_QUEUES = ("srun", "qsub", "bsub")  # of SLURM, of PBS or Grid Engine, and of LSF
_LAUNCHERS = {*_QUEUES, "sbatch", "salloc", "qrsh", "blaunch", "jsrun", "aprun", "ibrun", "mpirun", "mpiexec"}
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

    def check_program(self) -> Iterator[Diagnostic]:
        """A warning if the program was found only in the working folder, where Windows looks too."""
        name = filled(self.words[0], {"study": str(self.folder)})
        if not _beside_or_on_path(name, self.folder):
            yield Diagnostic(
                "program-in-working-folder",
                f"The program {name!r} is neither beside the study nor on the PATH, so the working folder's "
                f"{self.program} is run. If that is the one meant, give its path in command.",
            )

    def has_launcher(self) -> bool:
        """Whether the command names srun, mpirun or the like, which start a program on another node."""
        names = (Path(part).stem.lower() for word in self.words for part in word.split())
        return not _LAUNCHERS.isdisjoint(names)

    def may_leave_node(self) -> bool:
        """Whether a run may be made on another node. On a cluster, any script may call a launcher."""
        return self.has_launcher() or any(_executable(name, _path_folders()) for name in _QUEUES)

    def _is_script(self, word: str) -> bool:
        """Whether an argument is code beside the study: a script, or the program that a launcher is to start."""
        suffix = Path(word).suffix.lower()
        if not self._is_beside(word):
            return False
        if suffix:
            return suffix in _SCRIPTS | _BATCH
        return self.has_launcher() and os.access(self.folder / word, os.X_OK)

    def _is_beside(self, word: str) -> bool:
        return os.path.isfile(self.folder / word)  # noqa: PTH113  (Path.is_file raises on a long argument)


def _program(name: str, folder: Path) -> str:
    """The program's full path. Links are not followed: a virtual environment's Python is one."""
    beside = folder / name
    if found := _beside_or_on_path(name, folder):
        return str(found)
    if os.name == "nt" and Path(name).name == name and (found := _executable(name, [Path.cwd()])):
        return str(found)
    if os.path.isfile(beside):  # noqa: PTH113
        raise InputError(
            f'{beside} cannot be run by itself. Make it executable, or put its interpreter first, as in ["python", '
            f'"{beside.name}", ...].'
        )
    advice = "Give each argument as an item of its own in the list." if " " in name else "Check the name."
    raise InputError(f"the program {name!r} is neither beside the study nor on the PATH. {advice}")


def _beside_or_on_path(name: str, folder: Path) -> Path | None:
    """The program beside the study, or else on the PATH."""
    is_bare = Path(name).name == name
    return _executable(name, [folder, *_path_folders()] if is_bare else [folder])


def _path_folders() -> list[Path]:
    """The folders on the PATH. On Windows an empty entry is a stray semicolon, and not the working folder."""
    return [Path(entry) for entry in os.get_exec_path() if entry or os.name != "nt"]


def _executable(name: str, folders: Iterable[Path]) -> Path | None:
    """The first program of that name in these folders.

    `shutil.which` will not do: on Windows it looks in the working folder first, whichever folders it is given.
    """
    endings = [""]
    if os.name == "nt":
        known = [ending for ending in (os.environ.get("PATHEXT") or ".COM;.EXE;.BAT;.CMD").split(";") if ending]
        if not name.lower().endswith(tuple(map(str.lower, known))):
            endings = known
    for folder in folders:
        for ending in endings:
            path = folder / (name + ending)
            if os.path.isfile(path) and os.access(path, os.X_OK):  # noqa: PTH113
                return path.absolute()
    return None


def _refuse_shell_signs(arguments: list[str]) -> None:
    """Windows hands a batch file's arguments to its shell, whatever the caller asks."""
    for argument in arguments:
        if sign := _SHELL_SIGNS.search(argument):
            raise InputError(
                f"{argument!r} holds {sign[0]!r}, which Windows would act on when it runs a batch file. "
                "Leave that sign out, or call the program itself."
            )
