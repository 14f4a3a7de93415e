"""What `longterm.run` returns."""

import json
import os
from collections.abc import Iterable
from hashlib import sha256
from pathlib import Path
from typing import TYPE_CHECKING, Any

from environment.errors import InputError
from longterm.analyses.long_term.inputs import RECORD, STRUCTURE
from longterm.analyses.long_term.result import LongTermResult
from longterm.analyses.long_term.view.tables import csv_files, design_values
from longterm.folder.writing import RESULT_FILES, write_all

if TYPE_CHECKING:
    import pandas as pd


class Results:
    """A finished analysis."""

    def __init__(self, findings: LongTermResult) -> None:
        self._findings = findings

    @property
    def warnings(self) -> list[str]:
        return list(self._findings.warnings)

    def to_dict(self) -> dict[str, Any]:
        """What `results.json` holds."""
        return self._findings.document()

    def table(self) -> "pd.DataFrame":
        """A row for each response and level, as in `design_values.csv`."""
        import pandas as pd

        return pd.DataFrame(design_values(self.to_dict()))

    def write(self, folder: str | os.PathLike[str]) -> Path:
        """Writes `results.json`, the CSV tables and `report.html`, all or none. Returns the report's path."""
        from longterm.analyses.long_term.view.figure_files import response_files, site_files
        from longterm.analyses.long_term.view.page import render

        findings, document = self._findings, self.to_dict()
        for each in findings.inputs.files:
            if each.role in (RECORD, STRUCTURE) and _among(each.path, Path(folder), RESULT_FILES):
                raise InputError(f"{each.path} is an input, and a result would replace it. Choose another folder.")
        text = json.dumps(document, indent=1, allow_nan=False) + "\n"
        files = csv_files(findings, document) | site_files([findings.site]) | response_files(findings, document)
        files |= {"report.html": render(findings, document, sha256(text.encode()).hexdigest()), "results.json": text}
        table = self._findings.table
        if table:  # the user's own runs stay as they are, and need no copy beside them
            same = _among(table, Path(folder), files)
            if same not in ([], ["runs.csv"]):
                raise InputError(f"{table} is the table of runs, and a result would replace it. Choose another folder.")
            files = {name: content for name, content in files.items() if name not in same}
        write_all(Path(folder), {name: content.encode(errors="backslashreplace") for name, content in files.items()})
        return Path(folder) / "report.html"

    def __repr__(self) -> str:
        from longterm.output.wording import headlines

        return "\n".join([*headlines(self.to_dict()), *(f"Warning: {warning}" for warning in self.warnings)])


def _among(file: Path, folder: Path, names: Iterable[str]) -> list[str]:
    """The names in the folder that stand for this file."""
    return [name for name in names if file.exists() and (folder / name).exists() and file.samefile(folder / name)]
