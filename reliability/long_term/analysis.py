"""The long-term analysis and the contour method together, for a response whose short-term distribution is known."""

from collections.abc import Mapping
from contextlib import suppress
from functools import cached_property
from types import MappingProxyType

import numpy as np
from numpy.typing import ArrayLike

from environment.climate import Climate
from environment.common.arrays import Array
from environment.contours.curves import Curve, curve
from environment.errors import InputError
from environment.probability import Level
from environment.sea_states import SeaState, SeaStates
from reliability.design_methods import contour_method
from reliability.design_methods.comparison import Unavailable
from reliability.design_methods.contour_method import NO_LIMITS, Limits, WorstCase
from reliability.design_methods.corrections import corrections
from reliability.design_methods.design_storm import DesignStorm, design_storm
from reliability.estimate import Bootstrap, Estimate
from reliability.long_term.contributions import contributions
from reliability.long_term.ensemble import PILOT_MEMBERS, Ensemble, nodes_that_matter
from reliability.long_term.form import inverse_form_and_sorm
from reliability.long_term.integration import COARSE_STEP, FINE_STEP, Lattice, LongTerm, integrate
from reliability.long_term.uncertainty import Sources
from reliability.protocols import DistributionModel
from reliability.results import LevelResult, ResponseResult
from reliability.settings import Settings
from reliability.surrogate.model import ResponseSurface

NO_OTHERS: Mapping[str, Climate] = MappingProxyType({})


class Analysis:
    """One response's long-term distribution. `draws` are surfaces as likely as `model`, where that is itself fitted.

    A `rough` one is summed on the coarse lattice alone. No result passes the response's `limits`.
    """

    def __init__(
        self,
        climate: Climate,
        model: DistributionModel,
        settings: Settings,
        draws: ResponseSurface | None = None,
        *,
        rough: bool = False,
        limits: Limits = NO_LIMITS,
    ) -> None:
        self.climate, self.model, self.settings, self._draws = climate, model, settings, draws
        self.probabilities = [level.per_state(climate.states_per_year) for level in settings.levels]
        rarest = min(self.probabilities) / 10
        self.coarse = self.long_term = integrate(climate, model, settings.averaging, rarest=rarest, step=COARSE_STEP)
        self._guess_errors = [self.coarse.first_guess(p)[1] for p in self.probabilities]
        self.values = [self.coarse.value(p) for p in self.probabilities]
        if not rough:
            fine = Lattice.disc(self.coarse.lattice.u2.max() + COARSE_STEP, FINE_STEP)
            self.long_term = LongTerm.on(fine, climate, model, settings.averaging)
            guesses = zip(self.probabilities, self.values, self._guess_errors, strict=True)
            self.values = [self.long_term.value(p, near=(x, error / 10)) for p, x, error in guesses]
        self._limits, self._unlimited = limits, self.values
        self.values = np.clip(self.values, *limits).tolist()
        count = len(draws.weights) if draws else len(climate.resamples)
        self._resampled = [climate.variant(i) for i in range(count if climate.resamples else 1)]
        self.best = Ensemble([climate], model)
        self.members = Ensemble(self._resampled, draws or model) if count else None
        self._ensembles = Bootstrap(self.best, self.members, settings.confidence)

    def _limited(self, values: ArrayLike) -> Array:
        return np.clip(np.asarray(values), *self._limits)

    def contour(self, i: int) -> Curve:
        return curve(self.climate, self.settings.levels[i], self.settings.contour)

    def worst(self, i: int) -> SeaState:
        return contour_method.worst_sea_state(self.climate, self.model, self.contour(i))

    def bootstrap(self, i: int) -> Bootstrap[float]:
        """A level's long-term value, with its replicates."""
        return Bootstrap(self.values[i], self.member_values[i] if self.members else None, self.settings.confidence)

    def worst_case(self, i: int, worst: SeaState) -> WorstCase:
        """A level's worst case. Each member finds its own sea state, so the intervals allow for not knowing it."""
        settings = self.settings
        best = self.model.short_term(SeaStates.of(worst))
        members = self.members and self.members.in_worst_state(settings.levels[i], settings.contour)
        long_term = self.bootstrap(i).map(lambda x: np.expand_dims(x, -1))
        return WorstCase(long_term, Bootstrap(best, members, settings.confidence), self._limits)

    def level(self, i: int, worst: SeaState, others: Mapping[str, Climate], *, scatters: bool = True) -> LevelResult:
        """All results at one level. `others` are further joint models of the same record."""
        settings, level = self.settings, self.settings.levels[i]
        case = self.worst_case(i, worst)
        form = inverse_form_and_sorm(self.climate, self.model, level) if settings.form else {}
        in_worst = case.distribution.value
        scatters = scatters and bool(in_worst.quantile(0.9) > in_worst.quantile(0.5))
        return LevelResult(
            level=level,
            hs=self.climate.extreme_hs(level),
            worst=worst,
            comparison=contour_method.compare(case, settings.percentiles, scatters=scatters),
            along=contour_method.along_contour(self.climate, self.model, self.contour(i), self._limits),
            contributions=contributions(self.long_term, self.values[i]),
            corrections=corrections(case, self._ensembles, level, settings, scatters=scatters),
            methods={name: None if x is None else Estimate(self._limited(x).item()) for name, x in form.items()},
            sources=self._sources(i, others),
            reference=self.bootstrap(i),
            storm=self._storm(i, level) if settings.design_storm else None,
        )

    def _storm(self, i: int, level: Level) -> DesignStorm | Unavailable:
        try:
            return design_storm(self._ensembles, level, self.settings, self.bootstrap(i), self._limits)
        except Exception as error:  # a side result must not lose the study
            return Unavailable(f"it failed with {type(error).__name__}: {error}")

    def curve(self) -> tuple[Array, Array]:
        """Responses and their annual exceedance, from ten times the likeliest level to a tenth of the rarest."""
        low = self.coarse.value(min(10 * max(self.probabilities), 0.3))
        high = self.coarse.value(min(self.probabilities) / 10)
        x = np.unique([*self._limited(np.linspace(low, high, 40)), *self.values])
        per_state = np.array([self.long_term.exceedance(value) for value in x])
        return x, -np.expm1(-self.climate.states_per_year * per_state)

    def value_under(self, i: int, climate: Climate, model: DistributionModel) -> float:
        """A level's value under another climate or model. The coarse lattice's own small error is taken off."""
        other = LongTerm.on(self.coarse.lattice, climate, model, self.settings.averaging)
        p, near = self.probabilities[i], (self.values[i], self._guess_errors[i])
        value = self._unlimited[i] + other.value(p, near=near) - self.coarse.value(p, near=near)
        return self._limited(value).item()

    @cached_property
    def member_values(self) -> list[Array]:
        """Each level's value in every ensemble member."""
        return [self._values(i, self.members) for i in range(len(self.values))] if self.members else []

    def _values(self, i: int, members: Ensemble) -> Array:
        """The members' values, summed over a sample of the nodes whose own small error is then taken off."""
        near = self.values[i], 3 * self._guess_errors[i]
        task = self._nodes[i], self.settings.averaging, self.probabilities[i], near
        return self._limited(self._unlimited[i] + members.values(*task) - self.best.values(*task))

    @property
    def pilot_members(self) -> Ensemble:
        """Enough members to show where the exceedances may come from."""
        return (self.members or self.best).first(PILOT_MEMBERS)

    def pilot_members_on(self, lattice: Lattice) -> LongTerm:
        if lattice is self.coarse.lattice:
            return self._pilot_long_term
        return self.pilot_members.long_term(lattice, self.settings.averaging)

    @cached_property
    def _pilot_long_term(self) -> LongTerm:
        return self.pilot_members.long_term(self.coarse.lattice, self.settings.averaging)

    @cached_property
    def _nodes(self) -> list[Lattice]:
        return [nodes_that_matter(self._pilot_long_term, x) for x in self._unlimited]

    def _sources(self, i: int, others: Mapping[str, Climate]) -> Sources:
        def half_width(members: Ensemble) -> float:
            values = self._values(i, members) if self._draws and self.climate.resamples else self.member_values[i]
            return Estimate.around(self.values[i], values, self.settings.confidence).half_width

        models = {}
        for name, other in others.items():
            with suppress(InputError):  # a model whose integral does not settle gives no value to compare
                models[name] = self.value_under(i, other, self.model)
        return Sources(
            value=self.values[i],
            runs=half_width(Ensemble([self.climate], self._draws)) if self._draws else None,
            record=half_width(Ensemble(self._resampled, self.model)) if self.climate.resamples else None,
            models=models,
        )


def analyse_distribution(
    climate: Climate, model: DistributionModel, settings: Settings, others: Mapping[str, Climate] = NO_OTHERS
) -> ResponseResult:
    analysis = Analysis(climate, model, settings)
    levels = tuple(analysis.level(i, analysis.worst(i), others) for i in range(len(settings.levels)))
    return ResponseResult(levels=levels, curve=analysis.curve())
