"""One of the sea states that a user lists for fatigue."""

from typing import Annotated

from pydantic import Field

from environment.common.constants import HOURS_PER_YEAR
from environment.steepness import BREAKING_STEEPNESS, steepness
from longterm.study.reading.plausible import Plausible
from longterm.study.reading.table import Table

YEAR = 3600 * HOURS_PER_YEAR
STEEPEST = 2.1 * BREAKING_STEEPNESS  # a wave beyond this is refused
REGULAR, IRREGULAR = ("height", "period", "yearly_cycles"), ("hs", "tp", "probability")


class BlockKeys(Table):
    height: Annotated[float | None, Plausible(0.01, 40, "m")] = Field(default=None, ge=0.001, le=60)
    period: Annotated[float | None, Plausible(1, 40, "s")] = Field(default=None, ge=0.5, le=100)
    yearly_cycles: Annotated[float | None, Plausible(1e-4, 3e7)] = Field(default=None, ge=1e-6, le=1e9)
    hs: Annotated[float | None, Plausible(0.01, 25, "m")] = Field(default=None, ge=0.001, le=60)
    tp: Annotated[float | None, Plausible(1, 40, "s")] = Field(default=None, ge=0.5, le=100)
    probability: Annotated[float | None, Plausible(0, 1, "share")] = Field(default=None, ge=1e-12, le=1)

    def require_consistent(self) -> None:
        if tuple(given := self.given(*REGULAR, *IRREGULAR)) not in (REGULAR, IRREGULAR):
            raise ValueError(
                "give height, period and yearly_cycles for regular waves, or hs, tp and probability for an irregular "
                f"sea. This has {', '.join(given) or 'none of them'}."
            )
        height, period = self.size
        if self.is_regular and steepness(height, period) > STEEPEST:
            raise ValueError(f"{self} is far steeper than any sea. Check that its height and period are not swapped.")

    @property
    def is_regular(self) -> bool:
        return self.height is not None

    @property
    def size(self) -> tuple[float, float]:
        """The height and period, or Hs and Tp."""
        return self.height or self.hs or 0.0, self.period or self.tp or 0.0

    @property
    def share(self) -> float:
        """Of a year."""
        return self.probability or (self.yearly_cycles or 0.0) * self.size[1] / YEAR

    def __str__(self) -> str:
        return ("the wave of {:g} m and {:g} s" if self.is_regular else "Hs {:g} m, Tp {:g} s").format(*self.size)
