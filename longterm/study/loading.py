"""Reads a study."""

import os
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np
from pydantic import field_validator

from environment.diagnostics import Diagnostic
from environment.errors import InputError, Outage
from longterm.study.analysis.keys import AnalysisKeys
from longterm.study.environment.keys import EnvironmentKeys
from longterm.study.external.run_table_keys import ExternalKeys
from longterm.study.fatigue.keys import FatigueKeys
from longterm.study.reading.key_checks import check_conflicts, check_ranges
from longterm.study.reading.table import Table, Whole, suggestion
from longterm.study.reading.toml_file import read_toml
from longterm.study.reading.validation import validated
from longterm.study.registry import KINDS
from longterm.study.structure import Context, ResponseKeys, Structure
from reliability.settings import Settings

STUDY_FORMAT = 1
MOST_JOBS = 1024
MOST_CAUSES = 2
StudySource = str | os.PathLike[str] | Mapping[str, Any]


class StudyKeys(Table):
    format: Whole = STUDY_FORMAT
    title: str = ""
    environment: EnvironmentKeys = EnvironmentKeys()
    response: dict[str, Any] | None = None
    analysis: AnalysisKeys = AnalysisKeys()
    fatigue: FatigueKeys | None = None

    @field_validator("format")
    @classmethod
    def _check(cls, number: int) -> int:
        if number != STUDY_FORMAT:
            raise ValueError(f"this Longterm reads format {STUDY_FORMAT}, not {number}. Upgrade Longterm.")
        return number


@dataclass(frozen=True, kw_only=True)
class Study:
    name: str  # for messages
    folder: Path
    absolute_folder: Path  # as at loading, since a user's function may change the working folder
    title: str
    environment: EnvironmentKeys
    response: ResponseKeys | None
    analysis: AnalysisKeys
    fatigue: FatigueKeys | None = None

    @property
    def kind(self) -> str:
        return self.response.kind.lower() if self.response else ""

    @contextmanager
    def blame(self, key: str) -> Iterator[None]:
        """Puts the file and the key before the message of any bad input, and any implausible key after it."""
        try:
            yield
        except Outage:
            raise
        except InputError as error:
            causes = self.check_ranges()[:MOST_CAUSES] if key in ("response", "fatigue") else []
            notes = "".join(f"\nA likely cause: {cause}" for cause in causes if cause not in str(error))
            raise type(error)(f"{self.name}: {key}: {error}{notes}") from error.__cause__

    def check_ranges(self) -> list[Diagnostic]:
        """Warnings of the keys of [response] and [fatigue] that are outside their plausible ranges."""
        depth = self.environment.depth
        return [line for name, table in self._tables.items() for line in check_ranges(table, name, depth=depth)]

    def check_conflicts(self) -> Iterator[Diagnostic]:
        """Warnings of keys that are ignored, or that contradict each other."""
        for name, table in self._tables.items():
            yield from check_conflicts(table, name)
        if self.response:
            yield from self.response.check_current(self.environment)
        if self.fatigue and self.fatigue.given("runs") and isinstance(self.response, ExternalKeys):
            yield Diagnostic(
                "keys-conflict", "fatigue.runs: ignored, as the runs are those of response.runs. Remove it."
            )

    @property
    def _tables(self) -> dict[str, Table]:
        tables = {"response": self.response, "fatigue": self.fatigue}
        return {name: table for name, table in tables.items() if table}

    def settings(self, structure: Structure) -> Settings:
        return replace(self.analysis.build(), state_hours=self.environment.state_hours, run_hours=structure.run_hours)

    def structure(self, *, jobs: int | None = None, duration: float | None = None) -> Structure:
        if jobs is not None and not 1 <= jobs <= MOST_JOBS:
            raise InputError(f"jobs must be from 1 to {MOST_JOBS}, got {jobs}.")
        seconds = duration or self.environment.state_hours * 3600
        with self.blame("response"):
            if self.response is None:
                raise InputError('this table is missing. Add [response], with a kind such as "crest".')
            context = Context(environment=self.environment, folder=self.folder, duration=seconds, jobs=jobs)
            structure = self.response.build(context)
            warnings = (*structure.warnings, *structure.validity.check_model())
        return replace(structure, warnings=(*self.check_ranges(), *self.check_conflicts(), *warnings))


def load_study(source: StudySource | Study) -> Study:
    """From a TOML file, or from a mapping of the same keys, whose paths start at the working folder."""
    return source if isinstance(source, Study) else check_study(*read_study(source))


def read_study(source: StudySource) -> tuple[dict[str, Any], str, Path]:
    """The keys as written, the study's name for messages, and the folder at which its paths start."""
    if isinstance(source, Mapping):
        return as_toml_types(source), "study", Path()
    return read_toml(Path(source)), str(source), Path(source).parent


def check_study(data: dict[str, Any], name: str, folder: Path) -> Study:
    top = validated(StudyKeys, data, name)
    response = None if top.response is None else validated(_kind(top.response, name), top.response, name, "response")
    return Study(
        name=name,
        folder=folder,
        absolute_folder=folder.absolute(),
        title=top.title,
        environment=top.environment,
        response=response,
        analysis=top.analysis,
        fatigue=top.fatigue,
    )


def as_toml_types(value: Any) -> Any:
    """Python's other spellings of TOML's types."""
    if isinstance(value, Mapping):
        return {key: as_toml_types(item) for key, item in value.items()}
    if isinstance(value, np.ndarray | np.generic):
        return value.tolist()
    if isinstance(value, list | tuple):
        return [as_toml_types(item) for item in value]
    return os.fspath(value) if isinstance(value, os.PathLike) else value


def _kind(table: dict[str, Any], name: str) -> type[ResponseKeys]:
    kind = str(table.get("kind", "")).lower()
    if kind not in KINDS:
        cause = f"unknown kind '{kind}'" if "kind" in table else "this key is missing"
        raise InputError(f"{name}: response.kind: {cause}. {suggestion(kind, KINDS)}")
    return KINDS[kind]
