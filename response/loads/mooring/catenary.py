"""An elastic catenary from an anchor on a flat seabed without friction.

The span and the rise run from the anchor to the fairlead. H and V are the horizontal and vertical force there.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy.optimize import brentq

from environment.common.arrays import Array, Integers, Values
from environment.errors import InputError

SLACK = 1e-12  # H over the line's weight, in a line that hangs straight down
TOLERANCE = 1e-11  # of the length
STEEL_STRAIN, FIBRE_STRAIN = 0.01, 0.03  # more than any pretension gives


@dataclass(frozen=True, kw_only=True)
class Segment:
    length: float  # unstretched
    weight: float  # in water, per metre
    axial_stiffness: float  # EA
    is_steel: bool = False

    def shape(self, h: Array, v: Array) -> Array:
        """Span, rise, ∂span/∂H, ∂span/∂V = ∂rise/∂H and ∂rise/∂V, with the force V at the upper end."""
        w, stretch = self.weight, 1 / self.axial_stiffness
        hanging = np.clip(v / w, 0, self.length)
        top, foot = np.maximum(v, 0), np.maximum(v - w * self.length, 0)
        upper, lower = np.hypot(h, top), np.hypot(h, foot)
        sines = (top + foot) / (upper + lower)
        # asinh(top/H) − asinh(foot/H), in a form that keeps its digits in a taut line
        turn = np.log1p(w * hanging * (1 + sines) / (foot + lower))
        lean = top / upper - foot / lower
        return np.array(
            [
                self.length - hanging + h * (turn / w + self.length * stretch),
                hanging * (sines + (top + foot) * stretch / 2),
                (turn - lean) / w + self.length * stretch,
                -h * hanging * sines / (upper * lower),
                lean / w + hanging * stretch,
            ]
        )


@dataclass(frozen=True)
class Catenary:
    segments: tuple[Segment, ...]  # from the anchor up; all sink

    @property
    def length(self) -> float:
        return sum(each.length for each in self.segments)

    @property
    def longest(self) -> float:
        """The longest that it can be stretched to at rest."""
        return sum(each.length * (1 + (STEEL_STRAIN if each.is_steel else FIBRE_STRAIN)) for each in self.segments)

    @property
    def weight(self) -> float:
        return sum(each.length * each.weight for each in self.segments)

    def shape(self, h: Array, v: Array) -> Array:
        """As `Segment.shape`."""
        total = np.zeros((5, *np.shape(h)))
        for segment in reversed(self.segments):
            total += segment.shape(h, v)
            v = v - segment.weight * segment.length
        return total

    def forces(self, span: Values, rise: Values) -> tuple[Array, Array]:
        """H and V.

        >>> chain = Catenary((Segment(length=410.0, weight=1706.125, axial_stiffness=8.5e8),))
        >>> [round(float(force) / 1e3) for force in chain.forces(385.0, 90.0)]
        [390, 378]
        """
        size = np.broadcast(span, rise).shape
        x, z = (np.broadcast_to(each, size).ravel() for each in (span, np.maximum(rise, 1e-6 * self.length)))
        v, near = self.weight * (0.1 + z / self.length), TOLERANCE * self.length

        def past_span(h: Array, at: Integers) -> tuple[Array, Array]:
            """With V such that the line has its rise."""
            shapes = np.empty((5, len(at)))

            def past_rise(trial: Array, among: Integers) -> tuple[Array, Array]:
                shapes[:, among] = found = self.shape(h[among], trial)
                return found[1] - z[at[among]], found[4]

            v[at] = _root(past_rise, v[at], least=0.0, near=near / 100)
            spans, _, x_h, x_v, z_v = shapes
            return spans - x[at], x_h - x_v**2 / z_v

        h = _root(past_span, np.full(x.shape, self.weight / 2), least=SLACK * self.weight, near=near)
        return h.reshape(size), v.reshape(size)

    def on_seabed(self, v: float) -> float:
        """The unstretched length that lies there."""
        lengths = [each.length for each in reversed(self.segments)]
        weights = [each.length * each.weight for each in reversed(self.segments)]
        return float(max(self.length - np.interp(v, np.cumsum([0, *weights]), np.cumsum([0, *lengths])), 0.0))

    def lifting_tension(self, rise: float) -> float:
        """The fairlead tension above which the line pulls its anchor upwards."""
        v = np.array(self.weight)

        def excess(log_ratio: float) -> float:
            return float(self.shape(v * np.exp(log_ratio), v)[1] - rise)

        if excess(-20) <= 0:
            return self.weight
        return np.inf if excess(20) >= 0 else float(v * np.hypot(1, np.exp(brentq(excess, -20, 20))))


def _root(
    excess: Callable[[Array, Integers], tuple[Array, Array]], start: Array, *, least: float, near: float
) -> Array:
    """Where each of many rising functions is zero, or else `least`. `excess` gives the value and slope of some of them.

    Newton's method is held inside a bracket, since it can circle where the line comes taut. scipy's is not.
    """
    roots, at = start.copy(), np.arange(len(start))
    low, high = np.zeros(len(at)), np.full(len(at), np.inf)
    for turn in range(200):
        x = roots[at]
        value, slope = excess(x, at)
        low, high = np.where(value < 0, x, low), np.where(value > 0, x, high)
        is_open = ~(np.abs(value) < near) & ~(high <= np.maximum(least, low * (1 + 1e-14)))
        if not is_open.any():
            return roots
        at, (x, value, slope, low, high) = at[is_open], np.array([x, value, slope, low, high])[:, is_open]
        newton = np.maximum(x - value / np.maximum(slope, np.abs(value) / (30 * x)), np.maximum(x / 30, least))
        is_inside = (low < newton) & (newton < high) & (turn < 20)
        roots[at] = np.where(is_inside | (low == 0) | np.isinf(high), newton, np.sqrt(low * np.minimum(high, 1e100)))
    raise InputError("no shape was found for a mooring line. Check that its keys are in SI units.")
