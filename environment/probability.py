"""Probability levels: annual exceedance, return period, and the chance in one sea state."""

from dataclasses import dataclass
from math import expm1, log, log1p, sqrt

from scipy.special import ndtri

from environment.errors import InputError

LONGEST_RETURN_PERIOD = 1e8  # years


def radius_leaving_out(share: float) -> float:
    """The radius of the disc in standard normal space that has this share of the sea states outside it."""
    return sqrt(-2 * log(share))


@dataclass(frozen=True)
class Level:
    """An annual exceedance probability and its return period in years, with q = 1 − exp(−1/T)."""

    q: float
    return_period: float

    @classmethod
    def from_q(cls, q: float) -> "Level":
        if not 1 / LONGEST_RETURN_PERIOD <= q < 1:
            raise InputError(
                f"q is an annual probability, at least {1 / LONGEST_RETURN_PERIOD:g} and below 1, got {q:g}. "
                "For years, use return_periods."
            )
        return cls(q, -1 / log1p(-q))

    @classmethod
    def from_return_period(cls, years: float) -> "Level":
        """
        >>> round(Level.from_return_period(1).q, 2)
        0.63
        """
        if not 0 < years <= LONGEST_RETURN_PERIOD:
            raise InputError(
                f"a return period is a number of years, above 0 and at most {LONGEST_RETURN_PERIOD:g}, got {years:g}."
            )
        return cls(-expm1(-1 / years), years)

    def per_state(self, states_per_year: float) -> float:
        """The probability of exceedance in one sea state."""
        states = self.return_period * states_per_year
        if states < 10:
            fix = "Ask for a longer one (a smaller q), or check states_per_year"
            if self.return_period < 0.01:
                fix = f"If q = {self.return_period:g} is meant, its return period is {1 / self.return_period:.6g} years"
            raise InputError(
                f"a return period of {self.return_period:g} years holds only {states:.3g} sea states, so it is no "
                f"extreme. {fix}."
            )
        return 1 / states

    def reliability_index(self, states_per_year: float) -> float:
        """Radius of the IFORM contour in standard normal space. Winterstein et al. (1993).

        >>> round(Level.from_q(1e-2).reliability_index(2920), 2)
        4.5
        """
        return float(-ndtri(self.per_state(states_per_year)))
