"""One response's design values, from whatever runs there are."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from scipy.special import ndtri

from environment.climate import Climate
from environment.common.arrays import Array
from environment.diagnostics import Diagnostic
from environment.errors import InputError
from environment.sea_states import SeaState, SeaStates
from reliability.design_methods.comparison import Unavailable
from reliability.design_methods.contour_runs import analyse_contour_runs
from reliability.design_methods.design_storm import DesignStorm
from reliability.estimate import Estimate
from reliability.experiments.coverage import FAR, RunCoverage
from reliability.experiments.planning import require_variation
from reliability.experiments.repeats import fit_repeats, repeated_worst
from reliability.experiments.runs import PLAIN, Runs, Sample
from reliability.extremes.gumbel_fit import GumbelFit, all_equal
from reliability.long_term.analysis import NO_OTHERS, Analysis
from reliability.long_term.importance_sampling import ImportanceSampling
from reliability.long_term.integration import LongTerm
from reliability.results import LevelResult, ResponseResult
from reliability.settings import Settings
from reliability.surrogate import checks, screening
from reliability.surrogate.fit import DITHER, SurfaceFit, fit_surface
from reliability.surrogate.screening import eases_with_hs

DRAWS = 400
CLEAR_EVIDENCE = 3.0  # odds of 20 to 1
TOO_FAR = 2 * FAR  # from any run, for the surface to give a design storm
HIGHER = 1.1  # times the highest Hs that was run


def analyse_runs(
    climate: Climate,
    runs: Runs,
    name: str,
    settings: Settings,
    others: Mapping[str, Climate] = NO_OTHERS,
    *,
    in_words: Callable[[float], str] = PLAIN,
) -> ResponseResult:
    """One response's results. `others` are further joint models of the record; `in_words` formats a value."""
    coverage = RunCoverage(climate, settings, replace(runs.sample(name), in_words=in_words))
    if shortfall := coverage.shortfall():
        return analyse_contour_runs(coverage, shortfall)
    return SurrogateAnalysis(coverage, runs.sample(name, sampling=True)).result(others)


@dataclass
class SurrogateAnalysis:
    coverage: RunCoverage
    sampled: Sample  # the runs for importance sampling alone

    def __post_init__(self) -> None:
        sample, settings = self.coverage.sample, self.coverage.settings
        require_variation(sample)
        self.sample, self.settings = sample, settings
        self.fit = self._fitted(plain=False)
        low = screening.too_low(sample, self.fit, np.random.default_rng([settings.seed, 4]))
        self._dropped = sample.select(low)
        if low.size:
            sample = self.sample = sample.without(low)
            self.fit = self._fitted(plain=False)
        self._floor = (self.fit.lower or self.fit).free.floor
        self.draws = self.fit.draw(DRAWS, np.random.default_rng([settings.seed, 3]))
        best, draws = (surface.repeated(settings.runs_per_state) for surface in (self.fit.best, self.draws))
        limits = self._floor, screening.ceiling(sample)
        self.analysis = Analysis(self.coverage.climate, best, settings, draws, limits=limits)
        self.worst = [repeated_worst(self.analysis, sample, i) for i in range(len(settings.levels))]
        self.scatters = [self._scatters(*each) for each in self.worst]
        if settings.averaging == "log" and not all(self.scatters):
            raise InputError(
                f"the maxima of '{sample.name}' are all equal from seed to seed, so ln F is infinite. Use the seed, or "
                'set analysis.averaging = "probability".'
            )

    def _scatters(self, state: SeaState, maxima: Array | None) -> bool:
        if maxima is not None:
            return not all_equal(maxima)
        warped = self.fit.best.short_term(SeaStates.of(state)).warped
        return bool(warped.scale / warped.location > 10 * DITHER)

    def result(self, others: Mapping[str, Climate]) -> ResponseResult:
        levels = tuple(self._level(i, others) for i in range(len(self.worst)))
        bend, error = self.fit.bend
        half_width = error * float(ndtri((1 + self.settings.confidence) / 2))
        return ResponseResult(
            levels=levels,
            curve=self.analysis.curve(),
            bend=Estimate.plus_minus(bend, half_width) if any(self.scatters) else None,
            warnings=(*self.check_fit(), *self._check_storms(levels)),
        )

    def _level(self, i: int, others: Mapping[str, Climate]) -> LevelResult:
        state, scatters = self.worst[i][0], self.scatters[i]
        result = self.analysis.level(i, state, others, scatters=scatters)
        assert result.sources
        methods, models = {"importance_sampling": self.by_sampling(i), **result.methods}, dict(result.sources.models)
        if scatters:
            methods["gumbel_surface"] = Estimate(self.if_gumbel[i])
            if not self._departure:
                models["Gumbel maxima"] = self.if_gumbel[i]
        sources = replace(result.sources, run_count=len(self.sample), models=models)
        storm = result.storm
        if isinstance(storm, DesignStorm) and self.coverage.distance(storm.worst) > TOO_FAR:
            storm = Unavailable(f"no run lies anywhere near Hs {storm.worst.hs:.1f} m, Tp {storm.worst.tp:.1f} s.")
        return replace(result, fit=self._repeat_fits[i], methods=methods, sources=sources, storm=storm)

    @cached_property
    def _repeat_fits(self) -> list[GumbelFit | None]:
        return [None if maxima is None else fit_repeats(maxima, self.settings) for _, maxima in self.worst]

    def by_sampling(self, i: int, confidence: float | None = None) -> Estimate | None:
        sampling = self._sampling[i]
        return sampling.value(confidence or self.settings.confidence) if sampling.weights_hold else None

    @cached_property
    def _sampling(self) -> list[ImportanceSampling]:
        sample = self.sampled or self.coverage.sample
        pairs = zip(self.analysis.values, self._chance_in_a_run, strict=True)
        return [ImportanceSampling(sample, self.fit.best, x, p) for x, p in pairs]

    @cached_property
    def _chance_in_a_run(self) -> list[float]:
        """The chance that one run passes each long-term value. It leans on the surface only where it is not p."""
        analysis = self.analysis
        if self.settings.averaging == "probability" and self.settings.runs_per_state == 1:
            return analysis.probabilities
        single = LongTerm.on(analysis.long_term.lattice, analysis.climate, self.fit.best, "probability")
        return [single.exceedance(x) for x in analysis.values]

    @cached_property
    def _plain(self) -> SurfaceFit:
        """The plain Gumbel fit, with the same random dither, so that the two fits' evidence is of the same numbers."""
        return self._fitted(plain=True)

    def _fitted(self, *, plain: bool) -> SurfaceFit:
        rng = np.random.default_rng([self.settings.seed, 1])
        return fit_surface(self.sample.states, self.sample.maxima, rng, plain=plain)

    @cached_property
    def if_gumbel(self) -> list[float]:
        """The long-term values, were the maxima taken as Gumbel."""
        analysis, whole = self.analysis, self._plain.free.repeated(self.settings.runs_per_state)
        return [analysis.value_under(i, analysis.climate, whole) for i in range(len(analysis.values))]

    @cached_property
    def _departure(self) -> str:
        """How the maxima are not Gumbel, where the runs show that."""
        bend, error = self.fit.bend
        if not any(self.scatters):
            return ""
        if checks.is_bent(bend, error):
            return f", but have a {'heavier' if bend > 0 else 'lighter'} tail"
        if (self.fit.lower or self.fit).posterior.log_evidence > self._plain.posterior.log_evidence + CLEAR_EVIDENCE:
            return " over the range of the response"
        is_odd = any(fit.anderson_darling.p_value < 2 * checks.ALARM for fit in self._repeat_fits if fit)
        return " in the worst sea state" if is_odd else ""

    def check_fit(self) -> Iterator[Diagnostic]:
        """The diagnostics of the response surface as a whole, and then those of each level."""
        yield from self.sample.attribute(screening.check_maxima(self.sample, self._floor, self._dropped))
        yield from self.sample.attribute(self.coverage.check_periods())
        yield from self.sample.attribute(self._check_distribution())
        for i, level in enumerate(self.settings.levels):
            yield from self.sample.attribute(self._check_level(i), level)

    def _check_storms(self, levels: tuple[LevelResult, ...]) -> Iterator[Diagnostic]:
        for result in levels:
            if isinstance(result.storm, DesignStorm):
                yield from self.sample.attribute(self._check_storm(result.storm.worst), result.level)

    def _check_storm(self, storm: SeaState) -> Iterator[Diagnostic]:
        if self.coverage.distance(storm) > FAR or storm.hs > HIGHER * self.sample.states.hs.max():
            yield Diagnostic(
                "design-storm-extrapolated",
                f"the design storm (Hs {storm.hs:.1f} m, Tp {storm.tp:.1f} s) is far from any run, so its values are "
                "an extrapolation. Run that sea state to check them.",
            )

    def _check_distribution(self) -> Iterator[Diagnostic]:
        sample = self.sample
        if self._departure:
            extremes = "maxima" if sample.sign > 0 else "minima"
            effects = []
            for level, plain, x in zip(self.settings.levels, self.if_gumbel, self.analysis.values, strict=True):
                change = f" ({(plain - x) / abs(x):+.1%})" if x else ""
                effects.append(f"{sample.shown(plain)}{change} at q = {level.q:.3g}")
            heavy = " So heavy a tail is hard to pin down, and the true value may be more severe still."
            yield Diagnostic(
                "not-gumbel",
                f"the {extremes} are not Gumbel{self._departure}. The surface follows that. Taken as Gumbel, they "
                f"would give {', and '.join(effects)}.{heavy if 'heavier' in self._departure else ''}",
            )
        # A run that drew the surface to itself says little of the scatter, and a floor leaves only part of it.
        if any(self.scatters) and self.fit.best.floor == -np.inf:
            log_cdf = self.fit.free.short_term(sample.states).log_cdf(sample.maxima)
            yield from checks.check_residuals(log_cdf[self.fit.posterior.leverage < 0.2])

    def _check_level(self, i: int) -> Iterator[Diagnostic]:
        sample = self.sample
        state, maxima = self.worst[i]
        value = self.analysis.bootstrap(i).estimate()
        yield from self.coverage.check_extrapolation(self.analysis.coarse, value.value)
        yield from checks.check_exceedances(sample, self.fit.best, value.value)
        yield from checks.check_width(sample, value)
        yield from checks.check_sampling(sample, self.by_sampling(i, 0.99), value)
        if self.sampled and not self.by_sampling(i):
            sampling = self._sampling[i]
            cause = f"it needs some {2 * max(sampling.runs_needed, len(self.sampled)):,} runs or more"
            if not sampling.weights_hold:
                cause = "the runs' weights do not suit this study, as when rows are lost or the climate is changed"
            yield Diagnostic("importance-sampling-unavailable", f"importance sampling gives no value, since {cause}.")
        if self.scatters[i] and maxima is not None:
            yield from checks.check_median(sample, state, maxima, self.fit.best, self.draws)
        # Where the response eases with Hs the worst sea state is calm water, and the seed is not at fault.
        if not self.scatters[i] and not eases_with_hs(sample):
            yield Diagnostic(
                "no-scatter",
                "the maxima in the worst sea state are all equal, so the response is taken to have no short-term "
                "scatter and no percentile matches. If it should be random, use the seed.",
            )
