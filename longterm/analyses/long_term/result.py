"""The result of a long-term analysis: as data, as `longterm.run` returns it, and as any release stored it."""

import json
import os
from dataclasses import asdict, dataclass, replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

from environment.diagnostics import Diagnostic, as_keys
from environment.errors import InputError
from environment.io.tables.text import MEGABYTE, read_text
from longterm import __version__
from longterm.analyses.long_term.inputs import RECORD, STRUCTURE, Inputs
from longterm.analyses.site import documents as site_documents
from longterm.analyses.site.analysis import Site
from longterm.execution.lost_runs import LostRun
from longterm.folder.ownership import DOCUMENT_FORMATS
from longterm.output import documents
from reliability.experiments.runs import Runs
from reliability.results import ResponseResult
from reliability.settings import Settings

if TYPE_CHECKING:
    import pandas as pd

RESULTS_FORMAT = DOCUMENT_FORMATS["results.json"]
# Keys that format 1 gained after its first release.
_OF_A_RESPONSE = {"extreme": "maximum"}
_OF_A_LEVEL: dict[str, Any] = {"corrections": {}, "uncertainty": None, "design_storm": None, "design_wave": None}


@dataclass(frozen=True, kw_only=True)
class LongTermResult:
    inputs: Inputs
    settings: Settings
    site: Site
    responses: dict[str, ResponseResult]
    units: dict[str, str]
    minima: frozenset[str]
    conventions: dict[str, str]
    checks: dict[str, float]
    runs: Runs
    lost: tuple[LostRun, ...]
    table: Path | None  # the user's own table of runs, which no output may replace
    warnings: tuple[Diagnostic, ...]

    def sign(self, name: str) -> float:
        return -1.0 if name in self.minima else 1.0

    def document(self) -> dict[str, Any]:
        """What `results.json` holds: nothing in it depends on the clock, the jobs or the output folder."""
        return {
            "format": RESULTS_FORMAT,
            "version": __version__,
            "title": self.inputs.study.title,
            "runs": self.runs.finished,
            "run_hours": self.settings.run_hours or self.settings.state_hours,
            "failed_runs": [asdict(run) for run in self.lost if run.reason],
            "missing_runs": [asdict(run) for run in self.lost if not run.reason],
            **as_keys(self.warnings),
            "averaging": self.settings.averaging,
            "contour_method": self.settings.contour,
            "confidence": self.settings.confidence,
            "seed": self.settings.seed,
            "conventions": dict(self.conventions),
            "checks": dict(self.checks),
            "environment": site_documents.environment(self.site),
            "responses": {
                name: documents.response(result, self.units[name], self.sign(name), self.settings)
                for name, result in self.responses.items()
            },
        }


class Results:
    """A finished long-term analysis, as `longterm.run` returns it. Printed, it gives the design values.

    Attributes
    ----------
    warnings : list of str
        The reasons not to rely on a value, with any failed check first. `to_dict()["diagnostics"]` has their codes.

    Examples
    --------
    >>> results = longterm.run(longterm.write_example("crest", "my-study"))  # doctest: +SKIP
    >>> results.table()  # doctest: +SKIP
    >>> results.write("my-study/results")  # doctest: +SKIP
    """

    def __init__(self, findings: LongTermResult) -> None:
        self._result = findings

    @property
    def warnings(self) -> list[str]:
        return list(as_keys(self._result.warnings)["warnings"])

    def to_dict(self) -> dict[str, Any]:
        """What `results.json` holds. Each response is in its own unit, and all else is SI."""
        return self._result.document()

    def table(self) -> "pd.DataFrame":
        """A row for each response and level, as in `design_values.csv`."""
        import pandas as pd

        from longterm.analyses.long_term.view.data import design_values

        return pd.DataFrame(design_values(self.to_dict()))

    def write(self, folder: str | os.PathLike[str]) -> Path:
        """Writes `results.json`, the CSV tables and `report.html`, all or none.

        Parameters
        ----------
        folder : path
            It is made if need be. An input of the study is never replaced.

        Returns
        -------
        Path
            The report.
        """
        from longterm.analyses.long_term.view.report import report
        from longterm.output.writers.files import is_same_file, write_view

        result, folder = self._result, Path(folder)
        view = report(result)
        inputs = {each.path: "an input" for each in result.inputs.files if each.role in (RECORD, STRUCTURE)}
        if result.table:
            inputs[result.table] = "the table of runs"
            if is_same_file(result.table, folder / "runs.csv"):  # the user's own runs stay, and need no copy
                view = replace(view, files={name: file for name, file in view.files.items() if name != "runs.csv"})
        write_view(view, folder, inputs)
        return folder / "report.html"

    def __repr__(self) -> str:
        from longterm.analyses.long_term.view.summary import headlines

        warnings = [f"Warning: {warning}" for warning in self.warnings]
        return "\n".join([*headlines(self.to_dict()), *warnings])


def open_results(source: Any) -> dict[str, Any]:
    """A `results.json` of any release: from the file, its folder, or what it holds."""
    name, stored = "the results", source
    if isinstance(source, str | os.PathLike):
        path = Path(source) / "results.json" if Path(source).is_dir() else Path(source)
        name, text = str(path), read_text(path, limit_bytes=500 * MEGABYTE)
        try:
            stored = json.loads(text)
        except (ValueError, RecursionError) as error:
            raise InputError(f"{path}: this is not valid JSON: {error}. Give the results.json of a run.") from None
    try:
        if (found := stored["format"]) != RESULTS_FORMAT:
            raise InputError(f"{name}: this Longterm reads format {RESULTS_FORMAT}, not {found}. Upgrade it.")
        responses = {}
        for key, response in stored["responses"].items():
            levels = [_OF_A_LEVEL | level for level in response["levels"]]
            responses[key] = _OF_A_RESPONSE | response | {"levels": levels}
        return {**stored, "responses": responses}
    except (AttributeError, KeyError, TypeError):
        raise InputError(
            f"{name}: this is not what `longterm run` gives. Pass its Results, or the path of its results.json."
        ) from None
