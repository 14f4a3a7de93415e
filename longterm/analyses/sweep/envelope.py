"""The operating envelope of one variant of a study."""

from collections.abc import Iterator
from dataclasses import dataclass, field

import numpy as np

from environment.common.arrays import Array, Integers
from environment.diagnostics import Diagnostic
from environment.probability import Level
from environment.sea_states import SeaState, SeaStates
from longterm.analyses.short_term.checks import check_responses, check_sea_state
from longterm.analyses.site.analysis import Site, build_site
from longterm.analyses.sweep.limits import WrongRequest, check_unit, require_known
from longterm.analyses.sweep.outcomes import Outcome, check_runs, run_all, statistic
from longterm.analyses.sweep.request import Request
from longterm.analyses.sweep.variants import Variant
from longterm.execution.executor import Advance, Executor
from longterm.output import documents
from longterm.output.wording import Document
from longterm.study.loading import Study
from longterm.study.structure import Structure
from reliability.experiments.runs import run_seeds
from reliability.operability.limit_grid import Limit, LimitGrid, Survey, exact_grid
from reliability.operability.operating import Operating, in_calm_water, operating
from reliability.root_finding import BEST

HIGHEST = Level.from_return_period(100)  # the search ends at this level's Hs


@dataclass
class Envelopes:
    request: Request
    advance: Advance
    _last_site: Site | None = field(default=None, init=False)

    def of(self, variant: Variant, executor: Executor) -> tuple[Outcome, Document]:
        study, outcome, site = variant.study, Outcome.begun(executor, self.request), self._site(variant)
        checks, top = outcome.structure.checks, site.hs(HIGHEST).value
        static = {limit: checks[limit.name] - limit.value for limit in outcome.limits if limit.name in checks}
        limits = [limit for limit in outcome.limits if limit not in static]
        if not limits:
            raise WrongRequest("no wave changes a static check. An envelope needs a limit on a response too.")
        outcome.warnings += site.warnings
        if static and max(static.values()) > 0:
            return outcome, _document(in_calm_water(0), [max(static, key=lambda limit: static[limit])])
        grid = self._grid(executor, site, limits, top)
        found = operating(site.climate, grid, study.analysis.confidence)
        outcome.warnings += [*check_runs(study, outcome.structure, self.request)]
        outcome.warnings += _check_grid(study, outcome, limits, grid, found)
        outcome.warnings += self._check_limit_units(outcome.structure, limits, grid)
        if outcome.structure.validity.limits_values and (edge := _edge(grid, found)):
            outcome.warnings += self._check_edge(executor, edge)
        return outcome, _document(found, limits)

    def _check_limit_units(self, structure: Structure, limits: list[Limit], grid: LimitGrid) -> Iterator[Diagnostic]:
        """Against the highest sea that was run. Limits that are never reached have a warning of their own."""
        asked = {limit.name: limit for limit in self.request.limits}
        for limit, excess in zip(limits, grid.excess[:, BEST, -1], strict=True):
            if excess.min() > 0 and not grid.failed:
                results = limit.value + limit.sign * excess * abs(limit.value)
                yield from check_unit(asked[limit.name], results.tolist(), structure.unit(limit.name))

    def _check_edge(self, executor: Executor, edge: SeaState) -> Iterator[Diagnostic]:
        """A response with no limit, such as the stroke, may leave the model's range in seas that count as allowed."""
        study, structure = executor.study, executor.structure
        seeds, (fraction,) = run_seeds(study.analysis.seed, 0, self.request.seed_count), self.request.percentiles
        with study.blame("response"):
            values = run_all(executor, self.advance, SeaStates.of(*[edge] * len(seeds)), seeds)
        for name, runs in values.items():
            value = float(np.nanquantile(runs, 1 - fraction if name in structure.minima else fraction))
            for each in structure.validity.check_value(name, value):
                yield each.prefixed(f"{name}, at the limiting Hs: ").about(name)

    def _site(self, variant: Variant) -> Site:
        """Records are fitted again only where the environment or the seed changes."""
        study = variant.study
        if not self._last_site or any(key.startswith(("environment", "analysis")) for key in variant.values):
            self._last_site = build_site(study, [HIGHEST])
        return self._last_site

    def _grid(self, executor: Executor, site: Site, limits: list[Limit], top: float) -> LimitGrid:
        study, structure, (fraction,) = executor.study, executor.structure, self.request.percentiles

        def simulate(states: SeaStates, seeds: Integers) -> dict[str, Array]:
            with study.blame("response"):
                values = run_all(executor, self.advance, states, seeds)
            require_known(limits, values, structure.checks)
            return values

        if isinstance(structure.model, dict):
            require_known(limits, structure.model, structure.checks)
            return exact_grid(site.climate, structure.model, limits, fraction, top)
        return Survey(
            climate=site.climate,
            simulate=simulate,
            limits=limits,
            statistic=statistic(study, structure, self.request, fraction),
            seeds=run_seeds(study.analysis.seed, 0, self.request.seed_count),
        ).grid(top)


def _check_grid(
    study: Study, outcome: Outcome, limits: list[Limit], grid: LimitGrid, found: Operating
) -> Iterator[Diagnostic]:
    structure, top = outcome.structure, float(grid.hs[-1])
    if grid.failed:
        yield Diagnostic(
            "too-few-runs", f"too few runs finished in {grid.failed} of the sea states, which count as not allowed."
        )
    if found.governing is None:
        yield Diagnostic(
            "limit-never-reached",
            f"no limit is reached up to the 100-year Hs of {top:.3g} m, where the search ends. Check the units.",
        )
    if edge := _edge(grid, found):
        yield from check_sea_state(structure, edge, study.environment.depth)
        # A limit that does not govern may do so once its response is right.
        yield from check_responses(structure, edge, [each.name for each in limits])


def _edge(grid: LimitGrid, found: Operating) -> SeaState | None:
    """The sea state in which a limit is reached, or where the search ends if none is."""
    if found.governing is None:
        return SeaState(float(grid.hs[-1]), float(np.median(grid.tp[-1])))
    return found.state


def _document(found: Operating, limits: list[Limit]) -> Document:
    return {
        "hs": documents.estimate(found.hs),
        "tp": found.state.tp if found.state else None,
        "governing": None if found.governing is None else limits[found.governing].name,
        "share_of_time": documents.estimate(found.share),
        "share_below_hs": documents.estimate(found.share_below_hs),
    }
