"""One response's design values, from whatever runs there are."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from scipy.special import ndtri

from environment.climate import Climate
from environment.common.arrays import Array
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
from reliability.long_term.importance_sampling import Sampling
from reliability.long_term.integration import LongTerm
from reliability.results import LevelResult, ResponseResult
from reliability.settings import Settings
from reliability.surrogate import checks, screening
from reliability.surrogate.fit import DITHER, SurfaceFit, fit_surface
from reliability.surrogate.trend import eases_with_hs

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
    """`others` are further joint models of the same record. `in_words` spells a value in a warning."""
    reach = RunCoverage(climate, settings, replace(runs.sample(name), in_words=in_words))
    if shortfall := reach.shortfall():
        return analyse_contour_runs(reach, shortfall)
    return SurrogateAnalysis(reach, runs.sample(name, sampling=True)).result(others)


@dataclass
class SurrogateAnalysis:
    reach: RunCoverage
    sampled: Sample  # runs made for importance sampling alone

    def __post_init__(self) -> None:
        sample, settings = self.reach.sample, self.reach.settings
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
        self.analysis = Analysis(
            self.reach.climate, best, settings, draws, limits=(self._floor, screening.ceiling(sample))
        )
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
        law = self.fit.best.short_term(SeaStates(np.array([state.hs]), np.array([state.tp]))).warped
        return bool(law.scale / law.location > 10 * DITHER)

    def result(self, others: Mapping[str, Climate]) -> ResponseResult:
        levels = tuple(self._level(i, others) for i in range(len(self.worst)))
        bend, error = self.fit.bend
        reach = error * float(ndtri((1 + self.settings.confidence) / 2))
        return ResponseResult(
            levels=levels,
            curve=self.analysis.curve(),
            bend=Estimate(bend, (bend - reach, bend + reach)) if any(self.scatters) else None,
            warnings=(*self.warnings([level.comparison.long_term for level in levels]), *self._of_storms(levels)),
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
        sources = replace(result.sources, run_count=len(self.sample.maxima), models=models)
        storm = result.storm
        if isinstance(storm, DesignStorm) and self.reach.distance(storm.worst.hs, storm.worst.tp) > TOO_FAR:
            storm = Unavailable(f"no run lies anywhere near Hs {storm.worst.hs:.1f} m, Tp {storm.worst.tp:.1f} s.")
        return replace(result, fit=self._repeat_fits[i], methods=methods, sources=sources, storm=storm)

    def _of_storms(self, levels: tuple[LevelResult, ...]) -> Iterator[str]:
        for result in levels:
            if isinstance(result.storm, DesignStorm):
                hs, tp = result.storm.worst.hs, result.storm.worst.tp
                if self.reach.distance(hs, tp) > FAR or hs > HIGHER * self.sample.hs.max():
                    yield (
                        f"{self.sample.name} at q = {result.level.q:.3g}: the design storm (Hs {hs:.1f} m, Tp {tp:.1f} "
                        "s) is far from any run, so its values are an extrapolation. Run that sea state to check them."
                    )

    @cached_property
    def _repeat_fits(self) -> list[GumbelFit | None]:
        return [None if maxima is None else fit_repeats(maxima, self.settings) for _, maxima in self.worst]

    def by_sampling(self, i: int, confidence: float | None = None) -> Estimate | None:
        sampling = self._sampling[i]
        return sampling.value(confidence or self.settings.confidence) if sampling.weights_hold else None

    @cached_property
    def _sampling(self) -> list[Sampling]:
        sample = self.sampled if len(self.sampled.maxima) else self.reach.sample
        pairs = zip(self.analysis.values, self._chance_in_a_run, strict=True)
        return [Sampling(sample, self.fit.best, x, p) for x, p in pairs]

    @cached_property
    def _chance_in_a_run(self) -> list[float]:
        """That one run passes each long-term value. Only where it is not p itself does this lean on the surface."""
        analysis = self.analysis
        if self.settings.averaging == "probability" and self.settings.runs_per_state == 1:
            return analysis.probabilities
        single = LongTerm.on(analysis.long_term.lattice, analysis.climate, self.fit.best, "probability")
        return [single.exceedance(x) for x in analysis.values]

    @cached_property
    def _plain(self) -> SurfaceFit:
        """It has the same random dither, so that the two fits' evidence is of the same numbers."""
        return self._fitted(plain=True)

    def _fitted(self, *, plain: bool) -> SurfaceFit:
        sample = self.sample
        return fit_surface(
            sample.hs, sample.tp, sample.maxima, np.random.default_rng([self.settings.seed, 1]), plain=plain
        )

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

    def warnings(self, values: list[Estimate | None]) -> Iterator[str]:
        name = self.sample.name
        of_values = screening.doubts_of_values(self.sample, self._floor, self._dropped)
        yield from (f"{name}: {doubt}" for doubt in (*of_values, *self.reach.doubts(), *self._doubts_of_law()))
        for i, (level, value) in enumerate(zip(self.settings.levels, values, strict=True)):
            assert value
            yield from (f"{name} at q = {level.q:.3g}: {doubt}" for doubt in self._doubts(i, value))

    def _doubts_of_law(self) -> Iterator[str]:
        sample, extremes = self.sample, "maxima" if self.sample.sign > 0 else "minima"
        if self._departure:
            pairs = zip(self.settings.levels, self.if_gumbel, self.analysis.values, strict=True)
            effects = [
                f"{sample.shown(plain)}{f' ({(plain - x) / abs(x):+.1%})' if x else ''} at q = {level.q:.3g}"
                for level, plain, x in pairs
            ]
            heavy = " So heavy a tail is hard to pin down, and the true value may be more severe still."
            yield (
                f"the {extremes} are not Gumbel{self._departure}. The surface follows that. Taken as Gumbel, they "
                f"would give {', and '.join(effects)}.{heavy * ('heavier' in self._departure)}"
            )
        # A run that drew the surface to itself says little of the scatter, and a floor leaves only part of it.
        if any(self.scatters) and self.fit.best.floor == -np.inf:
            log_cdf = self.fit.free.short_term(SeaStates(sample.hs, sample.tp)).log_cdf(sample.maxima)
            yield from checks.doubts_of_residuals(log_cdf[self.fit.posterior.leverage < 0.2])

    def _doubts(self, i: int, value: Estimate) -> Iterator[str]:
        sample, best, (state, maxima) = self.sample, self.fit.best, self.worst[i]
        yield from self.reach.doubts_of_value(self.analysis.coarse, value.value)
        yield from checks.doubts_of_exceedances(sample, best, value.value)
        yield from checks.doubts_of_width(sample, value)
        yield from checks.doubts_of_sampling(sample, self.by_sampling(i, 0.99), value)
        if len(self.sampled.maxima) and not self.by_sampling(i):
            sampling = self._sampling[i]
            cause = f"it needs some {2 * max(sampling.runs_needed, len(self.sampled.maxima)):,} runs or more"
            if not sampling.weights_hold:
                cause = "the runs' weights do not suit this study, as when rows are lost or the climate is changed"
            yield f"importance sampling gives no value, since {cause}."
        if not self.scatters[i]:
            if eases_with_hs(sample):  # the worst sea state is then calm water, and the seed is not at fault
                return
            yield (
                "the maxima in the worst sea state are all equal, so the response is taken to have no short-term "
                "scatter and no percentile matches. If it should be random, use the seed."
            )
        elif maxima is not None:
            yield from checks.doubts_of_median(sample, state, maxima, best, self.draws)
