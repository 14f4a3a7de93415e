"""Long-term extreme response of offshore structures, and the contour percentile that matches it.

Everything public is named here or in `longterm.plots`; the other modules are not. Names load on first use, so the
command starts quickly.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from longterm.name_clash import require_own_packages

if TYPE_CHECKING:
    from environment.errors import InputError as InputError
    from longterm import plots as plots
    from longterm.analyses.compare.analysis import compare as compare
    from longterm.analyses.extremes.series import extremes as extremes
    from longterm.analyses.fatigue.analysis import fatigue as fatigue
    from longterm.analyses.long_term.analysis import run as run
    from longterm.analyses.long_term.planner import plan as plan
    from longterm.analyses.long_term.result import Results as Results
    from longterm.analyses.pipe.analysis import check_pipe as check_pipe
    from longterm.analyses.short_term.analysis import inspect as inspect
    from longterm.analyses.short_term.analysis import simulate as simulate
    from longterm.analyses.site.contours import contours as contours
    from longterm.analyses.sweep.analysis import sweep as sweep
    from longterm.examples import write_example as write_example
    from longterm.study.environment.sources import read_records as read_records
    from reliability.extremes.gumbel_fit import fit_gumbel as fit_gumbel
    from reliability.fatigue.damage import weibull_damage as weibull_damage
    from reliability.fatigue.rainflow import rainflow as rainflow

__version__ = "0.2.0"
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
__all__ = list(_HOMES)


def __getattr__(name: str) -> Any:
    if name not in (*_HOMES, "plots"):
        raise AttributeError(f"module 'longterm' has no attribute '{name}'")
    require_own_packages()
    return import_module("longterm.plots") if name == "plots" else getattr(import_module(_HOMES[name]), name)


def __dir__() -> list[str]:
    return [*__all__, "plots", "__version__"]
