"""Long-term extreme response of offshore structures, and the contour percentile that matches it.

Everything public is named here; the modules below are not. Names load on first use, so the command starts quickly.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from longterm.name_clash import require_own_packages

if TYPE_CHECKING:
    from environment.errors import InputError
    from longterm.contour_study import contours
    from longterm.examples import write_example
    from longterm.extreme_series import extremes
    from longterm.planner import plan
    from longterm.results import Results
    from longterm.runner import run
    from longterm.short_term import inspect, simulate
    from longterm.sources import read_records
    from reliability.gumbel_fit import fit_gumbel

__version__ = "0.1.0"
__all__ = [
    "InputError",
    "Results",
    "contours",
    "extremes",
    "fit_gumbel",
    "inspect",
    "plan",
    "read_records",
    "run",
    "simulate",
    "write_example",
]

_HOMES = {
    "InputError": "environment.errors",
    "Results": "longterm.results",
    "contours": "longterm.contour_study",
    "extremes": "longterm.extreme_series",
    "fit_gumbel": "reliability.gumbel_fit",
    "inspect": "longterm.short_term",
    "plan": "longterm.planner",
    "read_records": "longterm.sources",
    "run": "longterm.runner",
    "simulate": "longterm.short_term",
    "write_example": "longterm.examples",
}


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'longterm' has no attribute '{name}'")
    require_own_packages()
    return getattr(import_module(_HOMES[name]), name)


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
