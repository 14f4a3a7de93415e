"""All that is known, before any run, to bear on a run's numbers."""

import json
import os
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from importlib.metadata import version
from os.path import isdir, isfile, normcase  # unlike Path's, these never raise on a string that is no path
from pathlib import Path
from typing import Any

import numpy as np

from longterm.execution.store import FILE_NAME
from longterm.execution.tracking.digests import code_digest, digest, file_digest, package_digest
from longterm.execution.tracking.folder_files import files_under
from longterm.execution.tracking.watching import Seen, possible_paths
from longterm.notices import listed
from longterm.study.external.command_keys import CommandKeys
from longterm.study.external.simulator_keys import CodeKeys
from longterm.study.loading import Study
from response.external.command.simulator import CommandSimulator
from response.external.file_histories import CommandSeries
from response.external.function.arguments import Binding
from response.external.function.from_file import FileFunction
from response.external.function.installed import OUR_PACKAGES
from response.external.function.series import FileExtremes, FunctionSeries
from response.external.function.simulator import FunctionSimulator, Maximum

# Any other key counts, so a new structure cannot forget one. A run that passed its timeout is made again anyway.
NO_BEARING = {"units", "keep", "timeout", "depends_on", "armour"}
POOLS = {"multiprocessing", "concurrent", "joblib", "loky", "dask", "ray"}  # their processes start and read unseen
SIMULATOR_CODE = ("response", "environment", "longterm/study")  # all that bears on a built-in structure's maxima
REDUCER = "the curves, the wave or Longterm's version"  # the part that maxima lack, as in release 0.1
CommandSource = CommandSimulator | CommandSeries
FunctionSource = FunctionSimulator | FunctionSeries


@dataclass(frozen=True, kw_only=True)
class Identity:
    folder: Path  # the study's
    parts: dict[str, str | None]  # digests, under the names that a message uses
    # The user's own code can read more than it says. These tell where to look for that.
    declared: list[Path] = field(default_factory=list)  # inputs for certain, and among the parts
    named: list[Path] = field(default_factory=list)  # inputs, unless the runs write them
    skipped: list[Path] = field(default_factory=list)
    function_folder: Path | None = None  # a copy of the code in another folder finds other data beside it
    reads_folder: bool = False
    may_read_folder: bool = False  # as a function does once it starts a program
    variables: dict[str, str] = field(default_factory=dict)  # digests of those in the environment that the code names
    uncertain: str = ""  # why these runs cannot be told from those of other code


def identify(
    study: Study, records: object, source: object, built: Seen, duration: float | None, reducer_key: str
) -> Identity:
    """The identity of one reducer's results from `source`. `built` is what was used to build the structure."""
    folder = study.absolute_folder.resolve()
    parts: dict[str, str | None] = {
        "[environment]": _of_keys(study.environment.model_dump(exclude={"records"}, exclude_defaults=True)),
        "the wave records": None if records is None else _of_records(records),
        "analysis.seed": str(study.analysis.seed),
    }
    if duration and duration != study.environment.state_hours * 3600:
        parts["the length of a run"] = repr(float(duration))
    if reducer_key:  # Longterm's own code makes these results, even from the series of a user's simulator
        assert study.response
        series_keys = study.response.model_dump(include={"units", "armour"})
        parts[REDUCER] = _of_keys([reducer_key, series_keys, code_digest(*OUR_PACKAGES), version("numba")])
    if isinstance(source, CommandSource):
        identity = _of_command(study, source, folder)
    elif isinstance(source, FunctionSource):
        identity = _of_function(study, source.function, folder)
    else:
        identity = _of_built_in(study, built, folder)
    declared = _declared(study, folder)
    parts |= identity.parts | {_name(path, folder): file_digest(path) for path in declared}
    return replace(identity, parts=parts, declared=[*identity.declared, *declared])


def _of_built_in(study: Study, built: Seen, folder: Path) -> Identity:
    try:
        keys = _of_keys(_with_contents(_response(study), folder))
    except TypeError:
        return Identity(folder=folder, parts={}, uncertain="[response] holds an object that no study file can hold")
    libraries = [f"{name} {version(name)}" for name in ("numpy", "scipy", "numba")]
    parts: dict[str, str | None] = {
        "[response]": keys,
        "the structure's files": _of_keys(sorted(reading.digest or "" for reading in built.read.values())),
        "Longterm's simulator": _of_keys([code_digest(*SIMULATOR_CODE), *libraries]),
    }
    return Identity(folder=folder, parts=parts)


def _of_command(study: Study, simulator: CommandSource, folder: Path) -> Identity:
    keys, program = study.response, Path(simulator.command.line.program)
    assert isinstance(keys, CommandKeys)
    words = [word.replace("{study}", str(folder)) for word in keys.command[1:]]
    named = _paths(possible_paths(words), folder)
    # A folder counts only by way of {study}: any other may be the machine's scratch space.
    outside = [path for path in named if path.is_relative_to(folder) and not path.resolve().is_relative_to(folder)]
    named += [file for path in outside if isdir(path) for file, _ in files_under(path)]
    parts = {"[response]": _of_keys(_response(study)), "the program": file_digest(program)}
    return Identity(
        folder=folder,
        parts=parts | _of_place(keys.command, study),
        declared=[program],
        named=named,
        skipped=[(folder / keys.keep).resolve()] if keys.keep else [],
        reads_folder=True,
    )


def _of_function(study: Study, function: Maximum, folder: Path) -> Identity:
    if not isinstance(function, FileFunction):
        uncertain = 'a function object cannot be told from a changed one. Name it by its file, as in "model.py:maximum"'
        return Identity(folder=folder, parts={}, uncertain=uncertain)
    dependencies, borrowed = function.loaded.dependencies, function.loaded.borrowed
    # Of the two keys that name a function, only the one that gives the maxima counts.
    keys = {key: value for key, value in _response(study).items() if key != "series"}
    parts: dict[str, str | None] = {
        "[response]": _of_keys(keys | {"series" if isinstance(function, FileExtremes) else "function": function.name}),
        function.path.name: digest(function.source),
        **{f"the module {name}": file_digest(file) for name, file in dependencies.files().items()},
        # Other packages compute with these two, which are loaded already and so not seen being imported.
        **{f"the package {name}": package_digest(name) for name in {*dependencies.packages, "numpy", "scipy"}},
    }
    if function.loaded.binding != Binding():  # release 0.1 gave all three by position
        parts["the order of the function's arguments"] = digest(repr(function.loaded.binding).encode())
    uncertain = (
        f"{listed(borrowed)} was imported before the study ran, and may differ from its file. Leave that import out"
    )
    named = [path for start in {folder, function.path.parent, Path.cwd()} for path in _paths(dependencies.words, start)]
    return Identity(
        folder=folder,
        parts=parts | _of_place(dependencies.words, study),
        named=[path for path in named if path.suffix or isfile(path)],
        reads_folder=not POOLS.isdisjoint(dependencies.imports),
        may_read_folder=True,
        function_folder=function.path.parent,
        variables={f"${name}": digest(os.fsencode(os.environ[name])) for name in _variables(dependencies.words)},
        uncertain=uncertain if borrowed else "",
    )


def _variables(words: Iterable[str]) -> list[str]:
    """On Windows a variable answers to its name in any case, but is listed in capitals."""
    return [word for word in words if word.isascii() and word in os.environ]


def _of_place(words: Iterable[str], study: Study) -> dict[str, str | None]:
    """Code that spells out the study's folder would go on reading that one from a copy."""
    spellings = {str(study.absolute_folder.resolve()), study.absolute_folder.as_posix()}
    is_tied = any(normcase(spelling) in normcase(word) for word in words for spelling in spellings)
    return {"the study's folder": str(study.absolute_folder.resolve())} if is_tied else {}


def _paths(words: Iterable[str], start: Path) -> list[Path]:
    return [start / word for word in sorted(set(words)) if 0 < len(word) < 250 and word.isprintable()]


def _declared(study: Study, folder: Path) -> list[Path]:
    paths = study.response.dependencies(folder) if isinstance(study.response, CodeKeys) else []
    files = []
    for path in paths:
        files += [file for file, _ in files_under(path)] if path.is_dir() else [path]
    return [file for file in files if FILE_NAME not in file.name]


def _name(path: Path, folder: Path) -> str:
    return (path.relative_to(folder) if path.is_relative_to(folder) else path).as_posix()


def _response(study: Study) -> dict[str, Any]:
    """Without the defaults, so that a release that adds a key keeps the runs of the user's own simulators."""
    assert study.response
    return study.response.model_dump(exclude=NO_BEARING, exclude_defaults=True) | {"kind": study.response.kind.lower()}


def _with_contents(value: Any, folder: Path) -> Any:
    if isinstance(value, dict):
        return {key: _with_contents(item, folder) for key, item in value.items()}
    if isinstance(value, list):
        return [_with_contents(item, folder) for item in value]
    return file_digest(folder / value) if isinstance(value, str) and isfile(folder / value) else value


def _of_keys(keys: object) -> str:
    return digest(json.dumps(keys, sort_keys=True).encode())


def _of_records(source: Any) -> str:
    arrays = {name: digest(part.tobytes()) for name, part in vars(source).items() if isinstance(part, np.ndarray)}
    return _of_keys([source.period_kind, arrays])
