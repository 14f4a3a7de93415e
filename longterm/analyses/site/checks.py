"""Warnings of a wave climate whose keys contradict each other, or look to be in another unit."""

from collections.abc import Iterator

import numpy as np

from environment.climate import Joint
from environment.common.constants import HOURS_PER_YEAR
from environment.io.records import Record
from environment.probability import Level
from environment.steepness import is_too_steep
from longterm.study.environment.joint_keys import PeriodKeys
from longterm.study.environment.keys import EnvironmentKeys
from longterm.study.environment.sources import SeaStates

FOOT = 0.3048
WHOLE_YEAR = 0.98  # lets a year of 360 days pass
LONGEST_USUAL_HOURS, DAILY_HOURS = 6, (12, 24)
# In standard normal space, for sea states of 3 h.
YEARLY_U = Level.from_return_period(1).reliability_index(2922)
CENTURY_U = Level.from_q(1e-2).reliability_index(2922)
HIGHEST_CENTURY_HS = 25.0  # m
LONGEST_STORM_PERIOD = 25.0  # s
STORM_SHARE = 0.005  # of the sea states
LEAST_SD, LARGEST_SD = 0.02, 0.22  # of ln T in storms


def check_year(keys: EnvironmentKeys) -> Iterator[str]:
    """Checks the length of a sea state, and that the sea states fill a year."""
    hours = keys.state_hours
    if hours > LONGEST_USUAL_HOURS and hours not in DAILY_HOURS:
        yield (
            f"environment.state_hours = {hours:g} is longer than a sea stays the same. If {hours:g} minutes are "
            f"meant, write {hours / 60:.4g}."
        )
    share = keys.yearly_states * hours / HOURS_PER_YEAR
    if share >= WHOLE_YEAR:
        return
    words = "a third" if abs(share - 1 / 3) < 0.005 else f"{100 * share:.3g}%"
    unless = "the structure is at sea only that long"
    if keys.part.name:
        unless += ": the share of the months or the sector is applied on top of it"
    yield (
        f"environment.states_per_year = {keys.yearly_states:g} and state_hours = {hours:g} cover only {words} of a "
        f"year, so design values come out too low and a fatigue life {1 / share:.3g} times too long. Leave "
        f"states_per_year out, unless {unless}."
    )


def check_given_model(keys: EnvironmentKeys, joint: Joint) -> Iterator[str]:
    """Checks the storms of a model that the study gives by its parameters."""
    hs, period = map(float, joint.from_normal(YEARLY_U, 0.0))
    century_hs = float(joint.marginal_hs(CENTURY_U))
    hs_table, period_table = ("environment.pca",) * 2 if keys.pca else ("environment.hs", "environment.period")
    in_metres = "Give the whole model, and the depth, in metres"
    storm = f"the joint model's yearly storm has Hs {hs:.3g} m and {joint.kind.capitalize()} {period:.3g} s"
    if century_hs > HIGHEST_CENTURY_HS:
        yield (
            f"{hs_table} gives a 100-year Hs of {century_hs:.1f} m, which is higher than any sea has. If it is in "
            f"feet, that is {century_hs * FOOT:.1f} m. {in_metres}."
        )
    elif is_too_steep(hs, period, joint.kind):
        yield (
            f"{storm}, which is steeper than real seas get. Is {hs_table} in feet? {in_metres}. Or check that "
            f"{period_table} is of the right kind, in seconds, and in natural logarithms."
        )
    elif period > LONGEST_STORM_PERIOD:
        yield f"{storm}, which is longer than storms have. Check that {period_table} is in seconds, for Hs in metres."
    if keys.period:
        yield from _check_spread(keys.period, hs)


def _check_spread(keys: PeriodKeys, storm_hs: float) -> Iterator[str]:
    """Sources give the standard deviation and the variance of ln T in the same form, so the two get swapped."""
    if keys.log_sd:
        b1, b2, b3 = keys.log_sd
        sd = b1 + b2 * np.exp(-b3 * storm_hs)
        if b1 > 0 and sd < LEAST_SD < b2:
            yield (
                f"environment.period.log_sd lets the period of storms scatter by only {sd:.1%}. If the three numbers "
                "are of the variance, name them log_variance."
            )
    if keys.log_variance and (sd := np.sqrt(keys.log_variance[0])) > LARGEST_SD:
        yield (
            f"environment.period.log_variance lets the period of the highest seas scatter by {sd:.0%}. If the three "
            "numbers are of the standard deviation, name them log_sd."
        )


def check_storms(source: SeaStates) -> Iterator[str]:
    """Checks the steepness of the highest sea states in a record or a scatter table."""
    if isinstance(source, Record):
        hs, period, counts = source.hs, source.period, np.ones_like(source.hs)
        fix = 'give --hs-unit ft (in a study, read.hs_unit = "ft")'
    else:
        hs, period, counts = source.filled_classes()
        fix = "label it 'Hs (ft)'"
    order = np.argsort(-hs)
    last = np.searchsorted(np.cumsum(counts[order]), STORM_SHARE * counts.sum())
    storms = hs >= hs[order[last]]
    storm_hs = float(np.average(hs[storms], weights=counts[storms]))
    storm_period = float(np.average(period[storms], weights=counts[storms]))
    if is_too_steep(storm_hs, storm_period, source.period_kind):
        yield (
            f"{source.files[0]}: the highest seas have Hs {storm_hs:.3g} m and {source.period_kind.capitalize()} "
            f"{storm_period:.3g} s on average, which is steeper than real seas get. If Hs is in feet, {fix}. "
            "Otherwise check the kind of period."
        )


def unit_hint(joint: Joint) -> str:
    """A sentence for a model that is refused as too high, if another unit of Hs would explain it."""
    century_hs = float(joint.marginal_hs(CENTURY_U))
    for unit, metres in (("feet", FOOT), ("centimetres", 0.01)):
        if century_hs * metres < HIGHEST_CENTURY_HS < century_hs:
            return f" Hs may be in {unit}, and must be in metres."
    return ""
