"""Checks of a study's [environment] keys against each other and against its records."""

from collections.abc import Iterator

from environment.common.constants import HOURS_PER_YEAR
from environment.diagnostics import Diagnostic
from environment.fit.checks import check_highest_seas
from environment.io.records import Record
from environment.models.checks import check_given_model
from longterm.study.analysis.checks import check_confidence
from longterm.study.environment.keys import EnvironmentKeys
from longterm.study.environment.sources import WaveData
from longterm.study.loading import Study

WHOLE_YEAR = 0.98  # lets a year of 360 days pass
LONGEST_USUAL_HOURS, DAILY_HOURS = 6, (12, 24)


def check_site_keys(study: Study, source: WaveData | None) -> Iterator[Diagnostic]:
    """Warnings of slips in the keys or the records, which every use of the site's climate must pass on."""
    yield from _check_year(study.environment)
    yield from check_highest_seas(source) if source else check_given_model(study.environment.build_joint())
    yield from check_confidence(study.analysis)


def _check_year(keys: EnvironmentKeys) -> Iterator[Diagnostic]:
    """Checks the length of a sea state, and that the sea states fill a year."""
    hours = keys.state_hours
    if hours > LONGEST_USUAL_HOURS and hours not in DAILY_HOURS:
        yield Diagnostic(
            "state-hours-long",
            f"environment.state_hours = {hours:g} is longer than a sea stays the same. If {hours:g} minutes are "
            f"meant, write {hours / 60:.4g}.",
        )
    share = keys.yearly_states * hours / HOURS_PER_YEAR
    if share >= WHOLE_YEAR:
        return
    words = "a third" if abs(share - 1 / 3) < 0.005 else f"{100 * share:.3g}%"
    unless = "the structure is at sea only that long"
    if keys.part.name:
        unless += ": the share of the months or the sector is applied on top of it"
    yield Diagnostic(
        "year-not-filled",
        f"environment.states_per_year = {keys.yearly_states:g} and state_hours = {hours:g} cover only {words} of a "
        f"year, so design values come out too low and a fatigue life {1 / share:.3g} times too long. Leave "
        f"states_per_year out, unless {unless}.",
    )


def check_use_of_record(keys: EnvironmentKeys, source: WaveData | None) -> Iterator[Diagnostic]:
    """Checks the duration that a record's rows are taken to have, and the part of them that is used."""
    if isinstance(source, Record) and source.step_hours and source.step_hours < 0.9 * keys.state_hours:
        yield Diagnostic(
            "record-step-short",
            f"the record has a step of {source.step_hours:g} h, and its values are taken as sea states of "
            f"{keys.state_hours:g} h without averaging. Set environment.state_hours if you meant another duration.",
        )
    if keys.part.name:
        yield Diagnostic(
            "part-of-climate",
            f"only part of the climate counts ({keys.part.name}), and q is the chance of exceedance in that part "
            "alone. The chance over all seasons and directions is higher.",
        )
