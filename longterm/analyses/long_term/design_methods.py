"""The design wave of a study's structure, and the warnings on it and on the design storm."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import zip_longest

import numpy as np

from environment.climate import Climate
from environment.common.arrays import Array
from environment.common.progress import stage
from environment.diagnostics import Diagnostic
from environment.sea_states import SeaState
from longterm.analyses.short_term.checks import check_sea_state, not_yet_said
from longterm.study.structure import Structure
from reliability.design_methods.comparison import Unavailable, compare_with_long_term
from reliability.design_methods.design_storm import DesignStorm
from reliability.design_methods.design_wave import NORSOK_RATIO, DesignWave, PeriodSearch, norsok_periods
from reliability.estimate import Bootstrap, Estimate
from reliability.long_term.analysis import Analysis
from reliability.results import LevelResult, ResponseResult
from reliability.settings import Settings
from response.analytic.crest import WaveHeight
from response.waves.stokes import check_regular_wave
from response.waves.validity import check_linear_breaking

DEEP = 1e4  # m, where a study gives no depth


@stage("running design waves")
def with_design_waves(
    responses: Mapping[str, ResponseResult],
    climate: Climate,
    structure: Structure,
    settings: Settings,
    depth: float | None,
) -> tuple[dict[str, ResponseResult], list[Diagnostic]]:
    """The same results with their design waves, and warnings. No failure here loses the rest of a study."""
    if not settings.design_wave:
        return dict(responses), []
    if not (structure.stokes or structure.regular):
        return _without(responses, "this kind of response takes no regular wave.")
    levels: dict[str, list[LevelResult]] = {name: [] for name in responses}
    warnings: list[Diagnostic] = []
    try:
        for i, (height, draws) in enumerate(wave_heights(climate, settings)):
            waves = _Waves(structure, settings, tuple(responses), height, draws)
            for name, response in responses.items():
                levels[name].append(replace(response.levels[i], wave=waves.result(name, response.levels[i])))
            place = f"the design wave at q = {settings.levels[i].q:.3g}: "
            warnings += [diagnostic.prefixed(place) for diagnostic in waves.check(depth or DEEP)]
    except Exception as error:
        return _without(responses, f"it failed with {type(error).__name__}: {error}")
    return {name: replace(response, levels=tuple(levels[name])) for name, response in responses.items()}, warnings


def _without(
    responses: Mapping[str, ResponseResult], reason: str
) -> tuple[dict[str, ResponseResult], list[Diagnostic]]:
    marked = {
        name: replace(response, levels=tuple(replace(level, wave=Unavailable(reason)) for level in response.levels))
        for name, response in responses.items()
    }
    return marked, [Diagnostic("no-design-wave", f"there is no design wave, as {reason}")]


def wave_heights(climate: Climate, settings: Settings) -> Iterator[tuple[float, Array | None]]:
    """Each level's height, and the same for each resampled record."""
    assert settings.design_wave
    rule = settings.design_wave.height
    if rule == "norsok":
        climates = [climate, *map(climate.variant, range(len(climate.resamples)))]
        for i in range(len(settings.levels)):
            best, *draws = (NORSOK_RATIO * each.extreme_hs(settings.levels[i]) for each in climates)
            yield best, np.array(draws) if draws else None
    else:
        model = WaveHeight(spectrum=climate.spectrum, duration=3600 * settings.state_hours, distribution=rule)
        analysis = Analysis(climate, model, settings)
        yield from zip_longest(analysis.values, analysis.member_values)


@dataclass(frozen=True)
class _Waves:
    """The regular waves of one level."""

    structure: Structure
    settings: Settings
    names: tuple[str, ...]
    height: float
    draws: Array | None

    @cached_property
    def _estimate(self) -> Estimate:
        return Estimate.around(self.height, self.draws, self.settings.confidence)

    @cached_property
    def _searches(self) -> dict[float, PeriodSearch]:
        """At the height, and at the ends of its interval."""
        return {height: self._search(height) for height in (self.height, *(self._estimate.interval or ()))}

    def _search(self, height: float) -> PeriodSearch:
        regular, asked = self.structure.stokes or self.structure.regular, self.settings.design_wave
        assert regular and asked

        def respond(period: float) -> dict[str, float]:
            values = regular(height, period)[0]
            return {name: self.structure.sign(name) * float(values[name]) for name in self.names if name in values}

        search = PeriodSearch(respond, asked.periods or norsok_periods(height))
        search.run(self.names, self.structure.periods)
        return search

    def result(self, name: str, level: LevelResult) -> DesignWave | Unavailable:
        search, asked = self._searches[self.height], self.settings.design_wave
        assert asked
        if not search.found:
            return Unavailable(f"no period gave a response: {next(iter(search.refused.values()))}")
        if not search.curve(name):
            return Unavailable("a regular wave does not give this response.")
        (period, value), reference = search.worst(name), level.reference
        draws = self._drawn(name)
        if draws is not None and reference and reference.draws is not None:
            draws = np.resize(draws, len(reference.draws))  # the surface's draws go through the records in turn
        if reference and draws is None and self.draws is not None:
            reference = replace(reference, draws=None)  # half of the ratio's uncertainty would mislead
        return DesignWave(
            height=self._estimate,
            rule=asked.height,
            theory="stokes" if self.structure.stokes else "linear",
            band=search.band,
            period=period,
            response=compare_with_long_term(Bootstrap(value, draws, self.settings.confidence), reference),
            tried=search.curve(name),
        )

    def _drawn(self, name: str) -> Array | None:
        """The worst response at each resampled height, by the parabola through the three that were run."""
        if self.draws is None or not all(search.curve(name) for search in self._searches.values()):
            return None
        heights, values = np.array([*self._searches]), [each.worst(name)[1] for each in self._searches.values()]
        return np.polyval(np.polyfit(heights - self.height, values, len(heights) - 1), self.draws - self.height)

    def check(self, depth: float) -> Iterator[Diagnostic]:
        search = self._searches[self.height]
        yield from self._check_searches()
        worst = {name: search.worst(name) for name in self.names if search.curve(name)}
        periods = sorted({period for period, _ in worst.values()})
        yield from not_yet_said(self._check_waves(periods, depth))
        for name, (_, value) in worst.items():
            for diagnostic in self.structure.check_signed_value(name, value):
                yield diagnostic.prefixed(f"{name}: ").about(name)

    def _check_searches(self) -> Iterator[Diagnostic]:
        search = self._searches[self.height]
        if search.refused:
            first, last = min(search.refused), max(search.refused)
            periods = f"{first:.1f} s" if first == last else f"some periods from {first:.1f} to {last:.1f} s"
            effect = "A worse response may lie there" if search.found else "No other period gave one"
            yield Diagnostic(
                "design-wave-period-failed",
                f"a wave {self.height:.1f} m high gave no response at {periods}. {effect}: {search.refused[first]}",
            )
        if search.found and not all(each.found for each in self._searches.values()):
            yield Diagnostic(
                "design-wave-no-interval",
                "no period gave a response at one end of the height's interval, so the response has no interval.",
            )

    def _check_waves(self, periods: list[float], depth: float) -> list[Diagnostic]:
        found: list[Diagnostic] = []
        for period in periods:
            if self.structure.stokes:
                found += check_regular_wave(self.height, period, depth, is_linear=False)
            else:
                found += self.structure.validity.check_wave(self.height, period)
        # A structure that judges its waves at all has said by now that the shortest breaks.
        if periods and not (found or self.structure.stokes):
            found += check_linear_breaking(self.height, periods[0], depth)
        return found


def check_design_storm(
    structure: Structure, name: str, result: LevelResult, depth: float | None
) -> Iterator[Diagnostic]:
    """The design storm's diagnostics, less those that the contour's worst sea state has drawn already."""
    storm, worst, long_term = result.storm, result.worst, result.comparison.long_term
    if isinstance(storm, Unavailable) and long_term:  # with no long-term value either, a warning has given the cause
        yield Diagnostic("no-design-storm", f"there is no design storm, as {storm.reason}")
    if not (isinstance(storm, DesignStorm) and worst and long_term):
        return

    def check(state: SeaState, value: float) -> Iterator[Diagnostic]:
        yield from check_sea_state(structure, state, depth)
        yield from structure.validity.check_response(name, state)
        yield from structure.check_signed_value(name, value)

    on_contour = check(worst, long_term.value)
    in_storm = check(storm.worst, storm.median.value.value)
    for diagnostic in not_yet_said(in_storm, on_contour):
        yield diagnostic.prefixed("in the design storm, ")
