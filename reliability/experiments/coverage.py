"""Where a set of runs lies among the sea states, and whether that is enough for a long-term value."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from environment.climate import Climate
from environment.common.arrays import Array
from environment.contours.curves import curve
from environment.diagnostics import Diagnostic
from environment.probability import Level
from environment.sea_states import SeaState, SeaStates
from reliability.design_methods.contour_method import states_on
from reliability.experiments.runs import Sample
from reliability.long_term.integration import COARSE_STEP, Lattice, LongTerm
from reliability.settings import Settings

FEWEST_RUNS, FEWEST_STATES = 24, 12
# Distances in standard normal space, where 0.1 is about 2% of an extreme Hs.
ON_CONTOUR, NARROWEST, FAR = 0.15, 0.25, 1.0
MOST_CONTOURS = 3  # runs on more of them fill the sea states between
WIDEST_GAP = 0.3  # in ln Tp


def log_hs_tp(states: SeaStates) -> Array:
    return np.log(np.column_stack([states.hs, states.tp]))


def to_normal(climate: Climate, states: SeaStates) -> Array:
    """Rows of u1 and u2: the nearest node of a lattice, and then a few of Newton's steps."""
    from scipy.spatial import KDTree

    def logs(u: Array) -> Array:
        return log_hs_tp(climate.sea_states(*u.T))

    wanted = log_hs_tp(states)
    nodes = Lattice.disc(9.0, COARSE_STEP).points
    u = nodes[KDTree(logs(nodes)).query(wanted)[1]]
    for _ in range(5):
        here = logs(u)
        jacobian = np.stack([(logs(u + step) - here) / 1e-3 for step in 1e-3 * np.eye(2)], axis=-1)
        newton = np.linalg.pinv(jacobian) @ (wanted - here)[..., None]
        u = u + np.clip(newton[..., 0], -COARSE_STEP, COARSE_STEP)
    return u


def nearest(points: Array, among: Array) -> Array:
    from scipy.spatial import KDTree

    return np.asarray(KDTree(among).query(points)[0])


@dataclass(frozen=True)
class RunCoverage:
    climate: Climate
    settings: Settings
    sample: Sample

    @cached_property
    def states(self) -> SeaStates:
        """The distinct sea states that were run."""
        return SeaStates.of(*self.sample.by_state)

    @cached_property
    def points(self) -> Array:
        return to_normal(self.climate, self.states)

    @property
    def radii(self) -> Array:
        return np.hypot(*self.points.T)

    def from_contour(self, level: Level) -> Array:
        """Each sea state's distance from a level's contour."""
        contour = curve(self.climate, level, self.settings.contour)
        line = states_on(self.climate, contour, np.linspace(-np.pi, np.pi, 1500))
        return nearest(self.points, to_normal(self.climate, line))

    def shortfall(self) -> str | None:
        """Why the runs give no long-term value, if they do not."""
        runs, states = len(self.sample), len(self.states)
        if states <= 1:
            return {0: "there are no runs", 1: "there is one run"}.get(runs, f"all {runs} runs are in one sea state")
        on = sorted((self.from_contour(level) < ON_CONTOUR for level in self.settings.levels), key=np.sum)
        inner, outer = np.quantile(self.radii, [0.1, 0.9])
        if np.any(on[-MOST_CONTOURS:], axis=0).mean() >= 0.9 or outer - inner < 2 * ON_CONTOUR:
            return f"the {runs} runs lie only on a contour"
        if runs < FEWEST_RUNS or states < FEWEST_STATES:
            return f"{runs} runs in {states} sea states are too few (the least is {FEWEST_RUNS} in {FEWEST_STATES})"
        is_flat = np.linalg.eigvalsh(np.cov(self.points.T))[0] < NARROWEST**2
        if is_flat or np.std(log_hs_tp(self.states), axis=0).min() < 0.03:
            return f"the {runs} runs lie along one line of sea states"
        return None

    def gap(self) -> SeaState | None:
        """The middle of the widest range of periods that has high seas and no run, where that range is wide."""
        radius = min(level.reliability_index(self.climate.states_per_year) for level in self.settings.levels)
        angle = np.linspace(-np.pi, np.pi, 721)
        contour = self.climate.sea_states(radius * np.cos(angle), radius * np.sin(angle))
        high_seas = contour.select(contour.hs > 0.3 * contour.hs.max())
        logs = np.log(high_seas.tp)
        visited = np.log(self.states.tp[self.radii > radius / 2])
        periods = np.sort(np.clip([-np.inf, *visited, np.inf], logs.min(), logs.max()))
        widest = np.argmax(np.diff(periods))
        low, high = periods[widest : widest + 2]
        if high - low < WIDEST_GAP:
            return None
        return high_seas.rows()[np.argmin(np.abs(logs - (low + high) / 2))]

    def check_periods(self) -> Iterator[Diagnostic]:
        if gap := self.gap():
            yield Diagnostic(
                "period-gap",
                f"no run lies anywhere near Hs {gap.hs:.1f} m, Tp {gap.tp:.1f} s. A resonance there would be missed, "
                "and the intervals do not allow for one. Add runs all round the contours.",
            )

    def distance(self, state: SeaState) -> float:
        """From a sea state to the nearest run, in standard normal space."""
        return nearest(to_normal(self.climate, SeaStates.of(state)), self.points).item()

    def check_extrapolation(self, long_term: LongTerm, x: float) -> Iterator[Diagnostic]:
        parts = long_term.integrand(x)
        is_far = nearest(long_term.lattice.points, self.points) > FAR
        share = parts[is_far].sum() / parts.sum()
        if share > 0.3:
            yield Diagnostic(
                "surface-extrapolated",
                f"{share:.0%} of the exceedances come from sea states far from any run, so the long-term value is an "
                "extrapolation. Add runs there.",
            )
