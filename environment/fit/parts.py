"""A season or a direction sector of a site's climate."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from environment.common.arrays import Array, Mask
from environment.diagnostics import Diagnostic
from environment.errors import InputError
from environment.fit.spreading import spread_directions
from environment.io.records import Record
from environment.io.records.sampling import months_of

MONTHS = ("Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec")
DAYS = np.array([31, 28.25, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31])


@dataclass(frozen=True, kw_only=True)
class Part:
    """Months from 1, and a sector clockwise from its first edge up to its second, of where waves come from."""

    months: tuple[int, ...] | None = None
    sector_deg: tuple[float, float] | None = None

    @property
    def name(self) -> str:
        """
        >>> Part(months=(12, 1), sector_deg=(345, 15)).name
        'Dec Jan, from 345 to 15 deg'
        """
        months = [" ".join(MONTHS[month - 1] for month in self.months)] if self.months else []
        return ", ".join(months + (["from {:g} to {:g} deg".format(*self.sector_deg)] if self.sector_deg else []))

    def select(self, record: Record, weight: Array) -> tuple[Mask, float, tuple[Diagnostic, ...]]:
        """The rows in this part, its share of a year, and the warnings on both."""
        rows, share = np.ones(len(record.hs), dtype=bool), 1.0
        if self.months:
            if record.time is None:
                raise InputError("the record has no times, so it cannot be split by month. Add them.")
            rows = np.isin(months_of(record.time), self.months)
            share = float(DAYS[np.array(self.months) - 1].sum() / DAYS.sum())  # by the calendar, whatever the gaps
        if self.sector_deg is None:
            return rows, share, ()
        if record.direction_deg is None or np.isnan(record.direction_deg).all():
            raise InputError(
                "the record has no wave directions, so it cannot be split by sector. Name their column with "
                "--direction-column (in a study, read.direction_column)."
            )
        start, end = self.sector_deg
        known = rows & ~np.isnan(record.direction_deg)
        width = (end - start) % 360 or 360
        inside = known & ((spread_directions(record.direction_deg) - start) % 360 < width)
        share *= weight[inside].sum() / max(weight[known].sum(), 1e-12)
        return inside, share, tuple(_check_directions(record.hs[rows], ~known[rows], record.direction_is_assumed))


def _check_directions(hs: Array, undirected: Mask, is_assumed: bool) -> Iterator[Diagnostic]:
    if is_assumed:
        yield Diagnostic(
            "direction-convention-assumed",
            "the record does not say how its directions are measured. They are taken as where the waves come from, "
            "clockwise from north: check that against its source.",
        )
    ranked = undirected[np.argsort(-hs)]
    if ranked[:20].any() or any(ranked[:top].mean() > 0.02 for top in (100, 1000, None) if ranked.size):
        yield Diagnostic(
            "directions-missing",
            f"{ranked.sum():,} sea states have no direction, and are left out of every sector. {ranked[:100].sum()} "
            f"of the highest 100 are among them, up to Hs {hs[undirected].max():.1f} m. A sector's values may be too "
            "low: fill in their directions.",
        )
