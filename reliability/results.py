"""What an analysis finds for one response. A minimum is analysed as the maximum of its negative, and stays so here."""

from dataclasses import dataclass, field

from environment.common.arrays import Array
from environment.diagnostics import Diagnostic
from environment.probability import Level
from environment.sea_states import SeaState
from reliability.design_methods.comparison import Unavailable
from reliability.design_methods.contour_method import AlongContour, Comparison
from reliability.design_methods.corrections import Correction
from reliability.design_methods.design_storm import DesignStorm
from reliability.design_methods.design_wave import DesignWave
from reliability.estimate import Bootstrap, Estimate
from reliability.extremes.gumbel_fit import GumbelFit
from reliability.long_term.contributions import Contributions
from reliability.long_term.uncertainty import Sources


@dataclass(frozen=True, kw_only=True)
class LevelResult:
    level: Level
    hs: float  # marginal
    worst: SeaState | None  # None where no run lies on the contour, and there are too few elsewhere
    comparison: Comparison
    along: AlongContour | None = field(default=None, compare=False)
    contributions: Contributions | None = None
    fit: GumbelFit | None = None  # to the runs in the worst sea state, at their own length
    corrections: dict[str, Correction] = field(default_factory=dict)
    methods: dict[str, Estimate | None] = field(default_factory=dict)  # other ways to the long-term value
    sources: Sources | None = None
    reference: Bootstrap[float] | None = field(default=None, compare=False)  # the long-term value
    storm: DesignStorm | Unavailable | None = None  # None where it was not asked for
    wave: DesignWave | Unavailable | None = None


@dataclass(frozen=True, kw_only=True, eq=False)
class StateResult:
    """The runs in one sea state."""

    state: SeaState
    return_period: float  # of the IFORM contour through it
    runs: int
    mean: float
    percentiles: dict[float, Estimate | None]  # of the maximum in a whole sea state
    fit: GumbelFit | None


@dataclass(frozen=True, kw_only=True)
class ResponseResult:
    levels: tuple[LevelResult, ...]
    curve: tuple[Array, Array] | None = None  # responses, and their annual exceedance probabilities
    bend: Estimate | None = None  # of the maxima's tail away from Gumbel
    states: tuple[StateResult, ...] = ()  # only where the runs give no long-term value
    warnings: tuple[Diagnostic, ...] = ()
