"""What a sweep is asked for, and whether that makes sense."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import combinations
from typing import Literal

from environment.errors import InputError
from longterm.analyses.short_term.analysis import LIMITS, require_in_range
from longterm.analyses.sweep.limits import AskedLimit
from longterm.analyses.sweep.values import overlap
from longterm.study.analysis.keys import MOST_LEVELS, AnalysisKeys
from reliability.extremes.gumbel_fit import FEWEST_MAXIMA, require_fraction

Mode = Literal["sea_state", "regular_wave", "long_term", "envelope"]
USUAL_SEEDS = 32

_CLIMATE = ("hs", "period", "pca", "records", "read", "fit", "months", "sector_deg", "states_per_year")
_OF_THE_SITE = tuple(f"environment.{key}" for key in _CLIMATE)
_OF_THE_ANALYSIS = tuple(f"analysis.{key}" for key in AnalysisKeys.model_fields if key not in ("seed", "gumbel_method"))
_OF_THE_SEA = ("environment.spectrum", "environment.gamma", "environment.state_hours", "analysis")
_IDLE: dict[Mode, tuple[str, tuple[str, ...]]] = {
    "sea_state": ("one sea state. Leave out --hs and --tp", _OF_THE_SITE + _OF_THE_ANALYSIS),
    "regular_wave": ("one regular wave. Leave out --wave-height and --wave-period", _OF_THE_SITE + _OF_THE_SEA),
    "envelope": ("an operating envelope. Leave out --envelope", _OF_THE_ANALYSIS),
    "long_term": ("", ()),
}


@dataclass(frozen=True, kw_only=True)
class Request:
    hs: float | None
    tp: float | None
    seeds: int | None
    duration: float | None
    wave_height: float | None
    wave_period: float | None
    envelope: bool
    percentiles: tuple[float, ...]
    limits: tuple[AskedLimit, ...]
    solve: tuple[str, float, float] | None  # the key and its bounds
    has_level: bool  # q or a return period was given

    @property
    def mode(self) -> Mode:
        if self.envelope:
            return "envelope"
        return "sea_state" if self.hs else "regular_wave" if self.wave_height else "long_term"

    @property
    def seed_count(self) -> int:
        return int(self.seeds or USUAL_SEEDS)

    def check(self, varied: Sequence[str]) -> None:
        self._check_numbers()
        self._check_mode()
        self._check_task(varied)
        keys = [*varied, self.solve[0]] if self.solve else varied
        for key in keys:
            self._check_bearing(key)
        for one, other in combinations(keys, 2):
            if overlap(one, other):
                raise InputError(f"{one} and {other} set the same value. Leave one out.")

    def _check_numbers(self) -> None:
        require_in_range({name: getattr(self, name) for name in LIMITS}, fewest_seeds=FEWEST_MAXIMA)
        if not 1 <= len(self.percentiles) <= MOST_LEVELS:
            raise InputError(f"give from 1 to {MOST_LEVELS} percentiles.")
        for fraction in self.percentiles:
            require_fraction(fraction, "a percentile")

    def _check_mode(self) -> None:
        sea, wave = (self.hs, self.tp), (self.wave_height, self.wave_period)
        is_half_given = any(sea) != all(sea) or any(wave) != all(wave)
        modes = any(sea) + any(wave) + self.envelope + self.has_level
        if is_half_given or modes > 1:
            raise InputError(
                "give only one of: a sea state, with both --hs and --tp; a regular wave, with both --wave-height and "
                "--wave-period; --envelope; or a long-term level, with --q or --return-period."
            )
        if (self.seeds or self.duration) and self.mode in ("regular_wave", "long_term"):
            raise InputError(
                "--seeds and --duration go with a sea state (--hs and --tp) or --envelope. The runs of a long-term "
                "analysis are set by analysis.max_runs."
            )

    def _check_task(self, varied: Sequence[str]) -> None:
        if self.solve and self.envelope:
            raise InputError("give --solve or --envelope, not both.")
        if (self.solve or self.envelope) and not self.limits:
            raise InputError(f"--{'solve' if self.solve else 'envelope'} needs a limit, as in --limit utilisation=1.")
        if not (varied or self.solve or self.envelope):
            raise InputError("there is nothing to sweep. Give a key and values, as in --vary response.offset=0,5,10.")
        if self.limits and len(self.percentiles) > 1 and self.mode in ("sea_state", "envelope"):
            raise InputError("a limit applies at one percentile. Give --percentile once.")

    def _check_bearing(self, key: str) -> None:
        if _is_in(key, "analysis.percentiles"):
            raise InputError("a sweep takes its percentiles from --percentile, which can be repeated.")
        if _is_in(key, "analysis.confidence", "title", "format", "fatigue"):
            raise InputError(f"{key} changes nothing that a sweep gives. Vary another key.")
        where, idle = _IDLE[self.mode]
        if _is_in(key, *idle):
            raise InputError(f"{key} has no bearing on {where}, or vary another key.")
        if self.has_level and _is_in(key, "analysis.q", "analysis.return_periods"):
            raise InputError(f"{key} and the level that was asked for set the same value. Leave one out.")


def _is_in(key: str, *places: str) -> bool:
    return any(f"{key}.".startswith(f"{place}.") for place in places)
