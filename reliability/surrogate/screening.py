"""Runs that no smooth law can hold: far too mild, piled on a limit, or coarsely rounded."""

from collections.abc import Iterator

import numpy as np

from environment.common.arrays import Integers
from environment.sea_states import SeaStates
from reliability.experiments.runs import Sample
from reliability.surrogate.fit import SurfaceFit, fit_surface

TOO_LOW = -3.5  # scales under the location: once in 1e14 Gumbel runs, and in 10,000 normal ones
SUSPECTS = 0.03  # of the runs
LEAST_SCATTER = 5e-3
FEW_ABOVE_FLOOR = 100


def too_low(sample: Sample, fit: SurfaceFit, rng: np.random.Generator) -> Integers:
    """Runs far under a surface fitted without them, as one that stopped early is.

    The law's lower tail is so thin that one such run would bend the upper tail down.
    """
    law = fit.free.short_term(SeaStates(sample.hs, sample.tp))
    log_cdf, count = np.where(sample.maxima > fit.free.floor, law.log_cdf(sample.maxima), 0.0), len(sample.maxima)
    if log_cdf.min() > np.log(0.3 / count) or np.median(law.warped.scale / law.warped.location) < LEAST_SCATTER:
        return np.empty(0, np.int64)
    suspects = np.argsort(log_cdf)[: max(2, int(SUSPECTS * count))]
    rest = sample.without(suspects)
    draws = fit_surface(rest.hs, rest.tp, rest.maxima, rng, rough=True).draw(100, rng)
    drawn = draws.short_term(SeaStates(sample.hs[suspects], sample.tp[suspects])).warped
    residuals = (draws.warped(sample.maxima[suspects]) - drawn.location) / drawn.scale
    return suspects[(np.mean(residuals < TOO_LOW, axis=0) > 0.9) & (sample.maxima[suspects] > draws.floor)]


def ceiling(sample: Sample) -> float:
    """The value on which the severest runs pile up, as at zero tension; infinite where they do not."""
    values, counts = np.unique(sample.maxima, return_counts=True)
    on_top = sample.maxima == values[-1]
    is_pile = counts[-1] >= 3 * counts[-2] and len(np.unique(sample.hs[on_top])) >= 3
    return float(values[-1]) if is_pile else np.inf


def doubts_of_values(sample: Sample, floor: float, dropped: Sample) -> Iterator[str]:
    if count := len(dropped.maxima):
        cases = zip(dropped.maxima[:3], dropped.hs, dropped.tp, strict=False)
        listed = "; ".join(f"{sample.shown(x)} at Hs {hs:.4g} m, Tp {tp:.4g} s" for x, hs, tp in cases)
        yield (
            f"{count} run(s) gave far milder a value than the rest, and are left out of the fit ({listed}). Check "
            "whether they stopped early."
        )
    if (limit := ceiling(sample)) < np.inf:
        yield (
            f"{np.sum(sample.maxima == limit)} runs stop at {sample.shown(limit)}, which is taken as the response's "
            "limit. Results near it are on the mild side. If you can, give a response that goes on past the limit."
        )
    above = sample.maxima[sample.maxima > floor]
    if floor > -np.inf and len(above) < FEW_ABOVE_FLOOR:
        yield (
            f"only {len(above)} runs differ from {sample.shown(floor)}, so the results may be far too mild. Make more "
            "runs, or give a response that goes on past that limit, such as an air gap in place of a load on the deck."
        )
    distinct = len(np.unique(above[above < limit]))
    if distinct < min(np.sum(above < limit) / 3, 60):
        yield f"the runs have only {distinct} different values, which spoils the fit. Give more digits."
