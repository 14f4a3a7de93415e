"""The slow, plain solution that the reduced ones are tested against.

Every beam coordinate in both planes of the study's own axes, float64, the full damping matrix, waves summed frequency
by frequency, and average-acceleration Newmark steps iterated to convergence.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import splu

from environment.common.arrays import Array
from response.hydro.vessel import ACROSS, ALONG, HEAVE
from response.quadrature import gauss_points
from response.structures.riser.beam import FREE, VESSEL, Beam, largest_responses
from response.structures.riser.statics import at_rest
from response.waves.linear import Complex, WaveTrain, depth_profile, fade_in, surface_velocity
from response.waves.sea import Current, Sea
from response.waves.spreading import unit_vector

_MOTIONS = (HEAVE, *ALONG, *ACROSS)


@dataclass(frozen=True, kw_only=True)
class Drive:
    """The waves and the vessel at each time."""

    t: Array
    surface: Array
    heave: Array
    vessel: Array  # [time, displacement or tilt, x or y]
    water: Callable[[int, Array], tuple[Array, Array]]  # at a step and heights: velocity and acceleration, [z, x or y]


def wheeler(z, elevation, depth):
    """The height whose linear kinematics stand for those at z, under this surface. Wheeler (1970)."""
    return (z - elevation) * depth / (depth + elevation)


def summed(gains: Complex, waves: WaveTrain, t: Array, ramp: float) -> Array:
    """Series [time, row] from gains [row, frequency]."""
    amplitudes = (gains * waves.amplitude).T
    chunks = [(np.exp(1j * np.outer(times, waves.omega)) @ amplitudes).real for times in np.array_split(t, 50)]
    return np.vstack(chunks) * fade_in(t, ramp)[:, None]


def linear_drive(beam: Beam, sea: Sea, waves: WaveTrain, t: Array, ramp: float, turns: Array | float = 0.0) -> Drive:
    """`turns` is each frequency's direction, in radians from the mean."""
    omega, vessel, (x, y) = waves.omega, beam.riser.vessel, unit_vector(sea.waves.direction_deg)
    turns, motions = np.broadcast_to(turns, omega.shape), np.zeros((5, len(omega)), complex)
    if vessel:
        for turn, at in ((turn, turns == turn) for turn in np.unique(turns)):
            motions[:, at] = vessel.transfer(omega[at], depth=sea.depth, names=_MOTIONS, turn_deg=np.degrees(turn))
    series = summed(np.vstack([np.ones_like(omega), motions]), waves, t, ramp)
    surface, levels = series[:, 0] * beam.riser.wheeler, -np.expm1(np.linspace(np.log1p(sea.depth), 0, 300))
    gains = depth_profile(omega, levels, sea.depth) * surface_velocity(omega, sea.depth)
    towards = np.radians(sea.waves.direction_deg) + turns
    velocity = np.stack([summed(gains * share(towards), waves, t, ramp) for share in (np.cos, np.sin)], axis=1)
    acceleration = np.gradient(velocity, t, axis=0)

    def water(step: int, z: Array) -> tuple[Array, Array]:
        stretched = wheeler(z, surface[step], sea.depth)
        u, a = ([np.interp(stretched, levels, each) for each in part[step]] for part in (velocity, acceleration))
        return np.transpose(u), np.transpose(a)

    top = series[:, 2:].reshape(-1, 2, 2).swapaxes(1, 2) @ np.array([[x, y], [-y, x]])
    return Drive(t=t, surface=surface, heave=series[:, 1], vessel=top, water=water)


def unreduced_maxima(
    beam: Beam, sea: Sea, waves: WaveTrain, *, dt: float, ramp: float, keep: tuple[float, float]
) -> dict[str, float]:
    """The planar riser's responses over the times in `keep`."""
    t = dt * np.arange(round(keep[1] / dt) + 1)
    coordinates = solve(beam, sea, linear_drive(beam, sea, waves, t, ramp))[0][t >= keep[0]]
    largest = np.abs(coordinates[..., 0] @ beam.read_out(beam.nodes).T).max(axis=0)
    return {name: float(value) for name, value in largest_responses(largest).items()}


def solve(beam: Beam, sea: Sea, drive: Drive) -> tuple[Array, Array, Array]:
    """The coordinates [time, coordinate, x or y], the stroke, and the change of tension."""
    riser, dt, supports = beam.riser, drive.t[1], _Supports(beam)
    z, weight = gauss_points(beam.nodes, 2)
    shapes, drag, inertia = beam.shapes(z), riser.along("drag", z)[:, None], riser.along("inertia", z)[:, None]
    mass, damping, stiffness, loading = map(sparse.csr_array, (beam.mass, beam.damping, beam.stiffness, shapes.T))
    factor = splu(sparse.csc_array((beam.mass + dt / 2 * beam.damping + dt**2 / 4 * beam.stiffness)[FREE, FREE]))
    current, offset = _in_own_axes(beam, sea)
    vessel_rate, heave_rate = np.gradient(drive.vessel, dt, axis=0), np.gradient(drive.heave, dt)
    vessel_acceleration = np.gradient(vessel_rate, dt, axis=0)

    x = at_rest(beam, current, offset.tolist()).coordinates
    v, a, history, pulled = np.zeros_like(x), np.zeros_like(x), [x], [(0.0, 0.0)]
    for n in range(1, len(drive.t)):
        wet = (weight * np.clip((drive.surface[n] - z) / weight + 0.5, 0, 1))[:, None]
        below = np.minimum(wheeler(z, drive.surface[n], sea.depth), 0.0)
        velocity, acceleration = drive.water(n, z)
        flow = velocity + np.transpose([part.at(below) for part in current])
        x, v = x + dt * v + dt**2 / 4 * a, v + dt / 2 * a
        x[VESSEL], v[VESSEL] = drive.vessel[n] + [offset, (0.0, 0.0)], vessel_rate[n]
        driven = np.vstack([np.zeros((len(x) - 2, 2)), vessel_acceleration[n]])
        known = loading @ (wet * inertia * acceleration) - mass @ driven - damping @ v - stiffness @ x
        for _ in range(100):
            relative = flow - shapes @ (v + dt / 2 * a)
            force = known + loading @ (wet * drag * np.hypot(*relative.T)[:, None] * relative)
            force += supports.force(x + dt**2 / 4 * a, v + dt / 2 * a, drive.heave[n], heave_rate[n])
            before, a = a, np.vstack([factor.solve(force[FREE]), np.zeros((2, 2))])
            if np.abs(a - before).max() * dt < 1e-5:
                break
        else:
            raise ArithmeticError(f"the step did not converge at t = {drive.t[n]:g} s; shorten dt")
        x, v = x + dt**2 / 4 * a, v + dt / 2 * a
        history.append(x)
        pulled.append((supports.stroke, supports.change))
    stroke, change = np.transpose(pulled)
    return np.array(history), stroke, change


class _Supports:
    """The forces of the joints' curves and of the tensioners, beyond those in the beam's stiffness."""

    def __init__(self, beam: Beam) -> None:
        self.riser, self.joints, self.set_down = beam.riser, beam.joint_angles(), sparse.csr_array(beam.set_down)
        self.per_tension = sparse.csr_array(beam.per_tension)
        self.stroke = self.change = 0.0

    def force(self, x: Array, v: Array, heave: float, heave_rate: float) -> Array | float:
        force: Array | float = 0.0
        for row, curve in zip(self.joints, self.riser.curves, strict=True):
            if curve and (size := float(np.linalg.norm(row @ x))):
                force = force - np.outer(row, curve.excess(size) * (row @ x) / size)
        if self.riser.heave:
            bent = self.set_down @ x
            self.stroke = heave + np.sum(x * bent) / 2
            self.change = float(self.riser.tension_change(self.stroke, heave_rate + np.sum(v * bent)))
            force = force - self.change * (self.per_tension @ x)
        return force


def _in_own_axes(beam: Beam, sea: Sea) -> tuple[tuple[Current, Current], Array]:
    """The current and the offset, which follow the waves unless they have a direction."""
    riser, waves_deg, current = beam.riser, sea.waves.direction_deg, sea.current
    turned = replace(current, direction_deg=current.direction_deg or (waves_deg,) * len(current.z))
    offset_deg = waves_deg if riser.offset_direction_deg is None else riser.offset_direction_deg
    return turned.resolved(0.0), riser.offset * np.array(unit_vector(offset_deg))
