"""From a study's [environment] to its wave climate."""

import glob
import os
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from environment import records
from environment.climate import Climate
from environment.contours import Contour, iform
from environment.errors import InputError
from environment.fitting import RESAMPLES, fit_joint
from environment.joint import JointModel
from environment.levels import Level
from environment.records import Record
from longterm import documents
from longterm.study.environment_keys import EnvironmentKeys
from longterm.study.loading import Study, StudySource, load_study

HIGHEST_HS = 60.0
MEDIAN_PERIODS = (0.5, 100.0)
PathLike = str | os.PathLike[str]


@dataclass(frozen=True, kw_only=True)
class Site:
    climate: Climate
    state_hours: float
    record: Record | None
    contours: tuple[Contour, ...]
    warnings: tuple[str, ...]

    def describe(self) -> dict[str, Any]:
        return {
            "state_hours": self.state_hours,
            "states_per_year": self.climate.states_per_year,
            **documents.joint_model(self.climate.joint),
            "records": documents.record(self.record) if self.record else None,
        }


def read_records(files: PathLike | Sequence[PathLike]) -> Record:
    """Reads wave records from a path, a glob or a list of them."""
    return _read([files] if isinstance(files, str | os.PathLike) else files, Path())


def contours(study: StudySource, *, return_periods: Sequence[float] = ()) -> dict[str, Any]:
    """The IFORM contours of a study's environment, at its own levels unless return periods are given."""
    loaded = load_study(study)
    levels = [Level.from_return_period(years) for years in return_periods] or loaded.analysis.build().levels
    return _contour_document(build_site(loaded, levels, resamples=0))


def record_contours(
    files: Sequence[PathLike], *, return_periods: Sequence[float], state_hours: float | None, fit: str
) -> dict[str, Any]:
    """As `contours`, with no study. A sea state lasts one step of the record, if that is a usual length for one."""
    levels, record = [Level.from_return_period(years) for years in return_periods], read_records(files)
    if state_hours is None:
        state_hours = record.step_hours if record.step_hours and 0.5 <= record.step_hours <= 6 else 3.0
    study = load_study({"environment": {"records": list(files), "state_hours": state_hours, "fit": {"hs": fit}}})
    return _contour_document(_site(study.environment, record, levels, resamples=0, seed=0))


def build_site(study: Study, levels: Sequence[Level], *, resamples: int = RESAMPLES) -> Site:
    keys = study.environment
    with study.blame("analysis"):
        for level in levels:
            level.per_state(keys.yearly_states)
    with study.blame("environment.records" if keys.records else "environment"):
        record = _read(keys.records, study.folder) if keys.records else None
        return _site(keys, record, levels, resamples=resamples, seed=study.analysis.seed)


def _read(patterns: Sequence[PathLike], folder: Path) -> Record:
    """Globs are expanded here, as Windows shells do not. A file that two patterns match is read once."""
    paths: list[Path] = []
    for pattern in (os.fspath(path) for path in patterns):
        literal = (folder / pattern).exists() or not any(mark in pattern for mark in "*?[")
        matches = [pattern] if literal else sorted(glob.glob(pattern, root_dir=folder, recursive=True))  # noqa: PTH207
        if not matches:
            raise InputError(f"no file matches {folder / pattern}. Check the folder and the pattern.")
        paths += [folder / match for match in matches]
    return records.read_records(list(dict.fromkeys(paths)))


def _site(keys: EnvironmentKeys, record: Record | None, levels: Sequence[Level], *, resamples: int, seed: int) -> Site:
    if record:
        fit = fit_joint(record, family=keys.fit.hs, state_hours=keys.state_hours, resamples=resamples, seed=seed)
        joint, refits, warnings = fit.model, fit.resamples, (*record.warnings, *fit.warnings)
    elif keys.hs and keys.period:
        joint, refits, warnings = JointModel(hs=keys.hs.build(), period=keys.period.build()), (), ()
    else:
        raise InputError("there is no wave climate. Give records, or both [environment.hs] and [environment.period].")
    climate = Climate(joint=joint, spectrum=keys.build_spectrum(), states_per_year=keys.yearly_states, resamples=refits)
    lines = tuple(iform(climate, level) for level in levels)
    for line in lines:
        _require_plausible(line, fitted=record is not None)
    warnings = (*warnings, *_doubts(keys, joint, record))
    if record and record.step_hours:
        warnings = (*warnings, *_doubts_of_levels(record, fit.years, lines))
    return Site(climate=climate, state_hours=keys.state_hours, record=record, contours=lines, warnings=warnings)


def _require_plausible(contour: Contour, *, fitted: bool) -> None:
    hs, period = contour.hs[0], contour.period[0]
    if not (0.01 < hs < HIGHEST_HS and MEDIAN_PERIODS[0] < period < MEDIAN_PERIODS[1] and np.ptp(contour.hs) > 0):
        fix = "Check the record's units and largest values" if fitted else "Check its parameters and their order"
        raise InputError(
            f"the joint model gives Hs {hs:.3g} m with a period of {period:.3g} s at a return period of "
            f"{contour.level.return_period:.4g} years, which no sea has. {fix}, or ask for a shorter return period."
        )


def _doubts(keys: EnvironmentKeys, joint: JointModel, record: Record | None) -> Iterator[str]:
    if joint.period.kind != "tp" and keys.spectrum == "torsethaugen":
        yield (
            f"the joint model holds {joint.period.kind.capitalize()}, which does not fix Tp in a two-peaked "
            'spectrum. The relation of JONSWAP stands in. Use Tp, or spectrum = "jonswap".'
        )
    if record and record.step_hours and record.step_hours < 0.9 * keys.state_hours:
        yield (
            f"the record has a step of {record.step_hours:g} h, and its values are taken as sea states of "
            f"{keys.state_hours:g} h without averaging. Set environment.state_hours if you meant another duration."
        )


def _doubts_of_levels(record: Record, years: float, lines: Sequence[Contour]) -> Iterator[str]:
    for line in lines:
        if line.level.return_period > 2 * years and line.hs[0] < record.hs.max():
            yield (
                f"the record reached Hs {record.hs.max():.1f} m in {years:.0f} years, above the fitted "
                f"{line.hs[0]:.1f} m at q = {line.level.q:.3g}. Either that storm was a rare one, or the fit is too "
                "low: look at the plot of Hs."
            )


def _contour_document(site: Site) -> dict[str, Any]:
    return {
        "contours": [documents.contour(contour) for contour in site.contours],
        "period_kind": site.climate.joint.period.kind,
        "environment": site.describe(),
        "warnings": list(site.warnings),
    }
