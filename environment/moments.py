"""Weighted integrals of a spectrum, tabulated once so that they are cheap at many sea states."""

from collections.abc import Callable

import numpy as np

from environment.arrays import Array

# Beyond these the spectrum's shape is held; its level still follows Hs².
HS_RANGE = (0.02, 60.0)
TP_RANGE = (0.2, 200.0)


class MomentTable:
    """The sums of weights[i] × density(omega, hs, tp), by splines in ln Hs and ln Tp."""

    def __init__(self, density: Callable[[Array, float, Array], Array], omega: Array, weights: Array) -> None:
        from scipy.interpolate import RectBivariateSpline

        hs = np.concatenate([np.geomspace(HS_RANGE[0], 1, 12, endpoint=False), np.geomspace(1, HS_RANGE[1], 48)])
        tp = np.geomspace(*TP_RANGE, 400)
        sums = np.array([density(omega, h, tp[:, None]) @ weights.T / h**2 for h in hs])
        logs = np.log(np.maximum(sums, 1e-300))
        self._splines = [RectBivariateSpline(np.log(hs), np.log(tp), logs[..., i]) for i in range(len(weights))]

    def at(self, hs: Array, tp: Array) -> list[Array]:
        where = np.log(np.clip(hs, *HS_RANGE)), np.log(np.clip(tp, *TP_RANGE))
        return [hs**2 * np.exp(spline.ev(*where)) for spline in self._splines]
