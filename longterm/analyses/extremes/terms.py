"""The options of an analysis of extremes: maxima or minima, the durations, and the percentiles."""

from collections.abc import Sequence
from dataclasses import dataclass
from math import isfinite
from numbers import Real

from environment.errors import InputError
from longterm.output.wording import Document
from reliability.extremes.gumbel_fit import require_fraction


@dataclass(frozen=True)
class Side:
    """Maxima or minima. Minima are fitted as the maxima of the negated response, and negated again in a document."""

    minima: bool

    @property
    def sign(self) -> int:
        return -1 if self.minima else 1

    @property
    def name(self) -> str:
        return "minima" if self.minima else "maxima"


@dataclass(frozen=True)
class Lengths:
    """The seconds in each run, and those that the answer is for. Either may be unstated."""

    run_duration: float | None = None
    duration: float | None = None

    def __post_init__(self) -> None:
        for name, seconds in (("--run-duration", self.run_duration), ("--duration", self.duration)):
            if seconds is not None:
                require_seconds(seconds, name)
        if self.duration is not None and self.run_duration is None:
            raise InputError("--duration needs --run-duration, the seconds in each run after its transient.")

    @property
    def ratio(self) -> float:
        return self.duration / self.run_duration if self.duration and self.run_duration else 1.0

    def document(self) -> Document:
        return {"run_duration": self.run_duration, "duration": self.duration or self.run_duration}


def require_seconds(seconds: float, name: str, *, least: float = 1e-3) -> float:
    if not (isinstance(seconds, Real) and isfinite(seconds) and least <= seconds <= 1e12):
        raise InputError(f"{name} is a time in seconds, from {least:g} to 1e12, got {seconds!r}.")
    return float(seconds)


def require_percentiles(percentiles: float | Sequence[float]) -> list[float]:
    try:
        listed = [float(fraction) for fraction in ([percentiles] if isinstance(percentiles, Real) else percentiles)]  # type: ignore[union-attr]
    except (TypeError, ValueError):
        listed = []
    if not listed:
        raise InputError(f"percentiles are fractions such as [0.5, 0.9], got {percentiles!r}.")
    return [require_fraction(fraction, "a percentile") for fraction in listed]
