"""The form that all the fits share: a rate of exceedances that falls with the level.

With exceedances arriving independently at rate r(x), the maximum in a time T has F(x) = exp(−T r(x)). That is also the
conversion between run lengths, F_T = F_t^(T/t).
"""

from dataclasses import dataclass

import numpy as np
from scipy import special

from environment.common.arrays import Array, Values
from environment.errors import InputError
from reliability.estimate import Estimate
from reliability.extremes.gumbel_fit import require_fraction


class Unsuited(InputError):
    """The data do not allow this method, though they may allow another."""


@dataclass(frozen=True, kw_only=True)
class Tail:
    """A rate of exceedances, which is `rate` at `anchor` and falls by a factor e over `scale`.

    Without a `depth` it goes on as a generalised Pareto tail of this `shape`: heavy if positive, bounded if negative.
    With one it goes on as exp(−a (x − b)^c), where `shape` is 1/c and `depth` is a (anchor − b)^c.
    The parameters may be arrays.
    """

    anchor: Values
    rate: Values
    scale: Values
    shape: Values
    depth: Values | None = None

    def level(self, rate: float) -> Array:
        """The level that is exceeded at this rate.

        >>> float(Tail(anchor=10.0, rate=np.e, scale=2.0, shape=0.0).level(1.0))
        12.0
        """
        fall = np.log(self.rate / rate)
        if self.depth is None:
            return self.anchor + self.scale * fall * special.exprel(self.shape * fall)
        return self.anchor + self.scale * self.depth * special.boxcox1p(np.maximum(fall / self.depth, -1), self.shape)


@dataclass(frozen=True, kw_only=True)
class TailFit:
    best: Tail
    draws: Tail  # parameters whose spread is the uncertainty
    count: int  # the maxima or peaks that were fitted
    holds_below_anchor: bool = False

    def percentile(self, fraction: float, *, duration: float, confidence: float) -> Estimate:
        """A percentile of the maximum in `duration`, which is in the unit of time of the rate."""
        rate = -np.log(require_fraction(fraction, "a percentile")) / duration
        if rate > self.best.rate and not self.holds_below_anchor:
            raise Unsuited(
                f"the {100 * fraction:g}% level lies among the ordinary peaks, below the tail that is fitted. "
                "Ask for a longer duration or a higher percentile."
            )
        return Estimate.around(self.best.level(rate), self.draws.level(rate), confidence)

    def shape(self, confidence: float) -> Estimate:
        return Estimate.around(self.best.shape, np.asarray(self.draws.shape), confidence)
