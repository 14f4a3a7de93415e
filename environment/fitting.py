"""A joint model fitted to a record, with refits to resampled records for its uncertainty."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal

import numpy as np
from scipy.special import ndtri

from environment.arrays import Array, Integers
from environment.constants import HOURS_PER_YEAR
from environment.errors import InputError
from environment.fit_hs import Histogram, fit_lonowe, fit_weibull
from environment.fit_period import fit_period
from environment.joint import JointModel
from environment.records import Record
from environment.resampling import HsSample, blocks_of

HsFamily = Literal["lonowe", "weibull"]
FEWEST_YEARS, FEWEST_STATES = 0.5, 500
HS_CLASSES = 40
RESAMPLES = 400


@dataclass(frozen=True, kw_only=True)
class JointFit:
    model: JointModel
    resamples: tuple[JointModel, ...]
    years: float  # of data, gaps left out
    warnings: tuple[str, ...]


def fit_joint(
    record: Record, *, family: HsFamily = "lonowe", state_hours: float = 3.0, resamples: int = RESAMPLES, seed: int = 1
) -> JointFit:
    """Fits all sea states.

    A record without times is taken to hold one row for each sea state of `state_hours`.
    """
    step = record.step_hours or state_hours
    years = len(record.hs) * step / HOURS_PER_YEAR
    hours = step * np.arange(len(record.hs), dtype=float)
    if record.time is not None:
        hours = (record.time - record.time[0]) / np.timedelta64(1, "h")
    fit_hs, rng = fit_lonowe if family == "lonowe" else fit_weibull, np.random.default_rng(seed)
    try:
        _require_length(len(record.hs), years)
        blocks = blocks_of(hours, years)
        sample, sums = HsSample(record.hs, hours, blocks), _period_sums(record, blocks)

        def fit(histogram: Histogram, times_taken: Integers) -> JointModel:
            period_sums = np.tensordot(times_taken, sums, 1)
            return JointModel(hs=fit_hs(histogram), period=fit_period(period_sums, record.period_kind))

        model = fit(sample.whole, np.ones(len(sums), np.int64))
        draws = rng.multinomial(len(sums), np.full(len(sums), 1 / len(sums)), size=resamples)
        refits = tuple(fit(sample.redrawn(taken, model.hs, rng), taken) for taken in draws)
    except InputError as error:
        raise InputError(f"{record.files[0]}{' and others' * (len(record.files) > 1)}: {error}") from None
    warnings = (*_doubts_of_record(record, years), *_doubts_of_fit(model, sample.whole))
    return JointFit(model=model, resamples=refits, years=years, warnings=warnings)


def _require_length(states: int, years: float) -> None:
    if states < FEWEST_STATES or years < FEWEST_YEARS:
        raise InputError(
            f"the record is too short to fit: it has {states} usable sea states, or {365.25 * years:.1f} days. A fit "
            f"needs at least {FEWEST_STATES} states and half a year, and design work needs decades. Add more years, "
            "or give a published model in [environment.hs] and [environment.period]."
        )


def _period_sums(record: Record, blocks: Integers) -> Array:
    """The sums that `fit_period` takes, for each block."""
    classes = (record.hs / record.hs.max() * (HS_CLASSES - 1e-9)).astype(np.int64)
    cells, log_period = blocks * HS_CLASSES + classes, np.log(record.period)
    terms = (np.ones_like(log_period), record.hs, log_period, log_period**2)
    sums = [np.bincount(cells, term, (blocks[-1] + 1) * HS_CLASSES).reshape(-1, HS_CLASSES) for term in terms]
    return np.stack(sums, axis=1, dtype=float)


def _doubts_of_record(record: Record, years: float) -> Iterator[str]:
    if years < 9:  # ten years with the usual gaps pass
        yield (
            f"the record holds only {years:.1f} years of data. It may lack the storms that set the design value, and "
            "the intervals cannot allow for storms it lacks. Use 20 years or more."
        )
    if record.time is not None:
        by_month = np.bincount(record.time.astype("datetime64[M]").astype(np.int64) % 12, minlength=12)
        thin = np.flatnonzero(by_month < 0.5 * by_month.mean()) + 1
        if thin.size:
            yield (
                f"the record has less than half its share of rows in month(s) {', '.join(map(str, thin))}, so the fit "
                "leans to the other seasons. Use a record that covers the year evenly."
            )


def _doubts_of_fit(model: JointModel, histogram: Histogram) -> Iterator[str]:
    exceedance = np.geomspace(0.5, 10 / histogram.states, 20)
    recorded, fitted = histogram.exceeded_by(exceedance), model.hs.from_normal(-ndtri(exceedance))
    worst = np.argmax(np.abs(fitted - recorded) / np.maximum(recorded, recorded[-1] / 2))
    if abs(fitted - recorded)[worst] > 0.1 * max(recorded[worst], recorded[-1] / 2):
        yield (
            f"the fitted Hs misses the record: the level passed by {exceedance[worst]:.2g} of the sea states is "
            f"{recorded[worst]:.2f} m in the record and {fitted[worst]:.2f} m in the fit. Look at the report's plot "
            "of Hs before using the result."
        )
