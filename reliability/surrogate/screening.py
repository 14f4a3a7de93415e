"""Runs that no smooth distribution can hold: far too mild, piled on a limit, coarsely rounded, or of the wrong side."""

from collections.abc import Iterator

import numpy as np

from environment.common.arrays import Array, Integers
from environment.diagnostics import Diagnostic
from reliability.experiments.runs import Sample
from reliability.surrogate.fit import SurfaceFit, fit_surface

TOO_LOW = -3.5  # scales under the location: once in 1e14 Gumbel runs, and in 10,000 normal ones
SUSPECTS = 0.03  # of the runs
LEAST_SCATTER = 5e-3
FEW_ABOVE_FLOOR = 100
FEWEST_RUNS = 8
CLEAR = 4.0  # standard errors
STRONG = 0.5  # as a rank correlation
SEVEREST_SHARE = 0.1


def too_low(sample: Sample, fit: SurfaceFit, rng: np.random.Generator) -> Integers:
    """Runs far under a surface fitted without them, as one that stopped early is.

    The distribution's lower tail is so thin that one such run would bend the upper tail down.
    """
    fitted = fit.free.short_term(sample.states)
    log_cdf = np.where(sample.maxima > fit.free.floor, fitted.log_cdf(sample.maxima), 0.0)
    scatter = np.median(fitted.warped.scale / fitted.warped.location)
    if log_cdf.min() > np.log(0.3 / len(sample)) or scatter < LEAST_SCATTER:
        return np.empty(0, np.int64)
    rows = np.argsort(log_cdf)[: max(2, int(SUSPECTS * len(sample)))]
    suspects, rest = sample.select(rows), sample.without(rows)
    draws = fit_surface(rest.states, rest.maxima, rng, rough=True).draw(100, rng)
    drawn = draws.short_term(suspects.states).warped
    residuals = (draws.warped(suspects.maxima) - drawn.location) / drawn.scale
    is_low = np.mean(residuals < TOO_LOW, axis=0) > 0.9
    return rows[is_low & (suspects.maxima > draws.floor)]


def ceiling(sample: Sample) -> float:
    """The value on which the severest runs pile up, as at zero tension; infinite where they do not."""
    values, counts = np.unique(sample.maxima, return_counts=True)
    on_top = sample.maxima == values[-1]
    is_pile = counts[-1] >= 3 * counts[-2] and len(np.unique(sample.states.hs[on_top])) >= 3
    return float(values[-1]) if is_pile else np.inf


def check_maxima(sample: Sample, floor: float, dropped: Sample) -> Iterator[Diagnostic]:
    if count := len(dropped):
        cases = zip(dropped.maxima[:3], dropped.states.rows(), strict=False)
        listed = "; ".join(f"{sample.shown(x)} at Hs {state.hs:.4g} m, Tp {state.tp:.4g} s" for x, state in cases)
        yield Diagnostic(
            "low-outliers",
            f"{count} run(s) gave far milder a value than the rest, and are left out of the fit ({listed}). Check "
            "whether they stopped early.",
        )
    if (limit := ceiling(sample)) < np.inf:
        yield Diagnostic(
            "response-ceiling",
            f"{np.sum(sample.maxima == limit)} runs stop at {sample.shown(limit)}, which is taken as the response's "
            "limit. Results near it are on the mild side. If you can, give a response that goes on past the limit.",
        )
    above = sample.maxima[sample.maxima > floor]
    if floor > -np.inf and len(above) < FEW_ABOVE_FLOOR:
        yield Diagnostic(
            "response-floor",
            f"only {len(above)} runs differ from {sample.shown(floor)}, so the results may be far too mild. Make more "
            "runs, or give a response that goes on past that limit, such as an air gap in place of a load on the deck.",
        )
    free = above[above < limit]
    if (distinct := len(np.unique(free))) < min(len(free) / 3, 60):
        yield Diagnostic(
            "coarse-rounding",
            f"the runs have only {distinct} different values, which spoils the fit. Give more digits.",
        )


def eases_with_hs(sample: Sample) -> bool:
    """Whether the runs get clearly milder all the way up in Hs, as the extremes of the wrong side do.

    A resonance at short periods, or a response that grows until the work stops, also makes high seas the mild ones.
    So the fall must hold at a given Tp, and the runs must not rise on the way to the severest.
    """
    hs, tp, maxima = sample.states.hs, sample.states.tp, sample.maxima
    correlation, score = _rank_trend(hs, maxima)
    if correlation > -STRONG or score > -CLEAR:
        return False
    if sample.sign > 0 and maxima.max() < 0:  # all negative: it is enough that they do not rise at a given Tp
        return _rank_trend(hs, maxima, tp)[1] < CLEAR / 2
    severest = maxima >= np.quantile(maxima, 1 - SEVEREST_SHARE)
    calmer = hs <= np.median(hs[severest])
    rises_first = _rank_trend(hs[calmer], maxima[calmer], tp[calmer])[1] > CLEAR / 2
    return _rank_trend(hs, maxima, tp)[1] < -CLEAR and not rises_first


def _rank_trend(hs: Array, maxima: Array, tp: Array | None = None) -> tuple[float, float]:
    """Spearman's correlation with Hs, and the same in standard errors. With `tp`, a cubic in its rank is taken off."""
    if len(hs) < FEWEST_RUNS:
        return 0.0, 0.0
    basis = np.ones((len(hs), 1)) if tp is None else np.vander(_ranks(tp), 4)
    ranks = np.column_stack([_ranks(hs), _ranks(maxima)])
    residuals = ranks - basis @ np.linalg.lstsq(basis, ranks, rcond=None)[0]
    if residuals.std(axis=0).min() < 1e-6:
        return 0.0, 0.0
    correlation = float(np.corrcoef(residuals.T)[0, 1])
    freedom = len(hs) - basis.shape[1] - 1
    return correlation, correlation * (freedom / max(1 - correlation**2, 1e-12)) ** 0.5


def _ranks(values: Array) -> Array:
    """Ranks from 0 to 1. Equal values share their mean rank."""
    _, which, counts = np.unique(values, return_inverse=True, return_counts=True)
    return (counts.cumsum() - counts / 2)[which] / len(values)
