"""A joint model fitted to a sample, with refits to resampled records for its uncertainty."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from environment.climate import Joint
from environment.common.arrays import Integers
from environment.common.progress import tracked
from environment.diagnostics import Diagnostic
from environment.errors import InputError
from environment.fit.cells import Cells
from environment.fit.checks import check_fit
from environment.fit.components import fit_components
from environment.fit.hs import HS_FITS, HsFamily
from environment.fit.period import fit_copula, fit_lognormal, fit_omae2020
from environment.fit.residuals import ROWS, FlexibleFit
from environment.fit.sample import History, Sample
from environment.models.conditionals import Conditional
from environment.models.joint import JointModel
from environment.models.marginals import HsDistribution

PeriodFamily = Literal["flexible", "lognormal", "omae2020", "copula", "pca"]
RESAMPLES = 400


@dataclass(frozen=True, kw_only=True)
class JointFit:
    model: Joint
    resamples: tuple[Joint, ...]
    warnings: tuple[Diagnostic, ...]


def fit_joint(
    sample: Sample,
    *,
    hs: HsFamily = "spliced",
    period: PeriodFamily = "flexible",
    steepness_limit: bool = True,
    resamples: int = RESAMPLES,
    seed: int = 1,
) -> JointFit:
    """Fits all sea states. The principal-component model has no use for `hs`."""
    factor = sample.steepness_factor if steepness_limit else None
    rng = np.random.default_rng(seed)
    model: Joint
    if period == "pca":
        model = replace(fit_components(sample.cells), steepness_factor=factor)
    else:
        marginal = HS_FITS[hs](sample.histogram)
        fit_period = _period_fit(period, sample, marginal)
        model = JointModel(hs=marginal, period=fit_period(sample.cells, marginal), steepness_factor=factor)

    def refit(history: History, times_taken: Integers) -> Joint:
        cells = replace(sample.cells, count=history.by_block @ times_taken)
        if period == "pca":
            return replace(fit_components(cells), steepness_factor=factor)
        drawn = HS_FITS[hs](history.heights.redrawn(times_taken, marginal, rng))
        return JointModel(hs=drawn, period=fit_period(cells, drawn), steepness_factor=factor)

    refits = tuple(_refits(sample.history, refit, resamples, rng)) if sample.history else ()
    return JointFit(model=model, resamples=refits, warnings=tuple(check_fit(model, sample)))


def _period_fit(
    family: PeriodFamily, sample: Sample, marginal: HsDistribution
) -> Callable[[Cells, HsDistribution], Conditional]:
    if family == "copula":
        return lambda cells, hs: fit_copula(cells, sample.histogram, hs)
    if family == "flexible":
        flexible = FlexibleFit(sample.cells, sample.histogram, marginal.from_normal(ROWS))
        return lambda cells, _: flexible(cells)
    return lambda cells, _: fit_lognormal(cells) if family == "lognormal" else fit_omae2020(cells)


def _refits(
    history: History, refit: Callable[[History, Integers], Joint], count: int, rng: np.random.Generator
) -> Iterator[Joint]:
    """A few draws from a thin record may hold too little to fit. They are left out."""
    blocks, failed = history.by_block.shape[1], 0
    draws = rng.multinomial(blocks, np.full(blocks, 1 / blocks), size=count)
    for times_taken in tracked(draws, "fitting the record", "resamples"):
        try:
            yield refit(history, times_taken)
        except InputError as error:
            failed += 1
            if failed > count / 20:
                raise InputError(f"the record is too thin to give intervals. In resamples of it, {error}") from None
