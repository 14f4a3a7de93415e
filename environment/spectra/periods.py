"""The kinds of wave period: spectral peak, mean zero-upcrossing, and energy."""

from typing import Literal

PeriodKind = Literal["tp", "tz", "te"]
