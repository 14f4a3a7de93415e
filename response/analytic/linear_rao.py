"""The largest value of linear responses in a sea state."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from environment.common.arrays import Array
from environment.sea_states import SeaStates
from environment.spectra.moments import MomentTable
from environment.spectra.shapes import Spectrum
from response.analytic.oscillator import GaussianMaximum
from response.hydro.rao.transfer import Transfer
from response.quadrature import gauss_points

LOWEST, HIGHEST = 0.01, 300.0  # rad/s; no sea has energy beyond
_STEP = 0.008  # in ln omega, a ninth of the width of JONSWAP's peak
_LEAST_MOMENT = 1e-100  # for a sea with no energy within the table


def quadrature(nodes: Array) -> tuple[Array, Array]:
    """Frequencies and widths that resolve any wave spectrum, and every kink of a curve with these nodes."""
    edges = np.union1d(_even_grid(HIGHEST), np.clip(nodes, LOWEST, HIGHEST))
    return gauss_points(edges, 2)


def _even_grid(top: float) -> Array:
    return np.exp(np.arange(np.log(LOWEST), np.log(np.clip(top, 1, HIGHEST)) + 2 * _STEP, _STEP))


@dataclass(frozen=True)
class ResponseMoments:
    """The spectral moments m0 and m2 of several responses, which share one pass over the spectrum."""

    spectrum: Spectrum
    transfers: Sequence[Transfer]

    def at(self, index: int, hs: Array, tp: Array) -> list[Array]:
        return [np.maximum(moment, _LEAST_MOMENT) for moment in self._table.at(hs, tp)[2 * index : 2 * index + 2]]

    @cached_property
    def _table(self) -> MomentTable:
        grid = _even_grid(max(float(transfer.nodes[-1]) for transfer in self.transfers))
        weights = [_weights(transfer, order, grid) for transfer in self.transfers for order in (0, 2)]
        return MomentTable(self._density, grid, np.array(weights))

    def _density(self, omega: Array, hs: float, tp: Array) -> Array:
        """Kept from underflow, which would hide that a spectrum's shape is the same at every Hs."""
        return np.maximum(self.spectrum.density(omega, hs, tp), _LEAST_MOMENT * hs**2)


def _weights(transfer: Transfer, order: int, grid: Array) -> Array:
    """The spectrum is taken as linear between the grid's points, so a long table costs no more than a short one."""
    omega, widths = quadrature(transfer.nodes)
    parts = widths * transfer.gain(omega) ** 2 * omega**order
    place = np.interp(omega, grid, np.arange(len(grid)))
    below = np.minimum(place.astype(int), len(grid) - 2)
    upper = parts * (place - below)
    return np.bincount(np.r_[below, below + 1], np.r_[parts - upper, upper], len(grid)).astype(float)


@dataclass(frozen=True, kw_only=True)
class LinearResponse:
    moments: ResponseMoments
    index: int
    duration: float
    mean: float = 0.0

    def short_term(self, states: SeaStates) -> GaussianMaximum:
        m0, m2 = self.moments.at(self.index, states.hs, states.tp)
        return GaussianMaximum(m0, self.duration / (2 * np.pi) * np.sqrt(m2 / m0), self.mean)
