"""Checks of a fitted joint model against the sea states that it was fitted to."""

from collections.abc import Iterator

import numpy as np
from scipy.special import ndtri

from environment.climate import Climate, Joint
from environment.diagnostics import Diagnostic
from environment.fit.hs import SHAPES
from environment.fit.sample import Sample
from environment.io.records import Record
from environment.io.scatter import ScatterTable
from environment.models.joint import JointModel
from environment.models.marginals import LoNoWe, Spliced, Weibull
from environment.probability import Level
from environment.steepness import is_too_steep
from environment.storms.peaks import StormFit

HIGHEST_SHARE = 0.005  # of the sea states


def check_highest_seas(source: Record | ScatterTable) -> Iterator[Diagnostic]:
    """Checks the steepness of the highest sea states, which shows a wrong unit or kind of period."""
    if isinstance(source, Record):
        hs, period, counts = source.hs, source.period, np.ones_like(source.hs)
        fix = 'give --hs-unit ft (in a study, read.hs_unit = "ft")'
    else:
        hs, period, counts = source.filled_classes()
        fix = "label it 'Hs (ft)'"
    order = np.argsort(-hs)
    last = np.searchsorted(np.cumsum(counts[order]), HIGHEST_SHARE * counts.sum())
    highest = hs >= hs[order[last]]
    mean_hs = np.average(hs[highest], weights=counts[highest])
    mean_period = np.average(period[highest], weights=counts[highest])
    if is_too_steep(mean_hs, mean_period, source.period_kind):
        yield Diagnostic(
            "sea-too-steep",
            f"{source.files[0]}: the highest seas have Hs {mean_hs:.3g} m and {source.period_kind.capitalize()} "
            f"{mean_period:.3g} s on average, which is steeper than real seas get. If Hs is in feet, {fix}. "
            "Otherwise check the kind of period.",
        )


def check_fit(model: Joint, sample: Sample) -> Iterator[Diagnostic]:
    """Checks the quantiles and the tail of the fitted Hs."""
    exceedance = np.geomspace(0.5, 10 / sample.histogram.states, 20)
    recorded = sample.histogram.exceeded_by(exceedance)
    fitted = model.marginal_hs(-ndtri(exceedance))
    errors = np.abs(fitted - recorded) / np.maximum(recorded, recorded[-1] / 2)
    worst = errors.argmax()
    if errors[worst] > 0.1:
        yield Diagnostic(
            "hs-fit-misses-record",
            f"the fitted Hs misses the record: the level passed by {exceedance[worst]:.2g} of the sea states is "
            f"{recorded[worst]:.2f} m in the record and {fitted[worst]:.2f} m in the fit. Look at the report's plot "
            "of Hs before using the result.",
        )
    tail = model.hs if isinstance(model, JointModel) else None
    if isinstance(tail, Weibull | LoNoWe | Spliced) and tail.shape < 1.1 * SHAPES[0]:
        yield Diagnostic(
            "hs-tail-heavy",
            "the tail of Hs is about as heavy as the fit allows, as where rare cyclones stand out from ordinary "
            "storms. The extrapolation rests on a few of them: use a longer record, or a cyclone study.",
        )


def check_extreme_hs(
    level: Level,
    hs: float,
    interval: tuple[float, float] | None,
    sample: Sample,
    storms: StormFit | None,
    whole: Climate | None,
) -> Iterator[Diagnostic]:
    """Checks the fitted Hs at a level. `whole` is the climate of the whole record, where only a part was fitted."""
    fitted = f"{hs:.1f} m at q = {level.q:.3g}"
    years = sample.histogram.years
    if sample.history and level.return_period > 2 * years and hs < sample.hs.max():
        yield Diagnostic(
            "record-above-extreme-hs",
            f"the record reached Hs {sample.hs.max():.1f} m in {years:.0f} years, above the fitted {fitted}. Either "
            "that storm was a rare one, or the fit is too low: look at the plot of Hs.",
        )
    by_storms = storms.hs(level.return_period) if storms else None
    if by_storms and by_storms[1] > 1.02 * hs:
        yield Diagnostic(
            "storm-peaks-above-extreme-hs",
            f"the peaks of storms give an Hs of at least {by_storms[1]:.1f} m at q = {level.q:.3g}, where "
            f"the joint model gives {hs:.1f} m. The model may be too low: look at the plot of storms.",
        )
    if interval and not 0.995 * interval[0] < hs < 1.005 * interval[1]:
        yield Diagnostic(
            "extreme-hs-outside-interval",
            f"the fitted Hs of {fitted} lies outside its own interval, so the record's largest storms are not like "
            "the rest. Check whether they are capped, missing or false.",
        )
    if whole and hs > 1.05 * whole.extreme_hs(level):
        yield Diagnostic(
            "part-above-whole",
            f"this part gives Hs {fitted}, but the whole record only {whole.extreme_hs(level):.1f} m, and no part can "
            "exceed the whole. Either a few storms steer this fit, or the whole record's hides their kind.",
        )
