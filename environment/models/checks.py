"""Checks of a joint model for parameters in the wrong unit or order."""

from collections.abc import Iterator

import numpy as np

from environment.climate import Joint
from environment.common.units import FOOT
from environment.diagnostics import Diagnostic
from environment.errors import InputError
from environment.models.conditionals import LognormalPeriod
from environment.models.joint import JointModel
from environment.models.marginals import HIGHEST_HS
from environment.probability import Level
from environment.spectra.periods import PeriodKind
from environment.spectra.shapes import Spectrum, Torsethaugen
from environment.steepness import is_too_steep

# In standard normal space, for sea states of 3 h.
YEARLY_U = Level.from_return_period(1).reliability_index(2922)
CENTURY_U = Level.from_q(1e-2).reliability_index(2922)
HIGHEST_CENTURY_HS = 25.0  # m
LONGEST_STORM_PERIOD = 25.0  # s
MEDIAN_PERIODS = (0.5, 100.0)  # s
LEAST_SD, LARGEST_SD = 0.02, 0.22  # of ln T in storms


def require_plausible(joint: Joint, radius: float, *, when: str, fix: str) -> None:
    """Refuses a model whose sea state at this radius in standard normal space cannot exist."""
    (hs, calm), (period, _) = joint.from_normal(np.array([radius, -radius]), np.zeros(2))
    if max(calm, 0.01) < hs < HIGHEST_HS and MEDIAN_PERIODS[0] < period < MEDIAN_PERIODS[1]:
        return
    century_hs = float(joint.marginal_hs(CENTURY_U))
    for unit, metres in (("feet", FOOT), ("centimetres", 0.01)):
        if century_hs * metres < HIGHEST_CENTURY_HS < century_hs:
            fix = f"Hs may be in {unit}, and must be in metres. {fix}"
            break
    raise InputError(
        f"the joint model gives Hs {hs:.3g} m with a period of {period:.3g} s {when}, which no sea has. {fix}"
    )


def check_given_model(joint: Joint) -> Iterator[Diagnostic]:
    """Checks the storms of a model that a study gives by its parameters."""
    hs, period = map(float, joint.from_normal(YEARLY_U, 0.0))
    century_hs = float(joint.marginal_hs(CENTURY_U))
    hs_table = period_table = "environment.pca"
    if isinstance(joint, JointModel):
        hs_table, period_table = "environment.hs", "environment.period"
    in_metres = "Give the whole model, and the depth, in metres"
    storm = f"the joint model's yearly storm has Hs {hs:.3g} m and {joint.kind.capitalize()} {period:.3g} s"
    if century_hs > HIGHEST_CENTURY_HS:
        yield Diagnostic(
            "model-hs-too-high",
            f"{hs_table} gives a 100-year Hs of {century_hs:.1f} m, which is higher than any sea has. If it is in "
            f"feet, that is {century_hs * FOOT:.1f} m. {in_metres}.",
        )
    elif is_too_steep(hs, period, joint.kind):
        yield Diagnostic(
            "sea-too-steep",
            f"{storm}, which is steeper than real seas get. Is {hs_table} in feet? {in_metres}. Or check that "
            f"{period_table} is of the right kind, in seconds, and in natural logarithms.",
        )
    elif period > LONGEST_STORM_PERIOD:
        yield Diagnostic(
            "model-period-too-long",
            f"{storm}, which is longer than storms have. Check that {period_table} is in seconds, for Hs in metres.",
        )
    if isinstance(joint, JointModel) and isinstance(joint.period, LognormalPeriod):
        yield from _check_spread(joint.period, hs)


def _check_spread(period: LognormalPeriod, storm_hs: float) -> Iterator[Diagnostic]:
    """Sources give the standard deviation and the variance of ln T in the same form, so the two get swapped."""
    b1, b2, _ = period.log_spread
    storm_sd = period.sd_of_log(storm_hs)
    if period.spread_is == "sd" and b1 > 0 and storm_sd < LEAST_SD < b2:
        yield Diagnostic(
            "variance-and-sd-swapped",
            f"environment.period.log_sd lets the period of storms scatter by only {storm_sd:.1%}. If the three "
            "numbers are of the variance, name them log_variance.",
        )
    if period.spread_is == "variance" and np.sqrt(b1) > LARGEST_SD:
        yield Diagnostic(
            "variance-and-sd-swapped",
            f"environment.period.log_variance lets the period of the highest seas scatter by {np.sqrt(b1):.0%}. If "
            "the three numbers are of the standard deviation, name them log_sd.",
        )


def check_spectrum(spectrum: Spectrum, kind: PeriodKind, holder: str = "joint model") -> Iterator[Diagnostic]:
    """Checks that the kind of period in a joint model or a scatter table fixes the spectrum's peak."""
    if kind != "tp" and isinstance(spectrum, Torsethaugen):
        yield Diagnostic(
            "two-peaked-period-conversion",
            f"the {holder} holds {kind.capitalize()}, which does not fix Tp in a two-peaked spectrum. The relation "
            'of JONSWAP stands in. Use Tp, or spectrum = "jonswap".',
        )
