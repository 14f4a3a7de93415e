"""A long-term value's uncertainty by source, and what more runs would do to it."""

from dataclasses import dataclass, field
from math import ceil, hypot

RATE = 0.5  # the half-width falls as this power of the runs; 0.51 was measured from 300 to 2,000


@dataclass(frozen=True, kw_only=True)
class Sources:
    """Half-widths, in the response's unit. Each is None where the study has no such source."""

    value: float
    run_count: int = 0
    runs: float | None = None
    record: float | None = None
    models: dict[str, float] = field(default_factory=dict)  # the value under other models that fit as well

    @property
    def model(self) -> float | None:
        return max((abs(other - self.value) for other in self.models.values()), default=None)

    @property
    def largest(self) -> str | None:
        sizes = {name: size for name in ("runs", "record", "model") if (size := getattr(self, name))}
        return max(sizes, key=sizes.__getitem__, default=None)

    def after(self, run_count: int) -> float:
        """The half-width of the whole interval, with this many runs in all.

        >>> round(Sources(value=100, run_count=300, runs=8.0, record=3.0).after(1200), 1)
        5.0
        """
        return hypot((self.runs or 0.0) * (self.run_count / run_count) ** RATE, self.record or 0.0)

    def runs_needed(self, precision: float) -> int | None:
        """The runs in all that bring their own half-width down to this share of the value."""
        if self.runs is None or not self.value:
            return None
        return runs_needed(self.run_count, self.runs / abs(self.value), precision)


def runs_needed(run_count: int, half_width: float, wanted: float) -> int:
    return ceil(run_count * min(half_width / wanted, 1e4) ** (1 / RATE))
