"""Minima that a study takes for maxima, and maxima that it takes for minima."""

import json
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from environment.diagnostics import Diagnostic
from environment.errors import InputError
from longterm.notices import listed
from longterm.study.external.simulator_keys import SimulatorKeys
from longterm.study.loading import Study
from reliability.experiments.runs import Runs
from reliability.surrogate.screening import eases_with_hs

MOST_NAMED = 12


def check_minima(study: Study, runs: Runs) -> Iterator[Diagnostic]:
    """Warnings for the responses of the user's own simulator that get milder as Hs grows."""
    if not isinstance(study.response, SimulatorKeys):
        return
    easing = [name for name in runs.values if eases_with_hs(runs.sample(name))]
    if falling := [name for name in easing if name not in runs.minima]:
        declared = [*sorted(runs.minima), *falling]
        names = json.dumps(declared, ensure_ascii=False) if len(declared) <= MOST_NAMED else "[...], with each name,"
        yield Diagnostic(
            "undeclared-minimum",
            f"{_named(falling)}: the response falls as Hs grows, so its largest values come from calm seas. If the "
            f"runs give a minimum, such as a least tension or an air gap, declare it with minima = {names} in "
            "[response]. If they give a negative peak whose size matters, give that size.",
            responses=falling,
        )
    if rising := [name for name in easing if name in runs.minima]:
        yield Diagnostic(
            "minimum-rises-with-hs",
            f"{_named(rising)}: the response is declared a minimum but rises as Hs grows, so its least values come "
            "from calm seas. If the runs give a maximum, take it out of minima in [response]. If they give the size "
            "of a minimum, give it with its own sign.",
            responses=rising,
        )


def _named(names: list[str]) -> str:
    return ", ".join(names) if len(names) <= MOST_NAMED else listed(names)


@contextmanager
def explaining_minima(study: Study, runs: Callable[[], Runs]) -> Iterator[None]:
    """Puts those warnings before the error of an analysis that stops. `runs` gives the runs made by then."""
    try:
        yield
    except InputError as error:
        has_no_cause = type(error) is InputError  # a subclass knows its own
        warnings = list(check_minima(study, runs())) if has_no_cause else []
        if not warnings:
            raise
        raise InputError(f"{' '.join(warnings)} The analysis then stopped: {error}") from error.__cause__
