"""What a user may say about a record that its files leave open."""

from dataclasses import dataclass
from typing import Literal, get_args

from environment.errors import InputError
from environment.spectra.periods import PeriodKind

HsUnit = Literal["m", "cm", "mm", "ft"]


@dataclass(frozen=True, kw_only=True)
class ReadOptions:
    """Whatever is None is found from the files. A column is given by its name, or by its position from 1."""

    hs_column: str | None = None
    period_column: str | None = None
    direction_column: str | None = None
    time_column: str | None = None
    period_kind: PeriodKind | None = None
    hs_unit: HsUnit | None = None
    day_first: bool | None = None
    position: tuple[float, float] | None = None
    """Latitude and longitude in degrees, north and east."""
    station: str | None = None
    sheet: str | None = None

    def __post_init__(self) -> None:
        for key, accepted in (("period_kind", get_args(PeriodKind)), ("hs_unit", get_args(HsUnit))):
            if (value := getattr(self, key)) not in (None, *accepted):
                raise InputError(f"{key} is {value!r}. Give one of {', '.join(accepted)}.")
        if self.day_first not in (None, True, False):
            raise InputError(f"day_first is {self.day_first!r}. Give true or false.")
        if self.position is not None and not _is_position(self.position):
            raise InputError(
                f"position is {self.position!r}. Give a latitude from -90 to 90, then a longitude from -180 to 360."
            )


def option(key: str, value: str = "") -> str:
    """An option as a message names it.

    >>> option("period_kind", "tp")
    '--period-kind tp (in a study, read.period_kind)'
    """
    return f"--{key.replace('_', '-')} {value}".strip() + f" (in a study, read.{key})"


def _is_position(position: tuple[float, float]) -> bool:
    try:
        latitude, longitude = position
        return abs(latitude) <= 90 and -180 <= longitude <= 360
    except (TypeError, ValueError):
        return False
