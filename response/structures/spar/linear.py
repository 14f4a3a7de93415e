"""A spar in the frequency domain, with its drag linearised for one sea state.

Each drag force becomes its mean, and the dashpot that is nearest in mean square for a Gaussian velocity. The
moorings are linearised at the mean position.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy.linalg import eigh
from scipy.special import erf

from environment.common.arrays import Array
from environment.errors import InputError
from environment.sea_states import SeaState
from environment.spectra.shapes import Spectrum
from response.structures.spar.floater import PLANE, Floater
from response.structures.spar.hull import levers
from response.waves.linear import Complex, horizontal_velocity, vertical_velocity

SETTLED = 1e-4
HARMONIC = 8 / (3 * np.pi) / np.sqrt(4 / np.pi)  # the dashpot for a sine, over that for a Gaussian of its variance


@dataclass(frozen=True, kw_only=True)
class Linearised:
    omega: Array
    variances: Array  # of the elevation, that each frequency stands for
    pose: Array  # the mean
    damping: Array  # with the drag's
    stiffness: Array
    motions: Complex  # [motion, frequency], per metre of elevation

    def deviation(self, rao: Complex) -> Array:
        return np.sqrt(np.abs(rao) ** 2 @ self.variances)


def gaussian_drag(mean: Array, deviation: Array) -> tuple[Array, Array]:
    """The means of |u| u and of its slope 2|u|.

    >>> [round(float(each), 3) for each in gaussian_drag(np.array(0.0), np.array(1.0))]
    [0.0, 1.596]
    """
    ratio = np.clip(mean / np.maximum(deviation, 1e-30), -30, 30)
    sign = erf(ratio / np.sqrt(2))
    bell = np.sqrt(2 / np.pi) * np.exp(-(ratio**2) / 2)
    force = (mean**2 + deviation**2) * sign + mean * deviation * bell
    return force, 2 * (mean * sign + deviation * bell)


def in_sea_state(floater: Floater, spectrum: Spectrum, state: SeaState, *, highest: float) -> Linearised:
    """Up to the frequency `highest`. The frequencies crowd round the natural ones, however sharp their peaks."""
    hs, tp = state.hs, state.tp
    offsets = np.geomspace(1e-6, 0.1, 120)

    def waves(natural: Array) -> tuple[Array, Array]:
        crowded = np.outer(natural, 1 + np.concatenate([-offsets, offsets])).ravel()
        omega = np.unique([*np.geomspace(0.01, highest, 800), *crowded[(crowded > 0.01) & (crowded < highest)]])
        return omega, spectrum.density(omega, hs, tp) * np.gradient(omega)

    solution = _linearised(floater, waves, 1.0)
    squares, shapes = eigh(solution.stiffness, floater.inertia)
    for omega, rate in zip(np.sqrt(squares), np.diag(shapes.T @ solution.damping @ shapes), strict=True):
        if rate < 1e-5 * omega and spectrum.density(omega, hs, tp) > 1e-6 * hs**2 * tp:
            raise InputError(
                f"nothing damps the spar's resonance at {2 * np.pi / omega:.3g} s, so its response in this sea state "
                "has no bound. Set damping_ratio, linear_damping, heave_cd or cd."
            )
    return solution


def in_regular_wave(floater: Floater, *, height: float, period: float) -> Linearised:
    return _linearised(floater, lambda natural: (np.array([2 * np.pi / period]), np.array([height**2 / 8])), HARMONIC)


def _linearised(floater: Floater, waves: Callable[[Array], tuple[Array, Array]], share: float) -> Linearised:
    """`waves` gives frequencies and their variances, for the natural frequencies. `share` scales each deviation."""
    hull, depth = floater.hull, floater.depth
    z, length = hull.points
    faces, on_faces = hull.heave_drag
    points, weights = hull.inertia_weights
    shapes = np.vstack([levers(z), np.tile([0, 1, 0], (len(faces), 1))])
    drag = np.append(hull.drag(z) * length, on_faces)
    current = np.append(floater.current.at(z), 0 * faces)
    pose, stiffness, deviation = floater.pose, floater.stiffness, None
    for _ in range(30):  # the mean drag moves the hull, which changes the moorings' stiffness
        omega, variances = waves(np.sqrt(eigh(stiffness, floater.inertia, eigvals_only=True)))
        water = np.vstack([horizontal_velocity(omega, z, depth), vertical_velocity(omega, faces, depth)])
        force = 1j * omega * (weights @ horizontal_velocity(omega, points, depth))
        force[1] = hull.heave_force(omega, depth)
        undamped = stiffness - omega[:, None, None] ** 2 * floater.inertia
        if deviation is None:
            deviation = share * np.sqrt(np.abs(water) ** 2 @ variances) + 1e-9
        for _ in range(200):
            mean, slope = gaussian_drag(current, deviation)
            dashpots = shapes.T * drag * slope
            damping = floater.damping + dashpots @ shapes
            loads = (force + dashpots @ water).T[..., None]
            motions = np.linalg.solve(undamped + 1j * omega[:, None, None] * damping, loads)[..., 0].T
            new = share * np.sqrt(np.abs(water - 1j * omega * (shapes @ motions)) ** 2 @ variances) + 1e-9
            if np.allclose(new, deviation, rtol=SETTLED, atol=0):
                break
            deviation = np.sqrt(new * deviation)  # at a resonance the plain iteration swings without end
        else:
            break
        moved = floater.equilibrium(drag * mean @ shapes, pose)
        if np.allclose(moved[PLANE], pose[PLANE], rtol=SETTLED, atol=1e-7):
            return Linearised(
                omega=omega, variances=variances, pose=pose, damping=damping, stiffness=stiffness, motions=motions
            )
        pose, stiffness = moved, floater.stiffness_at(moved)
    raise InputError("the spar's linearised drag does not settle in these waves. Add some damping_ratio.")
