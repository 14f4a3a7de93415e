"""From a study's [environment] to its wave climate, its contours, and the checks of both against the record."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from environment.climate import Climate
from environment.contours.contour import Contour, draw_contour
from environment.contours.curves import ContourMethod
from environment.diagnostics import Diagnostic
from environment.errors import InputError
from environment.fit.checks import check_extreme_hs
from environment.fit.joint import RESAMPLES, fit_joint
from environment.fit.parts import Part
from environment.fit.sample import Sample, record_sample, scatter_sample
from environment.io.records import Record
from environment.models.checks import check_spectrum, require_plausible
from environment.probability import Level
from environment.storms.peaks import StormFit, fit_storms
from longterm.analyses.site.checks import check_site_keys, check_use_of_record
from longterm.analyses.site.fidelity import Fidelity, measure_fidelity
from longterm.study.analysis.checks import check_analysis, check_levels
from longterm.study.environment.sources import WaveData
from longterm.study.loading import Study
from reliability.estimate import Estimate


@dataclass(frozen=True, kw_only=True)
class Evidence:
    """The sea states that a climate was fitted to, and what they say of the fit."""

    source: WaveData
    part: Part
    sample: Sample
    fidelity: Fidelity
    storms: StormFit | None
    whole: Climate | None  # where only a part is fitted


@dataclass(frozen=True, kw_only=True)
class Site:
    climate: Climate
    state_hours: float
    confidence: float
    evidence: Evidence | None  # None where the study gives the model
    contours: tuple[Contour, ...] = ()
    warnings: tuple[Diagnostic, ...] = ()

    @property
    def part_name(self) -> str:
        return self.evidence.part.name if self.evidence else ""

    @property
    def levels(self) -> list[Level]:
        return list(dict.fromkeys(contour.level for contour in self.contours))

    def hs(self, level: Level) -> Estimate:
        """The marginal Hs at a level."""
        refits = np.array([self.climate.variant(i).extreme_hs(level) for i in range(len(self.climate.resamples))])
        return Estimate.from_draws(self.climate.extreme_hs(level), refits if refits.size else None, self.confidence)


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
        return site_of(study, keys.read_records(study.folder), keys.part, levels, methods=methods, resamples=resamples)


def site_of(
    study: Study,
    source: WaveData | None,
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
    fix = "Check the record's units and largest values" if source else "Check its parameters and their order"
    climate = site.climate
    for level in levels:
        radius = level.reliability_index(climate.states_per_year)
        when = f"at a return period of {level.return_period:.4g} years"
        require_plausible(climate.joint, radius, when=when, fix=f"{fix}, or ask for a shorter return period.")
    lines = tuple(draw_contour(climate, level, method, confidence) for method in methods for level in levels)
    warnings = [*check_site_keys(study, source), *check_levels(levels, study.analysis), *site.warnings]
    warnings += check_spectrum(climate.spectrum, climate.joint.kind)
    warnings += check_use_of_record(keys, source)
    if evidence := site.evidence:
        for level in levels:
            hs = site.hs(level)
            warnings += check_extreme_hs(level, hs.value, hs.interval, evidence.sample, evidence.storms, evidence.whole)
    return replace(site, contours=lines, warnings=tuple(warnings))


def _fitted(study: Study, source: WaveData, part: Part, resamples: int, whole: Climate | None) -> Site:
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
        fidelity=measure_fidelity(climate, sample.cells, keys.state_hours),
        storms=None if hours is None else fit_storms(hours, sample.hs, sample.histogram.years, confidence),
    )
    warnings = (*source.diagnostics, *sample.warnings, *fit.warnings, *evidence.fidelity.check_errors())
    return Site(
        climate=climate, state_hours=keys.state_hours, confidence=confidence, evidence=evidence, warnings=warnings
    )
