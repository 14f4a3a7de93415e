"""Writes a set of files so that a failure leaves the earlier ones as they were."""

import os
import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from uuid import uuid4

from environment.errors import InputError
from longterm.folder.ownership import MANIFEST, Ownership
from response.external.file_lock import locked


def _named(stem: str, *tables: str) -> frozenset[str]:
    return frozenset({f"{stem}.json", f"{stem}.html", f"{stem}.csv", *(f"{stem}_{table}.csv" for table in tables)})


_SITE_TABLES = (
    "contours",
    "contour_bands",
    "design_points",
    *(f"figure_{name}" for name in ("record", "outside", "hs_quantiles", "period_quantiles", "extreme_hs")),
    "figure_oscillators",
)
_RESPONSE_TABLES = (
    "design_values",
    "methods",
    "exceedance",
    "contributions",
    "runs",
    "study_keys",
    "file_hashes",
    *(f"figure_{name}" for name in ("worst_sea_state", "gumbel_paper", "design_wave")),
)
_SITE_FILES = frozenset({"report.html", *(f"{name}.csv" for name in _SITE_TABLES)})
CONTOUR_FILES = _SITE_FILES | {"contours.json"}
RESULT_FILES = _SITE_FILES | {"results.json", *(f"{name}.csv" for name in _RESPONSE_TABLES)}
FATIGUE_FILES = _named("fatigue", "places", "sea_states", "ranges", "runs", "blocks")
SWEEP_FILES = _named("sweep", "search")
COMPARISON_FILES = _named("comparison", "spectra", "ranges", "planes", "excerpt")
SHAPE_FILES = frozenset({"shape.csv", "shape.png"})
SERIES_FILES = SHAPE_FILES | {"series_*.csv", "envelope.*", "loops.*", "spectra.*"}
EARLIER = "earlier-results"  # the folder in which they wait while a command runs, and stay if it fails


def require_writable(folder: Path) -> None:
    """Fails before the work, not after it. Creates nothing."""
    absolute = folder.absolute()
    existing = next((path for path in (folder, *absolute.parents) if os.path.lexists(path)), None)
    if existing is None:
        raise InputError(f"{folder}: there is no drive or share {absolute.anchor}. Choose another output folder.")
    if not existing.is_dir() or not os.access(existing, os.W_OK):
        cause = "cannot be written to" if existing.is_dir() else "is a file, not a folder"
        raise InputError(f"{existing} {cause}. Choose another output folder.")


def write_all(folder: Path, files: dict[str, bytes]) -> None:
    """Writes results, and adds them to the folder's manifest. No file is replaced that Longterm did not write."""
    with changing(folder):
        ownership = Ownership(folder)
        ownership.require_replaceable([name for name in files if not ownership.is_version_of(name, files)])
        ownership.record(files)
        _write(folder, files | {MANIFEST: ownership.manifest()})


def write_inputs(folder: Path, files: dict[str, bytes]) -> None:
    """Writes files that become the user's, in place of any that the caller has found it may replace."""
    for name in files:
        if (folder / name).is_dir():
            raise InputError(f"{folder / name} is a folder, where a file must go. Move it, or choose another folder.")
    with changing(folder):
        _write(folder, files)


@contextmanager
def changing(folder: Path) -> Iterator[None]:
    """Makes the folder and locks it, or two processes could leave some files of each."""
    require_writable(folder)
    try:
        with locked(folder / "results", waiting=lambda: None):
            yield
    except OSError as error:
        raise InputError(
            f"cannot write to {folder}: {error.strerror or error}. No earlier file is lost. Close any that another "
            "program has open, free some space, or choose another folder."
        ) from None


def move_all(moves: list[tuple[Path, Path]]) -> None:
    """Makes every move, or none."""
    done = []
    try:
        for source, target in moves:
            source.replace(target)
            done.append((source, target))
    except BaseException:
        for source, target in reversed(done):
            target.replace(source)
        raise


def _write(folder: Path, files: dict[str, bytes]) -> None:
    # On Windows, files made in a folder from mkdtemp stay closed to colleagues after they are moved out.
    staging = folder / f".longterm-{uuid4().hex[:8]}"
    staging.mkdir()
    # Old files move aside first, since that is the step that fails when a spreadsheet holds one open.
    aside = [(folder / name, staging / f"{name}.old") for name in files if (folder / name).exists()]
    try:
        for name, content in files.items():
            (staging / name).write_bytes(content)
        move_all([*aside, *((staging / name, folder / name) for name in files)])
    finally:
        if all(place.exists() for place, _ in aside):  # or it holds the only copy of one
            shutil.rmtree(staging, ignore_errors=True)
