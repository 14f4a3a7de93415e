"""Where a set of runs lies among the sea states, and whether that is enough for a long-term value."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from environment.climate import Climate
from environment.common.arrays import Array
from environment.contours.curves import curve
from environment.probability import Level
from reliability.experiments.runs import Sample
from reliability.long_term.integration import COARSE_STEP, Lattice, LongTerm
from reliability.settings import Settings

FEWEST_RUNS, FEWEST_STATES = 24, 12
# Distances in standard normal space, where 0.1 is about 2% of an extreme Hs.
ON_CONTOUR, NARROWEST, FAR = 0.15, 0.25, 1.0
MOST_CONTOURS = 3  # runs on more of them fill the sea states between
WIDEST_GAP = 0.3  # in ln Tp


def to_normal(climate: Climate, hs: Array, tp: Array) -> Array:
    """Rows of u1 and u2: the nearest node of a lattice, and then a few of Newton's steps."""
    from scipy.spatial import KDTree

    def logs(u: Array) -> Array:
        return np.log(np.column_stack(climate.sea_states(*u.T)))

    lattice, wanted = Lattice.disc(9.0, COARSE_STEP), np.log(np.column_stack([hs, tp]))
    nodes = np.column_stack([lattice.u1, lattice.u2])
    u = nodes[KDTree(logs(nodes)).query(wanted)[1]]
    for _ in range(5):
        here = logs(u)
        slopes = np.stack([(logs(u + step) - here) / 1e-3 for step in 1e-3 * np.eye(2)], axis=-1)
        u = u + np.clip((np.linalg.pinv(slopes) @ (wanted - here)[..., None])[..., 0], -COARSE_STEP, COARSE_STEP)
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
    def states(self) -> Array:
        """Rows of Hs and Tp, each once, in rising order."""
        return np.unique(np.column_stack([self.sample.hs, self.sample.tp]), axis=0)

    @cached_property
    def points(self) -> Array:
        return to_normal(self.climate, *self.states.T)

    def from_contour(self, level: Level) -> Array:
        hs, period = curve(self.climate, level, self.settings.contour).at(np.linspace(-np.pi, np.pi, 1500))
        return nearest(self.points, to_normal(self.climate, hs, self.climate.peak_period(hs, period)))

    def shortfall(self) -> str | None:
        """Why the runs give no long-term value, if they do not."""
        runs, states = len(self.sample.maxima), len(self.states)
        if states <= 1:
            return (
                f"all {runs} runs are in one sea state" if runs > 1 else f"there {('are no runs', 'is one run')[runs]}"
            )
        on = sorted((self.from_contour(level) < ON_CONTOUR for level in self.settings.levels), key=np.sum)
        inner, outer = np.quantile(np.hypot(*self.points.T), [0.1, 0.9])
        if np.any(on[-MOST_CONTOURS:], axis=0).mean() >= 0.9 or outer - inner < 2 * ON_CONTOUR:
            return f"the {runs} runs lie only on a contour"
        if runs < FEWEST_RUNS or states < FEWEST_STATES:
            return f"{runs} runs in {states} sea states are too few (the least is {FEWEST_RUNS} in {FEWEST_STATES})"
        is_flat = np.linalg.eigvalsh(np.cov(self.points.T))[0] < NARROWEST**2
        if is_flat or np.std(np.log(self.states), axis=0).min() < 0.03:
            return f"the {runs} runs lie along one line of sea states"
        return None

    def gap(self) -> tuple[float, float] | None:
        """Hs and Tp in the middle of the widest range of periods that has high seas and no run, where that is wide."""
        radius = min(level.reliability_index(self.climate.states_per_year) for level in self.settings.levels)
        angle = np.linspace(-np.pi, np.pi, 721)
        hs, tp = self.climate.sea_states(radius * np.cos(angle), radius * np.sin(angle))
        hs, logs = hs[hs > 0.3 * hs.max()], np.log(tp[hs > 0.3 * hs.max()])
        visited = np.log(self.states[np.hypot(*self.points.T) > radius / 2, 1])
        periods = np.sort(np.clip([-np.inf, *visited, np.inf], logs.min(), logs.max()))
        widest = int(np.argmax(np.diff(periods)))
        if periods[widest + 1] - periods[widest] < WIDEST_GAP:
            return None
        at = int(np.argmin(np.abs(logs - periods[widest : widest + 2].mean())))
        return float(hs[at]), float(np.exp(logs[at]))

    def doubts(self) -> Iterator[str]:
        if gap := self.gap():
            yield (
                f"no run lies anywhere near Hs {gap[0]:.1f} m, Tp {gap[1]:.1f} s. A resonance there would be missed, "
                "and the intervals do not allow for one. Add runs all round the contours."
            )

    def distance(self, hs: float, tp: float) -> float:
        """From a sea state to the nearest run."""
        return nearest(to_normal(self.climate, np.array([hs]), np.array([tp])), self.points).item()

    def doubts_of_value(self, long_term: LongTerm, x: float) -> Iterator[str]:
        parts, lattice = long_term.integrand(x), long_term.lattice
        share = parts[nearest(np.column_stack([lattice.u1, lattice.u2]), self.points) > FAR].sum() / parts.sum()
        if share > 0.3:
            yield (
                f"{share:.0%} of the exceedances come from sea states far from any run, so the long-term value is an "
                "extrapolation. Add runs there."
            )
