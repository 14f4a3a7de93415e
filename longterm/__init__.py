"""Long-term extreme response of offshore structures, and the contour percentile that matches it.

Everything public is named here or in `longterm.plots`; the other modules are not. Names load on first use, so the
command starts quickly.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from longterm.name_clash import require_own_packages

if TYPE_CHECKING:
    from environment.errors import InputError
    from longterm import plots as plots
    from longterm.analyses.compare.analysis import compare
    from longterm.analyses.extremes.series import extremes
    from longterm.analyses.fatigue.analysis import fatigue
    from longterm.analyses.long_term.analysis import run
    from longterm.analyses.long_term.planner import plan
    from longterm.analyses.long_term.result import Results
    from longterm.analyses.pipe.analysis import check_pipe
    from longterm.analyses.short_term.analysis import inspect, simulate
    from longterm.analyses.site.contours import contours
    from longterm.analyses.sweep.analysis import sweep
    from longterm.examples import write_example
    from longterm.study.environment.sources import read_records
    from reliability.extremes.gumbel_fit import fit_gumbel
    from reliability.fatigue.damage import weibull_damage
    from reliability.fatigue.rainflow import rainflow

__version__ = "0.1.0"
__all__ = [
    "InputError",
    "Results",
    "check_pipe",
    "compare",
    "contours",
    "extremes",
    "fatigue",
    "fit_gumbel",
    "inspect",
    "plan",
    "rainflow",
    "read_records",
    "run",
    "simulate",
    "sweep",
    "weibull_damage",
    "write_example",
]

_HOMES = {
    "InputError": "environment.errors",
    "Results": "longterm.analyses.long_term.result",
    "check_pipe": "longterm.analyses.pipe.analysis",
    "compare": "longterm.analyses.compare.analysis",
    "contours": "longterm.analyses.site.contours",
    "extremes": "longterm.analyses.extremes.series",
    "fatigue": "longterm.analyses.fatigue.analysis",
    "fit_gumbel": "reliability.extremes.gumbel_fit",
    "inspect": "longterm.analyses.short_term.analysis",
    "plan": "longterm.analyses.long_term.planner",
    "rainflow": "reliability.fatigue.rainflow",
    "read_records": "longterm.study.environment.sources",
    "run": "longterm.analyses.long_term.analysis",
    "simulate": "longterm.analyses.short_term.analysis",
    "sweep": "longterm.analyses.sweep.analysis",
    "weibull_damage": "reliability.fatigue.damage",
    "write_example": "longterm.examples",
}


def __getattr__(name: str) -> Any:
    if name not in (*_HOMES, "plots"):
        raise AttributeError(f"module 'longterm' has no attribute '{name}'")
    require_own_packages()
    return import_module("longterm.plots") if name == "plots" else getattr(import_module(_HOMES[name]), name)


def __dir__() -> list[str]:
    return [*__all__, "plots", "__version__"]
