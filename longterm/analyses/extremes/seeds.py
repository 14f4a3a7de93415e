"""How many seeds a precision needs, from a fit or from a guess at the scatter."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from environment.common.arrays import Array
from environment.diagnostics import as_keys
from environment.errors import InputError
from longterm.analyses.extremes.terms import Lengths, Side, require_percentiles
from longterm.output import documents
from longterm.output.wording import Document
from reliability.estimate import Estimate
from reliability.extremes.gumbel import Gumbel, Method, reduced_variate
from reliability.extremes.gumbel_fit import check_conversion, require_choice, require_fraction
from reliability.extremes.seeds import from_variation, seeds_needed

LEAST_HALF_WIDTH = 1e-4  # in units of the scale; it takes about a billion seeds


@dataclass(frozen=True, kw_only=True)
class Target:
    precision: float  # the interval's half-width over the percentile's magnitude
    percentiles: Sequence[float]
    ratio: float  # of the duration to the length of a run
    method: Method
    confidence: float
    seed: int

    def __post_init__(self) -> None:
        require_fraction(self.precision, "--precision")
        require_fraction(self.confidence, "confidence")
        require_choice(self.method, Method, "method")

    def seeds(self, gumbel: Gumbel, draws: Gumbel | None = None) -> Document:
        """The seeds needed for each percentile. The draws of a fit give the range that its own uncertainty leaves."""
        return {
            str(fraction): documents.estimate(self._seeds(fraction, gumbel, draws)) for fraction in self.percentiles
        }

    def _seeds(self, fraction: float, gumbel: Gumbel, draws: Gumbel | None) -> Estimate:
        variate = float(reduced_variate(fraction) + np.log(self.ratio))

        def half_width(of: Gumbel) -> Array:
            return self.precision * np.abs(of.location / of.scale + variate)

        def count(width: float) -> int:
            width = max(width, LEAST_HALF_WIDTH)
            return seeds_needed(width, variate=variate, method=self.method, confidence=self.confidence, seed=self.seed)

        width = Estimate.from_draws(half_width(gumbel), half_width(draws) if draws else None, self.confidence)
        if width.value < LEAST_HALF_WIDTH:
            raise InputError(
                f"no number of seeds gives a precision of {self.precision:g} on the {100 * fraction:g}% level: that "
                "level is too near zero, or the precision too fine. Ask for a coarser one."
            )
        return Estimate(count(width.value), width.interval and (count(width.interval[1]), count(width.interval[0])))


def seeds_from_guess(cov: float, target: Target, side: Side, lengths: Lengths) -> Document:
    """The seeds needed where the extremes' standard deviation is `cov` times their mean, which is taken as positive."""
    require_percentiles(target.percentiles)
    return {
        "cov": require_fraction(cov, "--cov"),
        "extreme": side.name,
        **lengths.document(),
        "method": target.method,
        "confidence": target.confidence,
        "precision": target.precision,
        "seeds_needed": target.seeds(from_variation(cov, minima=side.minima)),
        **as_keys(check_conversion(lengths.ratio)),
    }
