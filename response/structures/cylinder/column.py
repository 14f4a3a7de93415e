"""A uniform column, clamped at the seabed, and its natural modes."""

from dataclasses import dataclass

import numpy as np
from numpy.polynomial import Legendre
from scipy import linalg

from environment.common.arrays import Array
from environment.common.constants import GRAVITY, WATER_DENSITY
from environment.errors import InputError
from response.quadrature import gauss_points

SHAPES, MODES = 20, 8  # polynomials in the Ritz solution, and the modes that they give well


@dataclass(frozen=True, kw_only=True)
class Flexibility:
    natural_period: float  # in still water, with added mass and weight
    damping_ratio: float  # of every mode
    mass: float  # per metre, with contents
    top_mass: float = 0.0


@dataclass(frozen=True, kw_only=True)
class Column:
    depth: float
    height: float  # over the seabed
    diameter: float
    cd: float
    ca: float
    wheeler: bool = True
    flexibility: Flexibility | None = None

    @property
    def displaced(self) -> float:
        """The mass of water, per metre."""
        return WATER_DENSITY * np.pi * self.diameter**2 / 4

    @property
    def drag(self) -> float:
        return WATER_DENSITY * self.cd * self.diameter / 2

    @property
    def inertia(self) -> float:
        return (1 + self.ca) * self.displaced


class Bending:
    """The modes, of unit modal mass, and the reactions at the seabed. Heights are over the seabed.

    The bending stiffness is the one that gives the natural period. Weight less buoyancy softens the column, and adds to
    the moment as it leans. A rigid column has no modes.
    """

    def __init__(self, column: Column) -> None:
        self.column = column
        self.omega, self.damping = np.zeros(0), np.zeros(0)
        self._modes, self._leaning, self.by_mode = np.zeros((SHAPES, 0)), np.zeros(SHAPES), np.zeros((2, 0))
        if column.flexibility:
            self._solve(column.flexibility)

    def shapes(self, heights: Array) -> Array:
        """As [height, mode]."""
        return self._basis(heights) @ self._modes

    def by_force(self, heights: Array) -> Array:
        """The shear and the moment under a steady unit force at each height."""
        return np.vstack([np.ones_like(heights), heights + self._basis(heights) @ self._leaning])

    def _solve(self, keys: Flexibility) -> None:
        column = self.column
        edges = np.unique([0.0, min(column.depth, column.height), column.height])
        h, length = gauss_points(edges, SHAPES + 3)  # in the water, and in the air
        wet = h < column.depth
        masses = np.append((keys.mass + column.ca * column.displaced * wet) * length, keys.top_mass)
        weights = GRAVITY * np.append((keys.mass - column.displaced * wet) * length, keys.top_mass)
        above = keys.top_mass + keys.mass * (column.height - h)
        compression = GRAVITY * (above - column.displaced * wet * (min(column.depth, column.height) - h))
        places = np.append(h, column.height)
        shapes, slopes, curvatures = self._basis(places), self._basis(h, 1), self._basis(h, 2)
        mass = shapes.T * masses @ shapes
        bending = curvatures.T * length @ curvatures
        softening = slopes.T * (compression * length) @ slopes

        first = 2 * np.pi / keys.natural_period
        bending_stiffness = linalg.eigvalsh(first**2 * mass + softening, bending)[-1]
        if bending_stiffness <= 1e-3 * linalg.eigvalsh(first**2 * mass, bending)[-1]:
            raise InputError(
                f"buoyancy alone rights this column in less than natural_period = {keys.natural_period:g} s. Check "
                "that mass is in kg/m, with the water inside, or shorten the period."
            )
        stiffness = bending_stiffness * bending - softening
        inverse, vectors = (each[..., : -MODES - 1 : -1] for each in linalg.eigh(mass, stiffness))
        self.omega = inverse**-0.5
        self.damping = 2 * keys.damping_ratio * self.omega
        self._modes = vectors * self.omega
        self._leaning = linalg.solve(stiffness, weights @ shapes, assume_a="pos")
        moved = shapes @ self._modes
        forces = masses[:, None] * moved * self.omega**2
        self.by_mode = np.vstack([forces.sum(axis=0), places @ forces + weights @ moved])

    def _basis(self, heights: Array, derivative: int = 0) -> Array:
        """Shapes whose curvatures are Legendre polynomials, as [height, shape]."""
        curvatures = (Legendre.basis(order, [0, self.column.height]) for order in range(SHAPES))
        return np.column_stack([each.integ(2 - derivative, lbnd=0)(heights) for each in curvatures])
