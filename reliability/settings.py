"""What an analysis is asked for."""

from dataclasses import dataclass
from typing import Literal

from environment.contours.curves import ContourMethod
from environment.probability import Level
from reliability.extremes.gumbel import Method
from reliability.long_term.integration import Averaging

HeightRule = Literal["forristall", "rayleigh", "norsok"]
STORM_BAND = (0.05, 0.95)


@dataclass(frozen=True, kw_only=True)
class CorrectionSettings:
    """The usual guesses at the effect of short-term variability."""

    omission: float = 0.15  # α₀², from 0.1 to 0.2 in Winterstein et al. (1993)
    factor: float = 1.2  # from 1.1 to 1.3 in Haver and Kleiven (2004)
    percentile: float = 0.9
    duration_hours: float | None = None  # six sea states by default


@dataclass(frozen=True, kw_only=True)
class WaveSettings:
    """How the design wave is chosen."""

    height: HeightRule = "forristall"
    periods: tuple[float, float] | None = None  # by default they follow from the height


@dataclass(frozen=True, kw_only=True)
class Settings:
    levels: tuple[Level, ...]
    percentiles: tuple[float, ...] = (0.85, 0.9, 0.95)
    averaging: Averaging = "probability"
    contour: ContourMethod = "iform"
    confidence: float = 0.95
    gumbel_method: Method = "moments"
    max_runs: int = 2000
    precision: float | None = None  # the half-width that the runs may leave, over the value
    sampling_runs: int = 0
    form: bool = True
    corrections: CorrectionSettings = CorrectionSettings()
    design_storm: tuple[float, float] | None = STORM_BAND  # points of the distribution of Tp given Hs
    design_wave: WaveSettings | None = None
    seed: int = 1
    state_hours: float = 3.0
    run_hours: float | None = None

    @property
    def runs_per_state(self) -> float:
        return self.state_hours / (self.run_hours or self.state_hours)
