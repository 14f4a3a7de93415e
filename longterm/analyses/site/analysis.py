"""From a study's [environment] to its wave climate, its contours, and the checks of both against the record."""

from collections.abc import Iterator, Sequence
from dataclasses import astuple, dataclass, replace

import numpy as np

from environment.climate import Climate
from environment.contours.contour import Contour, draw_contour
from environment.contours.curves import ContourMethod
from environment.errors import InputError
from environment.fit.joint import RESAMPLES, fit_joint
from environment.fit.parts import Part
from environment.fit.sample import Sample, record_sample
from environment.fit.table_sample import scatter_sample
from environment.io.records import Record
from environment.probability import Level
from environment.storms.peaks import StormFit, fit_storms
from longterm.analyses.site.checks import check_given_model, check_storms, check_year, unit_hint
from longterm.analyses.site.fidelity import Fidelity, check_fidelity
from longterm.study.analysis.checks import check_analysis, check_confidence, check_levels
from longterm.study.environment.keys import EnvironmentKeys
from longterm.study.environment.sources import SeaStates, read_sources
from longterm.study.loading import Study
from reliability.estimate import Estimate

HIGHEST_HS = 60.0
MEDIAN_PERIODS = (0.5, 100.0)


@dataclass(frozen=True, kw_only=True)
class Evidence:
    """The sea states that a climate was fitted to, and what they say of the fit."""

    source: SeaStates
    part: Part
    sample: Sample
    fidelity: Fidelity
    storms: StormFit | None
    whole: Climate | None  # where only a part is fitted

    def hs_by_storms(self, level: Level) -> Estimate | None:
        """None too where the fit to the peaks runs away."""
        found = self.storms.hs(level.return_period) if self.storms else None
        return Estimate(found[0], found[1:]) if found and found[0] < HIGHEST_HS else None


@dataclass(frozen=True, kw_only=True)
class Site:
    climate: Climate
    state_hours: float
    confidence: float
    evidence: Evidence | None  # None where the study gives the model
    contours: tuple[Contour, ...] = ()
    warnings: tuple[str, ...] = ()

    @property
    def part_name(self) -> str:
        return self.evidence.part.name if self.evidence else ""

    @property
    def levels(self) -> list[Level]:
        return list(dict.fromkeys(contour.level for contour in self.contours))

    def hs(self, level: Level) -> Estimate:
        """The marginal Hs at a level."""
        index, resamples = level.reliability_index(self.climate.states_per_year), self.climate.resamples
        refits = np.array([model.marginal_hs(index) for model in resamples]) if resamples else None
        return Estimate.from_draws(self.climate.joint.marginal_hs(index), refits, self.confidence)


def build_site(
    study: Study, levels: Sequence[Level], *, methods: Sequence[ContourMethod] = ("iform",), resamples: int = RESAMPLES
) -> Site:
    """The site for a response's design values, with the warnings on how they are asked for."""
    site = read_site(study, levels, methods=methods, resamples=resamples)
    return replace(site, warnings=(*site.warnings, *check_analysis(study)))


def read_site(study: Study, levels: Sequence[Level], *, methods: Sequence[ContourMethod], resamples: int) -> Site:
    """The site of the study's own records or model."""
    keys = study.environment
    with study.blame("analysis"):
        for level in levels:
            level.per_state(keys.yearly_states)
    with study.blame("environment.records" if keys.records else "environment"):
        source = read_sources(keys.records, study.folder, keys.read.build()) if keys.records else None
        return site_of(study, source, keys.part, levels, methods=methods, resamples=resamples)


def site_of(
    study: Study,
    source: SeaStates | None,
    part: Part,
    levels: Sequence[Level],
    *,
    methods: Sequence[ContourMethod],
    resamples: int,
    whole: Climate | None = None,
) -> Site:
    """A part is checked against the climate of the whole record, which is fitted here unless `whole` gives it."""
    keys, confidence = study.environment, study.analysis.confidence
    if source is None:
        climate = Climate(joint=keys.build_joint(), spectrum=keys.build_spectrum(), states_per_year=keys.yearly_states)
        site = Site(climate=climate, state_hours=keys.state_hours, confidence=confidence, evidence=None)
    else:
        try:
            site = _fitted(study, source, part, resamples, whole)
        except InputError as error:
            raise InputError(f"{source.files[0]}{' and others' * (len(source.files) > 1)}: {error}") from None
    for level in levels:
        _require_plausible(site, level)
    lines = tuple(draw_contour(site.climate, level, method, confidence) for method in methods for level in levels)
    doubts = (*_doubts(keys, site), *(doubt for level in levels for doubt in _doubts_of_level(site, level)))
    slips = (*check_site_keys(study, source), *check_levels(levels, study.analysis))
    return replace(site, contours=lines, warnings=(*slips, *site.warnings, *doubts))


def check_site_keys(study: Study, source: SeaStates | None) -> Iterator[str]:
    """Warnings of slips in the keys or the records, which every use of the site's climate must pass on."""
    keys = study.environment
    yield from check_year(keys)
    yield from check_given_model(keys, keys.build_joint()) if source is None else check_storms(source)
    yield from check_confidence(study.analysis)


def _fitted(study: Study, source: SeaStates, part: Part, resamples: int, whole: Climate | None) -> Site:
    keys, confidence = study.environment, study.analysis.confidence
    if isinstance(source, Record):
        sample = record_sample(source, part, keys.state_hours)
    elif part.name:
        raise InputError("a scatter table has no months or directions to be split by. Give a record.")
    else:
        sample = scatter_sample(source, keys.state_hours)
    fit = fit_joint(sample, **keys.fit.model_dump(), resamples=resamples, seed=study.analysis.seed)
    climate = Climate(
        joint=fit.model,
        spectrum=keys.build_spectrum(),
        states_per_year=keys.yearly_states * sample.share,
        resamples=fit.resamples,
    )
    if whole is None and part.name and isinstance(source, Record):
        everything = fit_joint(record_sample(source, Part(), keys.state_hours), **keys.fit.model_dump(), resamples=0)
        whole = replace(climate, joint=everything.model, states_per_year=keys.yearly_states, resamples=())
    hours = sample.history.hours if sample.history else None
    evidence = Evidence(
        source=source,
        part=part,
        sample=sample,
        whole=whole,
        fidelity=check_fidelity(climate, sample.cells, keys.state_hours),
        storms=None if hours is None else fit_storms(hours, sample.hs, sample.histogram.years, confidence),
    )
    warnings = (*source.warnings, *sample.warnings, *fit.warnings, *evidence.fidelity.doubts())
    return Site(
        climate=climate, state_hours=keys.state_hours, confidence=confidence, evidence=evidence, warnings=warnings
    )


def _require_plausible(site: Site, level: Level) -> None:
    radius = level.reliability_index(site.climate.states_per_year)
    (hs, calm), (period, _) = site.climate.joint.from_normal(np.array([radius, -radius]), np.zeros(2))
    if not (max(calm, 0.01) < hs < HIGHEST_HS and MEDIAN_PERIODS[0] < period < MEDIAN_PERIODS[1]):
        fix = "Check the record's units and largest values" if site.evidence else "Check its parameters and their order"
        raise InputError(
            f"the joint model gives Hs {hs:.3g} m with a period of {period:.3g} s at a return period of "
            f"{level.return_period:.4g} years, which no sea has.{unit_hint(site.climate.joint)} {fix}, or ask for a "
            "shorter return period."
        )


def _doubts(keys: EnvironmentKeys, site: Site) -> Iterator[str]:
    kind, source = site.climate.joint.kind, site.evidence.source if site.evidence else None
    if kind != "tp" and keys.spectrum == "torsethaugen":
        yield (
            f"the joint model holds {kind.capitalize()}, which does not fix Tp in a two-peaked "
            'spectrum. The relation of JONSWAP stands in. Use Tp, or spectrum = "jonswap".'
        )
    if isinstance(source, Record) and source.step_hours and source.step_hours < 0.9 * keys.state_hours:
        yield (
            f"the record has a step of {source.step_hours:g} h, and its values are taken as sea states of "
            f"{keys.state_hours:g} h without averaging. Set environment.state_hours if you meant another duration."
        )
    if keys.part.name:
        yield (
            f"only part of the climate counts ({keys.part.name}), and q is the chance of exceedance in that part "
            "alone. The chance over all seasons and directions is higher."
        )


def _doubts_of_level(site: Site, level: Level) -> Iterator[str]:
    if site.evidence is None:
        return
    sample, whole, by_storms = site.evidence.sample, site.evidence.whole, site.evidence.hs_by_storms(level)
    hs, interval = astuple(site.hs(level))
    if sample.history and level.return_period > 2 * sample.histogram.years and hs < sample.hs.max():
        yield (
            f"the record reached Hs {sample.hs.max():.1f} m in {sample.histogram.years:.0f} years, above the fitted "
            f"{hs:.1f} m at q = {level.q:.3g}. Either that storm was a rare one, or the fit is too low: look at the "
            "plot of Hs."
        )
    if by_storms and by_storms.interval and by_storms.interval[0] > 1.02 * hs:
        yield (
            f"the peaks of storms give an Hs of at least {by_storms.interval[0]:.1f} m at q = {level.q:.3g}, where "
            f"the joint model gives {hs:.1f} m. The model may be too low: look at the plot of storms."
        )
    if interval and not 0.995 * interval[0] < hs < 1.005 * interval[1]:
        yield (
            f"the fitted Hs of {hs:.1f} m at q = {level.q:.3g} lies outside its own interval, so the record's largest "
            "storms are not like the rest. Check whether they are capped, missing or false."
        )
    in_all = float(whole.joint.marginal_hs(level.reliability_index(whole.states_per_year))) if whole else np.inf
    if hs > 1.05 * in_all:
        yield (
            f"this part gives Hs {hs:.1f} m at q = {level.q:.3g}, but the whole record only {in_all:.1f} m, and no "
            "part can exceed the whole. Either a few storms steer this fit, or the whole record's hides their kind."
        )
