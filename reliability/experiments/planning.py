"""The next runs, placed by those so far."""

from dataclasses import replace
from typing import cast

import numpy as np

from environment.climate import Climate
from environment.common.arrays import Array
from environment.common.progress import tracked
from environment.errors import InputError
from environment.sea_states import SeaStates
from reliability.experiments.placement import MOST_SURVEY, drawn_from, proposal, survey
from reliability.experiments.repeats import repeated_worst
from reliability.experiments.runs import SAMPLING, WORST_STATE, Cases, Runs, Sample
from reliability.extremes.gumbel_fit import all_equal
from reliability.long_term.analysis import Analysis
from reliability.long_term.ensemble import PILOT_MEMBERS
from reliability.settings import Settings
from reliability.surrogate.fit import fit_surface
from reliability.surrogate.model import SurfaceDistribution

SURVEY_SHARE, CONTOUR_SHARE = 0.08, 0.2  # of each round
AIMED_POWER, SAMPLING_POWER = 0.9, 0.6
DRAWS_FOR_PRECISION = 200


class Planner:
    """Rough fits to every response, and the cases that would narrow their intervals."""

    def __init__(
        self,
        climate: Climate,
        runs: Runs,
        settings: Settings,
        rng: np.random.Generator,
        *,
        with_precision: bool = False,
    ) -> None:
        # The record's length is no matter for the runs, and where ln F is averaged they are placed as for F.
        self.climate, self.rng = replace(climate, resamples=()), rng
        self.settings = replace(settings, averaging="probability")
        self._draws = DRAWS_FOR_PRECISION if with_precision or settings.precision else PILOT_MEMBERS
        self.samples = [runs.sample(name) for name in runs.values]
        self.analyses = [self._analyse(sample) for sample in tracked(self.samples, "placing runs", "responses")]
        self.targets = [(analysis, i) for analysis in self.analyses for i in range(len(settings.levels))]

    def _analyse(self, sample: Sample) -> Analysis:
        require_variation(sample)
        fit = fit_surface(sample.states, sample.maxima, self.rng, rough=True)
        draws = fit.draw(self._draws, self.rng)
        best, draws = (surface.repeated(self.settings.runs_per_state) for surface in (fit.best, draws))
        return Analysis(self.climate, best, self.settings, draws, rough=True)

    @property
    def half_widths(self) -> Array:
        """The relative half-width of the interval, for each response and level."""
        found = [analysis.bootstrap(i).estimate() for analysis, i in tracked(self.targets, "placing runs", "intervals")]
        return np.array([each.half_width / max(abs(each.value), 1e-3 * each.half_width, 1e-300) for each in found])

    def round(self, count: int) -> Cases:
        """A round of cases: most where the exceedances arise, and the rest along the contours and all round."""
        surveyed = min(int(SURVEY_SHARE * count), MOST_SURVEY)
        along = int(CONTOUR_SHARE * count)
        aimed = self._drawn("aimed", count - surveyed - along, AIMED_POWER)
        on_contours = self._on_contours(along)
        return Cases.joined(aimed, on_contours, survey(self.climate, self.settings.levels, surveyed, self.rng))

    def for_sampling(self, count: int) -> Cases:
        return self._drawn(SAMPLING, count, SAMPLING_POWER)

    def in_worst_states(self, seeds: int) -> Cases:
        """Repeats in each worst sea state. One that was repeated before is kept if it is still as bad as any."""
        pairs = zip(self.analyses, self.samples, strict=True)
        states = [repeated_worst(a, sample, i)[0] for a, sample in pairs for i in range(len(self.settings.levels))]
        return Cases.of(WORST_STATE, SeaStates.of(*states).select(np.repeat(np.arange(len(states)), seeds)))

    def _drawn(self, purpose: str, count: int, power: float) -> Cases:
        """Cases drawn where the exceedances arise. The wider a response's interval at a level, the more it gets."""
        widths = self.half_widths + 1e-12
        shares = np.clip(widths / np.median(widths), 0.4, 2.5)
        lattice = max((analysis.coarse.lattice for analysis in self.analyses), key=lambda each: len(each.weight))
        densities = []
        for analysis in tracked(self.analyses, "placing runs", "responses"):
            drawn = cast(SurfaceDistribution, analysis.pilot_members_on(lattice).short_term)
            densities += [proposal(lattice, drawn, x, power) for x in analysis.values]
        return drawn_from(purpose, self.climate, lattice, shares @ densities / shares.sum(), count, self.rng)

    def _on_contours(self, count: int) -> Cases:
        """Cases in the worst sea states of the pilot members, so that each candidate gets runs by its chance."""
        levels, method = self.settings.levels, self.settings.contour
        targets = tracked(self.targets, "placing runs", "contours")
        states = SeaStates.joined(*(analysis.pilot_members.worst_states(levels[i], method) for analysis, i in targets))
        rows = np.resize(self.rng.permutation(len(states)), count)
        return Cases.of("contour", states.select((rows, 0)))


def require_variation(sample: Sample) -> None:
    if all_equal(sample.maxima):
        raise InputError(
            f"the maxima of '{sample.name}' are all equal ({sample.shown(sample.maxima[0])}) in {len(sample)} "
            "runs, whatever the sea state and seed, so there is nothing to fit. Make the response depend on hs, tp and "
            "seed, or leave it out."
        )
