"""What an analysis was given: every key of its study, and a hash of each file as it was then."""

import json
import os
import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from longterm.execution.tracking.digests import file_digest
from longterm.execution.tracking.watching import possible_paths
from longterm.study.environment.sources import expand
from longterm.study.external.command_keys import CommandKeys
from longterm.study.external.simulator_keys import CodeKeys
from longterm.study.loading import Study
from longterm.study.reading.table import Table, walk
from longterm.study.structure import Structure
from response.external.command.simulator import CommandSimulator
from response.external.function.from_file import FileFunction
from response.external.function.simulator import FunctionSimulator
from response.external.run_table.table import RunTable

RECORD, STRUCTURE, CODE = "wave record", "structure", "your simulator"
_OF_RECORDS = {"environment.read", "environment.fit", "environment.months", "environment.sector_deg"}
_OF_RUNS = {"analysis.max_runs", "analysis.precision", "analysis.sampling_runs", "analysis.gumbel_method"}


@dataclass(frozen=True)
class Key:
    table: str  # as in response.sections.2, counted from 1
    name: str
    text: str  # as TOML spells it; empty for a key that is not set
    is_given: bool


@dataclass(frozen=True)
class InputFile:
    name: str  # from the study's folder, unless it lies outside
    role: str
    sha256: str
    path: Path


@dataclass(frozen=True, kw_only=True)
class Inputs:
    study: Study
    keys: tuple[Key, ...]
    files: tuple[InputFile, ...]


def inputs_of(study: Study, structure: Structure, file: Path | None) -> Inputs:
    """`file` is the study's own. Take this before the runs, which may last long enough for a file to be edited."""
    start = os.path.normpath(study.absolute_folder)
    files = {}
    for path, role in _files(study, structure, file):
        place = Path(os.path.normpath(path))
        if place not in files and (content := file_digest(path)) and path.is_file():
            name = (place.relative_to(start) if place.is_relative_to(start) else place).as_posix()
            files[place] = InputFile(name, role, content, path)
    tables = {"environment": study.environment, "response": study.response, "analysis": study.analysis}
    idle = _idle_keys(study, structure)
    keys = (key for name, table in tables.items() if table for key in _keys(name, table, idle, is_given=True))
    return Inputs(study=study, keys=tuple(keys), files=tuple(files.values()))


def _files(study: Study, structure: Structure, file: Path | None) -> Iterator[tuple[Path, str]]:
    folder, keys, model = study.absolute_folder, study.response, structure.model
    if file:
        yield file, "study"
    for source in study.environment.records or ():
        if isinstance(source, str | os.PathLike):
            yield from ((path, RECORD) for path in expand(os.fspath(source), folder))
    if isinstance(model, RunTable):
        yield model.path.absolute(), "table of runs"
        yield from ((path.absolute(), "a run's time series") for path in model.files.values())
    elif isinstance(keys, CodeKeys):
        yield from ((path, CODE) for path in _code(keys, model, folder))
    elif keys:
        for _, value in walk(keys.model_dump(exclude={"kind"})):
            if isinstance(value, str):
                yield folder / value, STRUCTURE


def _code(keys: CodeKeys, model: object, folder: Path) -> Iterator[Path]:
    if isinstance(model, FunctionSimulator) and isinstance(model.function, FileFunction):
        yield model.function.path
        yield from model.function.loaded.dependencies.files().values()
    if isinstance(model, CommandSimulator) and isinstance(keys, CommandKeys):
        yield Path(model.command.line.program)
        words = [word.replace("{study}", str(folder)) for word in keys.command[1:]]
        yield from (folder / word for word in sorted(possible_paths(words)) if word)
    for path in keys.dependencies(folder):
        yield from sorted(path.rglob("*")) if path.is_dir() else [path]


def _idle_keys(study: Study, structure: Structure) -> set[str]:
    """Those whose default has no bearing on this study."""
    assert study.response
    idle = {"environment.hs", "environment.period"} if study.environment.records else {*_OF_RECORDS}
    idle |= {"environment.pca", "environment.records", "analysis.return_periods"}
    idle |= {"analysis.q"} if study.analysis.return_periods else set()
    idle |= {"environment.gamma"} if study.environment.spectrum != "jonswap" else set()
    idle |= _OF_RUNS if isinstance(structure.model, dict) else set()
    return idle | (set() if study.response.takes_current else {"environment.current"})


def _keys(place: str, table: Table, idle: set[str], *, is_given: bool) -> Iterator[Key]:
    """A table's own keys come before those of the tables in it."""
    inner: list[Key] = []
    for name, value in table:
        given = is_given and name in table.model_fields_set
        if f"{place}.{name}" in idle and not given:
            continue
        if parts := _tables(f"{place}.{name}", value):
            inner += (key for at, part in parts.items() for key in _keys(at, part, idle, is_given=given))
        else:
            yield Key(place, name, "false" if given and value is None else as_toml(value), given)
    yield from inner


def _tables(place: str, value: object) -> dict[str, Table]:
    if isinstance(value, Table):
        return {place: value}
    items = value.items() if isinstance(value, dict) else enumerate(value, 1) if isinstance(value, list) else ()
    return {f"{place}.{at}": item for at, item in items if isinstance(item, Table)}


def as_toml(value: Any) -> str:
    """With every digit. A function or a DataFrame is only named.

    >>> as_toml([2.5e6, 133.0, 1e-4, True]), as_toml({"top tension": "N"}), as_toml(None)
    ('[2.5e6, 133, 0.0001, true]', '{ "top tension" = "N" }', '')
    """
    if value is None:
        return ""
    if isinstance(value, float):
        power = f"{value:.14e}"
        if abs(value) >= 1e5 and float(power) == value:
            return re.sub(r"\.?0*e\+?0?", "e", power)
        return repr(value).removesuffix(".0")
    if isinstance(value, str | int):
        return json.dumps(value, ensure_ascii=False)
    if isinstance(value, list | tuple):
        return f"[{', '.join(map(as_toml, value))}]"
    if isinstance(value, Mapping):
        pairs = (f"{key if key.isidentifier() else as_toml(key)} = {as_toml(item)}" for key, item in value.items())
        return f"{{ {', '.join(pairs)} }}" if value else "{}"
    return f"<{getattr(value, '__qualname__', type(value).__name__)}>"
