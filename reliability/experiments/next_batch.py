"""One batch of runs for a simulator that the user runs, where each batch costs a round trip."""

from dataclasses import replace

import numpy as np

from environment.climate import Climate
from reliability.experiments.campaign import MARGIN, WORST_STATE_SHARE
from reliability.experiments.coverage import RunCoverage
from reliability.experiments.placement import survey
from reliability.experiments.planning import Planner
from reliability.experiments.repeats import FEWEST_REPEATS
from reliability.experiments.runs import Cases, Runs
from reliability.long_term.uncertainty import runs_needed
from reliability.settings import Settings

FIRST_BATCH, FEWEST = 60, 12


class NextBatch:
    """The next batch of runs. The same study and runs always give the same batch."""

    def __init__(self, climate: Climate, runs: Runs, settings: Settings) -> None:
        self._climate, self._runs, self._settings = climate, runs, settings
        self._rng = np.random.default_rng([settings.seed, 2, len(runs)])
        coverages = [RunCoverage(climate, settings, runs.sample(name)) for name in runs.values]
        self._covered = {each.sample.name: each for each in coverages if not each.shortfall()}
        self._lacks_a_response = len(self._covered) < len(coverages)
        fitted = replace(runs, values={name: runs.values[name] for name in self._covered})
        self._planner = Planner(climate, fitted, settings, self._rng, with_precision=True) if self._covered else None

    @property
    def half_width(self) -> float | None:
        """The widest that the runs so far leave on any long-term value, over that value."""
        return float(self._planner.half_widths.max()) if self._planner else None

    @property
    def fitted(self) -> int:
        return min((len(each.sample) for each in self._covered.values()), default=0)

    def usual_size(self) -> int:
        """The default size: at most doubling the runs, within the budget and no more than the precision needs."""
        room = max(self._settings.max_runs - len(self._runs), 0)
        precision = self._settings.precision
        if self.half_width is None:
            return min(FIRST_BATCH, room)
        size = max(self.fitted, FIRST_BATCH)
        # A survey alone does not show what it has missed.
        if precision and self.fitted > 1.5 * FIRST_BATCH and not self._lacks_a_response:
            missing = runs_needed(self.fitted, self.half_width, MARGIN * precision) - self.fitted
            size = min(size, max(missing, FEWEST)) if missing > 0 else 0
        return min(size, room)

    def cases(self, count: int) -> Cases:
        settings, planner = self._settings, self._planner
        if planner is None:
            return survey(self._climate, settings.levels, count, self._rng)
        needs_survey = self._lacks_a_response or any(each.gap() for each in self._covered.values())
        surveyed = count // 2 if needs_survey else 0
        # The first aimed batch may well move the worst sea states, so none is repeated before it is in.
        is_aimed = self.fitted > 1.5 * FIRST_BATCH
        seeds = int(WORST_STATE_SHARE * 1.5 * count) // len(planner.targets) if is_aimed else 0
        repeats = planner.in_worst_states(seeds if seeds >= FEWEST_REPEATS else 0)
        rest = planner.round(count - surveyed - len(repeats))
        return Cases.joined(rest, survey(self._climate, settings.levels, surveyed, self._rng), repeats)

    def for_sampling(self, count: int) -> Cases | None:
        return self._planner.for_sampling(count) if self._planner else None
