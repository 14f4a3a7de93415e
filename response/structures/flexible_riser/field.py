"""Linear wave kinematics anywhere near the line, from a few time series.

The flow is a potential one, so u − iw is an analytic function of ζ = x + iz. It is expanded in powers of
(ζ − centre + iL)/(ζ − centre − iL), which is less than 1 in size everywhere under the surface.
"""

from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from environment.common.arrays import Array
from response.waves.kinematics import Band
from response.waves.linear import Complex, wavenumber

TOLERANCE, MOST_TERMS = 0.01, 48
WANDERING = ((7.0, 0.5), (16.0, 0.1), (30.0, 0.01))  # how far from rest the line may be in a storm, and that weight
RIDGE = 1e-5  # keeps the coefficients small enough to be summed in float32
SPACING, MOST_STATIONS = 10.0, 32  # m, in the lowest band
DEEPEST, HIGHEST = -80.0, 20.0  # m; beyond these the surface's phase hardly bears on a node
STEEP = 0.3  # a line that leans less than this stays under one part of the wave for as far as that reaches down


@dataclass(frozen=True, kw_only=True)
class Field:
    depth: float
    centre: float  # the x at which the line last crosses the surface, or is nearest it
    length: float
    terms: int
    places: Complex  # where the expansion is fitted
    weights: Array
    error: float = 0.0  # rms over the line, at the worst frequency that has energy

    @classmethod
    def fitted(cls, position: Array, depth: float, band: Band) -> "Field":
        """With the fewest terms that meet the tolerance."""
        centre = _centre(position)
        places, weights = _places(position, depth, 1 / 3**band.octave)
        omega = np.geomspace(0.15, 0.4 * band.highest, 12)
        exact = _velocities(places, omega, depth) * weights
        field = partial(cls, depth=depth, centre=centre, places=places, weights=weights)
        for terms in (*range(8, 24, 2), *range(24, MOST_TERMS + 1, 8)):
            fields = [field(length=length / 3**band.octave, terms=terms) for length in (15, 30, 60, 120, 240)]
            errors = [each._error(exact) for each in fields]
            if min(errors) < TOLERANCE:
                break
        return replace(fields[int(np.argmin(errors))], error=min(errors))

    def transfer(self, omega: Array) -> Complex:
        """Per metre of elevation at x = 0: the elevation at the centre, and each coefficient's two parts in turn."""
        projector = self._projector() * self.weights.T
        chunks = np.array_split(omega, len(omega) // 200 + 1)
        parts = [projector @ _velocities(self.places, chunk, self.depth) for chunk in chunks]
        return np.vstack([np.exp(-1j * wavenumber(omega, self.depth) * self.centre), np.hstack(parts)])

    def basis(self, places: Complex) -> Array:
        """From the coefficients' parts to u at each place, and then w at each."""
        shifted = places - self.centre
        powers = ((shifted + 1j * self.length) / (shifted - 1j * self.length))[:, None] ** np.arange(self.terms)
        flows = np.stack([powers, 1j * powers], axis=2).reshape(len(places), -1)
        return np.vstack([flows.real, -flows.imag])

    def _projector(self) -> Array:
        left, sizes, right = np.linalg.svd(self.basis(self.places) * self.weights, full_matrices=False)
        return right.T * (sizes / (sizes**2 + (RIDGE * sizes[0]) ** 2)) @ left.T

    def _error(self, exact: Complex) -> float:
        """A short wave that hardly reaches the line is held only to a share of the long waves' size."""
        missed = self.basis(self.places) * self.weights @ (self._projector() @ exact) - exact
        sizes = np.linalg.norm(exact, axis=0)
        return float(np.max(np.linalg.norm(missed, axis=0) / np.maximum(sizes, 0.2 * sizes.max() + 1e-9)))


def _centre(position: Array) -> float:
    x, z = position.T
    if not (crossings := np.flatnonzero(np.diff(z < 0))).size:
        return float(x[np.abs(z).argmin()])
    at = crossings[-1]
    return float(x[at] + (x[at + 1] - x[at]) * z[at] / (z[at] - z[at + 1]))


def _places(position: Array, depth: float, scale: float) -> tuple[Complex, Array]:
    """Points on the line and round it, with a column of weights for their two velocities."""
    at = position @ [1, 1j]
    steps = np.abs(np.diff(at))
    density = np.append(0, np.cumsum(steps / (scale * 4 + 0.12 * np.abs(at.imag[1:]))))
    marks = np.linspace(0, density[-1], max(int(density[-1]), 30))
    on_line = np.interp(marks, density, at)
    lengths = np.gradient(np.interp(marks, density, np.append(0, np.cumsum(steps))))
    moves = [(0j, 1.0), *((scale * far * way, share) for far, share in WANDERING for way in (1, -1, 0.7j, -0.7j))]
    places = np.concatenate([on_line + move for move, _ in moves])
    weights = np.concatenate([share * np.sqrt(lengths) for _, share in moves])
    return places.real + 1j * np.clip(places.imag, -depth, 0), np.tile(weights, 2)[:, None]


def _velocities(places: Complex, omega: Array, depth: float) -> Complex:
    """u at each place and then w, as [place, frequency], per metre of elevation at x = 0."""
    k, x, z = wavenumber(omega, depth), places.real[:, None], places.imag[:, None]
    direct, reflected = np.exp(k * z), np.exp(-k * (z + 2 * depth))
    phase = omega * np.exp(-1j * k * x) / -np.expm1(-2 * k * depth)
    return np.vstack([(direct + reflected) * phase, 1j * (direct - reflected) * phase])


def stations_for(position: Array, depth: float, band: Band) -> Array:
    """Where the surface's height is followed, for a line that stays near it over some distance.

    They are rising values of x, from the field's centre as `position` is. The centre is one of them.
    """
    (x, z), spacing = position.T, SPACING / 2**band.octave
    is_near = (z > max(DEEPEST, -0.9 * depth)) & (z < HIGHEST)
    if not np.any(is_near & (np.abs(x) > spacing / 2 + STEEP * np.abs(z))):
        return np.zeros(1)
    near = x[is_near]
    while len(cells := np.unique([0, *np.floor(near / spacing), *np.ceil(near / spacing)])) > MOST_STATIONS:
        spacing *= 1.2
    return spacing * cells
