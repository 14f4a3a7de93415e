"""Weighted integrals of a spectrum, tabulated once so that they are cheap at many sea states."""

from collections.abc import Callable

import numpy as np

from environment.common.arrays import Array

# Beyond these the spectrum's shape is held; its level still follows Hs².
HS_RANGE = (0.02, 60.0)
TP_RANGE = (0.2, 200.0)
_Splines = Callable[[Array, Array], list[Array]]


class MomentTable:
    """The sums of weights[i] × density(omega, hs, tp), by splines in ln Hs and ln Tp."""

    def __init__(self, density: Callable[[Array, float, Array], Array], omega: Array, weights: Array) -> None:
        hs = np.concatenate([np.geomspace(HS_RANGE[0], 1, 12, endpoint=False), np.geomspace(1, HS_RANGE[1], 48)])
        tp = np.geomspace(*TP_RANGE, 400)

        def shape_sums(height: float) -> Array:
            return density(omega, height, tp[:, None]) @ weights.T / height**2

        lowest = shape_sums(hs[0])
        if np.allclose(lowest, shape_sums(hs[-1]), rtol=1e-12, atol=0):  # the shape does not follow Hs
            self._logs = _curves(np.log(tp), _log(lowest))
        else:
            self._logs = _surfaces(np.log(hs), np.log(tp), _log(np.array([shape_sums(height) for height in hs])))

    def at(self, hs: Array, tp: Array) -> list[Array]:
        logs = self._logs(np.log(np.clip(hs, *HS_RANGE)), np.log(np.clip(tp, *TP_RANGE)))
        return [hs**2 * np.exp(log) for log in logs]


def _log(sums: Array) -> Array:
    return np.log(np.maximum(sums, 1e-300))


def _surfaces(log_hs: Array, log_tp: Array, values: Array) -> _Splines:
    from scipy.interpolate import RectBivariateSpline

    splines = [RectBivariateSpline(log_hs, log_tp, table) for table in np.moveaxis(values, -1, 0)]
    return lambda x, y: [spline.ev(x, y) for spline in splines]


def _curves(log_tp: Array, values: Array) -> _Splines:
    """What `_surfaces` gives for tables that are the same at every Hs, at a tenth of the cost."""
    from scipy.interpolate import CubicSpline

    splines = CubicSpline(log_tp, values.T, axis=1)
    return lambda _, y: list(splines(y))
