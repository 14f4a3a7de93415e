"""The extremes of one run, from its time series."""

import threading
from dataclasses import dataclass, field
from pathlib import Path

from response.external.series import Series, read_series

LENGTH_TOLERANCE = 0.02  # moves a Gumbel distribution by 2% of its scale
_ONE_READER = threading.Lock()  # the HDF5 library is not safe in threads


@dataclass(frozen=True)
class Extremes:
    values: dict[str, float]
    units: dict[str, str] = field(default_factory=dict)
    seconds: float = 0.0  # the length after the transient. Of several channels, that furthest from the run length


@dataclass(frozen=True, kw_only=True)
class Channels:
    """What to take from each run's file."""

    by_response: dict[str, str]
    minima: frozenset[str]
    transient: float
    seconds: float  # the length that a run must have after its transient

    def read(self, path: Path) -> dict[str, Series]:
        with _ONE_READER:
            file = read_series(path)
            return {name: file.channel(channel).after(self.transient) for name, channel in self.by_response.items()}

    def extremes(self, series: dict[str, Series]) -> Extremes:
        return Extremes(
            values={name: one.minimum if name in self.minima else one.maximum for name, one in series.items()},
            units={name: one.unit for name, one in series.items()},
            seconds=max((one.duration for one in series.values()), key=lambda seconds: abs(seconds - self.seconds)),
        )

    def length_fault(self, seconds: float) -> str | None:
        if abs(seconds - self.seconds) <= LENGTH_TOLERANCE * self.seconds:
            return None
        cause = "stops early" if seconds < self.seconds else "is too long"
        return f"{cause}: it lasts {seconds:.6g} s after a transient of {self.transient:g} s, not {self.seconds:g} s"


def length_advice(seconds: float) -> str:
    return f"If that length is meant, set run_hours = {seconds / 3600:.4g}; if not, check transient and the runs"
