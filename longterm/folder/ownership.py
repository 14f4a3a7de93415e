"""Tells the files that Longterm wrote in a folder from all others."""

import json
import re
from hashlib import sha256
from pathlib import Path
from typing import Any

from environment.errors import InputError

MANIFEST = ".longterm-files.json"
MANIFEST_FORMAT = 1
DOCUMENT_FORMATS = {"results.json": 1, "contours.json": 1, "fatigue.json": 1, "sweep.json": 1, "comparison.json": 1}

# Release 0.1 wrote no manifest. By name: how each of its tables begins, and the documents that it was written with.
_TABLES_OF_0_1 = {
    r"runs": (rb"purpose,hs,tp,seed,", "results"),
    r"design_values|methods|figure_(design_wave|gumbel_paper|worst_sea_state)": (rb"response,unit,q,", "results"),
    r"exceedance|contributions": (rb"response,(unit,value,q\s|q,hs_low,)", "results"),
    r"study_keys|file_hashes": (rb"key,value,source\s|file,role,sha256\s", "results"),
    r"contours|contour_bands|design_points": (rb"q,return_period,hs,", "results contours"),
    r"figure_\w+": (rb".*,part\s", "results contours"),
    r"fatigue\w*": (rb"response,|hs,tp,seed,seconds,weight", "fatigue"),
    r"sweep\w*": (rb".*response,unit,(statistic|value),", "sweep"),
    r"comparison\w*": (rb"series,", "comparison"),
}
_SAME_MOMENT = 5.0  # seconds between files that were written or copied together


class Ownership:
    """The manifest of a folder: the digest of each file as Longterm wrote it."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        manifest = _json_object(folder / MANIFEST)
        _require_known_format(folder / MANIFEST, manifest, MANIFEST_FORMAT)
        files = manifest.get("files")
        self.digests: dict[str, str] = files if isinstance(files, dict) else {}

    def is_ours(self, name: str) -> bool:
        """Whether Longterm wrote this file, and nobody has changed it since."""
        path = self.folder / name
        try:
            if name in self.digests:
                return digest(path.read_bytes()) == self.digests[name]
            return _is_of_release_0_1(path)
        except OSError:
            return False

    def require_replaceable(self, names: list[str]) -> None:
        """Refuses if any of these names is taken by a file that Longterm may not replace."""
        present = [name for name in names if (self.folder / name).exists()]
        for name in DOCUMENT_FORMATS.keys() & present:
            _require_known_format(self.folder / name, _json_object(self.folder / name), DOCUMENT_FORMATS[name])
        others = [name for name in present if not self.is_ours(name)]
        if not others:
            return
        path = self.folder / others[0]
        if path.is_dir():
            raise InputError(f"{path} is a folder, where a file must go. Move it, or choose another folder.")
        is_listed = others[0] in self.digests
        cause = "has changed since Longterm wrote it" if is_listed else "is not known as a file that Longterm wrote"
        more = f" So would {', '.join(others[1:6])}{' and more' * (len(others) > 6)}." * (len(others) > 1)
        raise InputError(f"{path} {cause}, and would be replaced by a result.{more} Move it, or choose another folder.")

    def is_version_of(self, name: str, files: dict[str, bytes]) -> bool:
        """Whether a file is what is about to be written, or is an unlisted one with the same name and columns.

        Release 0.1 wrote series, envelopes, spectra and shapes with no document, so nothing else tells them.
        """
        path, table = self.folder / name, (self.folder / name).with_suffix(".csv")
        if path.is_file() and path.stat().st_size == len(files[name]) and path.read_bytes() == files[name]:
            return True
        if name in self.digests or table.name not in files or not DOCUMENT_FORMATS.keys().isdisjoint(files):
            return False
        header = files[table.name].partition(b"\n")[0]
        return _was_written_with(path, table) and _first_line(table).rstrip() == header

    def record(self, files: dict[str, bytes]) -> None:
        self.digests |= {name: digest(content) for name, content in files.items()}

    def forget(self, names: list[str]) -> None:
        for name in names:
            self.digests.pop(name, None)
        self.save()

    def manifest(self) -> bytes:
        document = {"format": MANIFEST_FORMAT, "files": self.digests}
        return json.dumps(document, indent=1, sort_keys=True).encode() + b"\n"

    def save(self) -> None:
        path = self.folder / MANIFEST
        if self.digests:
            path.write_bytes(self.manifest())
        else:
            path.unlink(missing_ok=True)


def digest(content: bytes) -> str:
    """SHA-256, whatever line ends git has given the file."""
    return sha256(content.replace(b"\r\n", b"\n")).hexdigest()


def _first_line(path: Path) -> bytes:
    with path.open("rb") as stream:
        return stream.readline(1_000_000)


def _json_object(path: Path) -> dict[str, Any]:
    """Empty where the file is missing or holds anything else."""
    try:
        document = json.loads(path.read_bytes())
    except (OSError, ValueError, RecursionError):
        return {}
    return document if isinstance(document, dict) else {}


def _require_known_format(path: Path, document: dict[str, Any], known: int) -> None:
    stored = document.get("format")
    if isinstance(stored, int) and stored > known:
        raise InputError(
            f"{path} is of format {stored}, and this Longterm knows up to {known}, so it will not replace it. Upgrade "
            "Longterm, or choose another folder."
        )


def _is_of_release_0_1(path: Path) -> bool:
    """This also serves a folder that was copied without its hidden files."""
    if path.suffix == ".json":
        document = _json_object(path)
        return document.get("format") == 1 and document.keys() >= {"version", "warnings"}
    if path.suffix == ".html":
        return bool(re.search(rb'<p class="note">[^<]*Longterm \d', path.read_bytes()))
    for name, (header, stems) in _TABLES_OF_0_1.items():
        if path.suffix == ".csv" and re.fullmatch(name, path.stem):
            has_header = bool(re.match(header, _first_line(path)))
            documents = [path.with_name(f"{stem}.json") for stem in stems.split()]
            return has_header and any(_was_written_with(path, document) for document in documents)
    return False


def _was_written_with(path: Path, other: Path) -> bool:
    """A later file has been edited. An earlier table of runs is the user's, which Longterm read and left."""
    if not (path.is_file() and other.is_file()):
        return False
    delay = path.stat().st_mtime - other.stat().st_mtime
    return (abs(delay) if path.name == "runs.csv" else delay) < _SAME_MOMENT
