"""The whole analysis of a study."""

from collections.abc import Callable, Iterator
from math import pi

from threadpoolctl import threadpool_limits

from environment.constants import GRAVITY
from longterm.findings import Findings
from longterm.results import Results
from longterm.site import build_site
from longterm.study.loading import Study, StudySource, load_study
from reliability.analysis import LevelResult, analyse_distribution
from reliability.runs import Batch
from reliability.simulation import analyse_simulator

Progress = Callable[[int, int], None]
STEEPEST_SEA = 1 / 15  # 2π Hs/(g Tp²); DNV-RP-C205
BREAKING_HS = 0.5  # of the depth


def run(study: StudySource, *, jobs: int | None = None, progress: Progress | None = None) -> Results:
    """Analyses a study: a TOML file, or a mapping of the same keys.

    `progress` is called with the runs made and the runs in all. The numbers do not depend on `jobs`.
    """
    loaded = load_study(study)
    settings = loaded.analysis.build()
    # One BLAS thread is faster on these small matrices, and makes the last digits the same on any core count.
    with threadpool_limits(1, "blas"):
        structure = loaded.structure(jobs=jobs)
        site = build_site(loaded, settings.levels, methods=[settings.contour])
        with loaded.blame("response"):
            batches: list[Batch] = []
            if isinstance(structure.model, dict):
                responses = {n: analyse_distribution(site.climate, m, settings) for n, m in structure.model.items()}
            else:
                advance = counter(progress, settings.max_runs)
                responses, batches = analyse_simulator(site.climate, structure.model, settings, advance)
    warnings = [*site.warnings, *structure.warnings]
    for name, response in responses.items():
        warnings += response.warnings
        for result in response.levels:
            doubts = (*structure.doubts(name, result), *_doubts(loaded, result))
            warnings += [f"{name} at q = {result.level.q:.3g}: {doubt}" for doubt in doubts]
    findings = Findings(
        title=loaded.title,
        settings=settings,
        site=site,
        responses=responses,
        units={name: structure.unit(name) for name in responses},
        batches=tuple(batches),
        warnings=tuple(warnings),
    )
    return Results(findings)


def counter(progress: Progress | None, total: int) -> Callable[[int], None]:
    """Turns a simulator's reports of finished runs into a running count."""
    done = 0

    def advance(runs: int) -> None:
        nonlocal done
        done += runs
        if progress:
            progress(done, total)

    return advance


def _doubts(study: Study, result: LevelResult) -> Iterator[str]:
    worst, depth, percentile = result.worst, study.environment.depth, result.comparison.equivalent_percentile
    state = f"the worst sea state (Hs {worst.hs:.1f} m, Tp {worst.tp:.1f} s)"
    if 2 * pi * worst.hs / (GRAVITY * worst.tp**2) > STEEPEST_SEA:
        yield f"{state} is steeper than real seas get. The joint model overstates Hs at short periods."
    if depth and worst.hs > BREAKING_HS * depth:
        yield f"{state} would break in {depth:g} m of water, which neither the joint model nor the waves allow for."
    if percentile and not 0.005 < percentile.value < 0.995:
        yield (
            "the long-term value lies far in a tail of the worst sea state's distribution, so no percentile matches "
            "it reliably. The contour method does not suit this response."
        )
