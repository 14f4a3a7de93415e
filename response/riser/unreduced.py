"""The slow, plain solution that the reduced one is tested against.

Every beam coordinate, float64, the full damping matrix, waves summed frequency by frequency, and average-acceleration
Newmark steps iterated to convergence.
"""

import numpy as np
from scipy import linalg, sparse

from environment.arrays import Array
from response.riser.beam import FREE, VESSEL, Beam, gauss_points, largest_responses
from response.sea import Sea
from response.waves import WaveTrain, depth_profile, fade_in, surface_velocity, wheeler


def unreduced_maxima(
    beam: Beam, sea: Sea, waves: WaveTrain, *, dt: float, ramp: float, keep: tuple[float, float]
) -> dict[str, float]:
    """The largest magnitudes over the times in `keep`."""
    riser = beam.riser
    t = dt * np.arange(round(keep[1] / dt) + 1)
    z, weight = gauss_points(beam.nodes, 2)
    shapes, drag, inertia = beam.shapes(z), riser.along("drag", z), riser.along("inertia", z)
    loading = shapes.T.tocsr()
    levels = -np.expm1(np.linspace(np.log1p(sea.depth), 0, 300))
    elevation, vessel, velocity = _histories(beam, sea, waves, levels, t, ramp)
    acceleration, vessel_rate = np.gradient(velocity, dt, axis=0), np.gradient(vessel, dt, axis=0)
    vessel_acceleration = np.gradient(vessel_rate, dt, axis=0)

    effective = (beam.mass + dt / 2 * beam.damping + dt**2 / 4 * beam.stiffness)[FREE, FREE]
    factor = linalg.cholesky_banded([np.pad(np.diag(effective, k), (k, 0)) for k in (3, 2, 1, 0)])
    mass, damping, stiffness = map(sparse.csr_array, (beam.mass, beam.damping, beam.stiffness))
    read_out = sparse.csr_array(beam.read_out(beam.nodes))
    x = beam.static(sea.current)
    v, a, largest = np.zeros_like(x), np.zeros_like(x), np.zeros(read_out.shape[0])
    for n in range(1, len(t)):
        surface = elevation[n] * riser.wheeler
        wet = weight * np.clip((surface - z) / weight + 0.5, 0, 1)
        stretched = wheeler(z, surface, sea.depth)
        flow = np.interp(stretched, levels, velocity[n]) + sea.current.at(np.minimum(stretched, 0.0))
        x, v = x + dt * v + dt**2 / 4 * a, v + dt / 2 * a
        x[VESSEL], v[VESSEL] = vessel[n], vessel_rate[n]
        driven = np.append(np.zeros(len(x) - 2), vessel_acceleration[n])
        known = loading @ (wet * inertia * np.interp(stretched, levels, acceleration[n]))
        known -= mass @ driven + damping @ v + stiffness @ x
        for _ in range(100):
            relative = flow - shapes @ (v + dt / 2 * a)
            force = known + loading @ (wet * drag * np.abs(relative) * relative)
            before, a = a, np.append(linalg.cho_solve_banded((factor, False), force[FREE]), [0.0, 0.0])
            if np.abs(a - before).max() * dt < 1e-5:
                break
        else:
            raise ArithmeticError(f"drag did not converge at t = {t[n]:g} s; shorten dt")
        x, v = x + dt**2 / 4 * a, v + dt / 2 * a
        if t[n] >= keep[0]:
            largest = np.maximum(largest, np.abs(read_out @ x))
    return {name: float(value) for name, value in largest_responses(largest).items()}


def _histories(
    beam: Beam, sea: Sea, waves: WaveTrain, levels: Array, t: Array, ramp: float
) -> tuple[Array, Array, Array]:
    """Elevation, the vessel's two coordinates, and the velocity at each level, with time first."""
    vessel = beam.riser.vessel
    motion = vessel.transfer(waves.omega, depth=sea.depth) if vessel else np.zeros((2, len(waves.omega)))
    water = depth_profile(waves.omega, levels, sea.depth) * surface_velocity(waves.omega, sea.depth)
    gains = (np.vstack([np.ones_like(waves.omega), motion, water]) * waves.amplitude).T
    chunks = [(np.exp(1j * np.outer(times, waves.omega)) @ gains).real for times in np.array_split(t, 50)]
    series = np.vstack(chunks) * fade_in(t, ramp)[:, None]
    return series[:, 0], series[:, 1:3] + np.array([beam.riser.offset, 0.0]), series[:, 3:]
