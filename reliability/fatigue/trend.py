"""A smooth guess at the damage rate in any sea state. It places runs and compares states, but gives no damage."""

import numpy as np

from environment.common.arrays import Array
from environment.sea_states import SeaStates
from reliability.fatigue.states import States

BUMPS, FINE_BUMPS = (4, 10), 36  # along ln Hs and ln Tp; and along ln Tp alone, for resonances
USUAL_POWER = 4.0  # of Hs
FLOOR = 1e-4  # of the usual rate at the same Hs; how far below it a run lies is of no interest
PENALTIES = np.geomspace(1e-3, 1e3, 13)


class Trend:
    """ln(rate) is a plane in ln Hs and ln Tp, plus bumps that are shrunk by cross-validation. Some rate is above 0."""

    def __init__(self, states: SeaStates, rates: Array) -> None:
        self._spans = [(x.min(), max(x.max(), x.min() + 0.01)) for x in np.log([states.hs, states.tp])]
        reduced = rates / states.hs**USUAL_POWER
        self._level = float(np.median(reduced[reduced > 0]))
        logs = np.log(np.maximum(reduced / self._level, FLOOR))
        self._limits = logs.min(), logs.max() + 1
        alone, across, along = self._terms(states)
        paired = (across[:, :, None] * along[:, None, :]).reshape(len(states), -1)
        self._coefficients = _ridge(np.hstack([alone, paired]), logs)

    def at(self, states: SeaStates) -> Array:
        alone, across, along = self._terms(states)
        first, paired = np.split(self._coefficients, [alone.shape[1]])
        logs = alone @ first + ((across @ paired.reshape(BUMPS)) * along).sum(axis=1)
        return self._level * states.hs**USUAL_POWER * np.exp(np.clip(logs, *self._limits))

    def total(self, states: States) -> float:
        return float(states.probability @ self.at(states))

    def _terms(self, states: SeaStates) -> tuple[Array, Array, Array]:
        """The single terms, and the bumps along Hs and along Tp whose products are terms too."""
        (low_hs, high_hs), (low_tp, high_tp) = self._spans
        low_hs = max(low_hs, high_hs - 3)  # calms do no damage, and should not use up the bumps
        x = (np.log(states.hs) - low_hs) / (high_hs - low_hs)
        y = np.clip((np.log(states.tp) - low_tp) / (high_tp - low_tp), 0, 1)
        across, along = _bumps(x, BUMPS[0]), _bumps(y, BUMPS[1])
        alone = np.column_stack([np.ones(len(states)), x, y, across, 2 * along, 2 * _bumps(y, FINE_BUMPS)])
        return alone, across, along


def _bumps(places: Array, count: int) -> Array:
    distances = np.clip(places, 0, 1)[:, None] * (count - 1) - np.arange(count)
    return np.exp(-0.5 * np.minimum(np.square(distances), 100))


def _ridge(basis: Array, values: Array) -> Array:
    """Ridge regression, with the penalty that best predicts each value from the others."""
    gram, best = basis.T @ basis, (np.inf, np.zeros(basis.shape[1]))
    for penalty in PENALTIES:
        solved = np.linalg.solve(gram + np.diag([1e-6] * 3 + [penalty] * (len(gram) - 3)), basis.T)
        coefficients, leverage = solved @ values, np.einsum("ij,ji->i", basis, solved)
        error = np.abs((values - basis @ coefficients) / np.maximum(1 - leverage, 1e-9)).mean()
        if error < best[0]:
            best = error, coefficients
    return best[1]
