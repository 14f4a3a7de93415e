"""Runs a simulator in rounds, to a target precision or to the end of a budget."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from environment.climate import Climate
from environment.common.arrays import Array, Integers
from environment.diagnostics import Diagnostic
from environment.errors import InputError
from reliability.experiments.ledger import Batch, Ledger
from reliability.experiments.placement import MOST_SURVEY, survey
from reliability.experiments.planning import Planner
from reliability.experiments.repeats import FEWEST_REPEATS
from reliability.experiments.runs import SAMPLING, WORST_STATE, Cases, Runs
from reliability.long_term.uncertainty import runs_needed
from reliability.protocols import Simulator
from reliability.settings import Settings

SURVEY_SHARE, WORST_STATE_SHARE = 0.18, 0.16
FEWEST_SURVEY, FEWEST_AIMED = 24, 12
ROUNDS = 3
MOST_FAILED = 0.5
MARGIN = 0.95  # on a target precision, as the last fit and its draws differ a little from the rough ones
TOP_UP = 1 / 3  # of the budget, for levels that earlier runs do not serve
NEAR, BEYOND = 0.5, 0.25  # in reliability index: a level is served this near to one, and this far past the rarest


def first_survey(settings: Settings) -> int:
    return int(np.clip(SURVEY_SHARE * settings.max_runs, FEWEST_SURVEY, MOST_SURVEY))


@dataclass
class Campaign:
    """Rounds of runs. Each batch follows from the runs before it alone, so a stopped campaign resumes unchanged."""

    climate: Climate
    simulator: Simulator
    settings: Settings
    runs: Runs = field(default_factory=Runs)
    advance: Callable[[int], None] = lambda runs: None
    ledger: Ledger = field(default_factory=Ledger, kw_only=True)

    def run(self) -> Runs:
        self._require_budget()
        if earlier := self.ledger.earlier:
            self.advance(len(earlier))
            self._add(earlier.cases, earlier.seeds, earlier.values)
        for batch in self.ledger.batches:
            self._run_batch(batch)
        # Aiming by the few runs that survive would only spend the budget.
        while self.runs.most_missing <= MOST_FAILED * len(self.runs):
            if not (cases := self._next()):
                if self.ledger.batches:
                    self.ledger.finish()
                break
            batch = Batch(cases, self.runs.next_seeds(self.settings.seed, len(cases)))
            self.ledger.add(batch)
            self._run_batch(batch)
        return self.runs

    def _next(self) -> Cases | None:
        settings, batches = self.settings, self.ledger.batches
        rng = np.random.default_rng([settings.seed, 5, len(self.runs)] if self.runs else settings.seed)
        if self._surveyed and not batches:
            return survey(self.climate, settings.levels, self._surveyed, rng)
        planner = None
        previous = batches[-1].cases.purposes[0] if batches else ""
        self._require_budget()  # again, now that the responses are known
        if previous not in (WORST_STATE, SAMPLING) and self._budget - self._fitted >= FEWEST_REPEATS * self._states:
            planner = Planner(self.climate, self.runs, settings, rng)
            if (count := self._next_round(planner)) > 0:
                return planner.round(count)
            if batches:
                return planner.in_worst_states(self._last_repeats())
        cases = self.runs.cases  # part of a batch that another campaign left has no weights, and does not count
        weights = cases.weights[cases.purposes == SAMPLING]
        missing = settings.sampling_runs - int(np.isfinite(weights).sum())
        if missing > 0:
            return (planner or Planner(self.climate, self.runs, settings, rng)).for_sampling(missing)
        return None

    @property
    def _fitted(self) -> int:
        return _for_the_fit(self.runs)

    @property
    def _states(self) -> int:
        """How many worst sea states there are."""
        return max(len(self.runs.values), 1) * len(self.settings.levels)

    @cached_property
    def _inherited(self) -> int:
        return _for_the_fit(self.ledger.earlier)

    @cached_property
    def _is_served(self) -> bool:
        served, wanted = (
            np.array([level.reliability_index(self.climate.states_per_year) for level in levels])
            for levels in (self.ledger.served, self.settings.levels)
        )
        gaps = wanted[:, None] - served
        is_near = (np.abs(gaps) < NEAR).any(axis=1).all()
        return bool(is_near and wanted.max() < served.max() + BEYOND)

    @property
    def _budget(self) -> int:
        """The most runs. Earlier ones count, unless that leaves too few for a level that they do not serve."""
        most = self.settings.max_runs
        return most if self._is_served else max(most, self._inherited + int(TOP_UP * most))

    @property
    def _surveyed(self) -> int:
        return 0 if self._is_served else min(first_survey(self.settings), (self._budget - self._inherited) // 2)

    @property
    def _aimed_end(self) -> int:
        """How many runs there are at most, before those in the worst sea states."""
        return self._budget - self._states * self._repeats(self._budget - self._inherited)

    def _repeats(self, runs: int) -> int:
        return max(FEWEST_REPEATS, int(WORST_STATE_SHARE * runs) // self._states)

    def _last_repeats(self) -> int:
        """The seeds in each worst sea state: fewer where the precision was reached early."""
        most = (self._budget - self._fitted) // self._states
        if self._fitted >= self._aimed_end:
            return most
        return min(most, self._repeats(int((self._fitted - self._inherited) / (1 - WORST_STATE_SHARE))))

    def _next_round(self, planner: Planner) -> int:
        done, last, precision = self._fitted, self._aimed_end, self.settings.precision
        growth = min(3.0, (last / (self._inherited + self._surveyed)) ** (1 / ROUNDS) + 1e-9)
        goal = max(int(np.ceil(done * growth)), done + FEWEST_AIMED)
        if precision and done > first_survey(self.settings):  # a survey alone does not show what it has missed
            needed = runs_needed(done, float(planner.half_widths.max()), MARGIN * precision)
            # The forecast is rough, so the steps shorten as they near it.
            longest, shortest = max(2 * done, needed // 3), done + done // 8
            goal = done if needed <= done else min(goal, longest, max(int(0.8 * needed), shortest))
        is_last_round = goal > max(done, last - FEWEST_AIMED)
        return (last if is_last_round else min(goal, last)) - done

    def _require_budget(self) -> None:
        settings, budget, states = self.settings, self.settings.max_runs, self._states
        if budget < first_survey(settings) + FEWEST_AIMED + self._repeats(budget) * states:
            enough = max(60, int((FEWEST_AIMED + FEWEST_SURVEY + FEWEST_REPEATS * states) / (1 - SURVEY_SHARE)) + 1)
            raise InputError(
                f"analysis.max_runs = {budget} is too few for {max(len(self.runs.values), 1)} response(s) at "
                f"{len(settings.levels)} level(s). Allow {enough} or more; a few hundred give a useful interval."
            )

    def _run_batch(self, batch: Batch) -> None:
        values = self.simulator.simulate(batch.cases.states, batch.seeds, lambda runs, _: self.advance(len(runs)))
        self._add(batch.cases, batch.seeds, values)

    def _add(self, cases: Cases, seeds: Integers, values: dict[str, Array]) -> None:
        names = set(self.runs.values)
        if names and set(values) != names:
            raise InputError(
                f"the simulator gave the responses {sorted(values)}, but {sorted(names)} in earlier runs. "
                "Return the same responses from every run."
            )
        for name in sorted(self.runs.minima - set(values)):
            raise InputError(f"minima names '{name}', which is no response. Choose from: {', '.join(values)}.")
        self.runs = self.runs.with_more(cases, seeds, values)


def _for_the_fit(runs: Runs) -> int:
    return int(np.count_nonzero(runs.cases.purposes != SAMPLING))


def check_reuse(ledger: Ledger) -> Iterator[Diagnostic]:
    if ledger.earlier:
        yield Diagnostic(
            "runs-reused",
            f"{len(ledger.earlier):,} of the runs were placed for other [analysis] settings in this folder, and are "
            "reused. The intervals allow for where they lie. A new folder, or --fresh, gives slightly other numbers.",
        )
