"""All that an analysis found. The JSON, the tables and the report are views of it."""

from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Any

from environment.diagnostics import Diagnostic, as_keys
from longterm import __version__
from longterm.analyses.long_term.inputs import Inputs
from longterm.analyses.site import documents as site_documents
from longterm.analyses.site.analysis import Site
from longterm.execution.lost_runs import LostRun
from longterm.output import documents
from reliability.experiments.runs import Runs
from reliability.results import ResponseResult
from reliability.settings import Settings

RESULTS_FORMAT = 1


@dataclass(frozen=True, kw_only=True)
class LongTermResult:
    title: str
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
            "title": self.title,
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
