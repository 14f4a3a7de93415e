"""The floating turbine by the plainest means, in float64, to hold the kernel to.

Every wave is summed at every point where that point now is. Loads are integrated by Gauss's rule over the true cones,
the masses are points in the earth's axes, and scipy chooses the steps. It shares no numerics with the product.
"""

from dataclasses import dataclass

import numpy as np
from scipy.integrate import solve_ivp
from scipy.optimize import brentq

from environment.sea_states import SeaState, SeaStates
from response.time_domain.time_grid import Schedule
from response.waves.kinematics import Sampling
from response.waves.linear import WaveTrain

G, RHO = 9.81, 1025.0
NODES, WEIGHTS = np.polynomial.legendre.leggauss(3)
NAMES = ("top_displacement", "top_acceleration", "cardan_force", "moment")


@dataclass(frozen=True, kw_only=True)
class Terms:
    """The defaults are the product's model. Each other choice shows what one term is worth."""

    follows_tower: bool = True  # or else the waves are those at the tower's place at rest
    stretching: str = "wheeler"  # or "extrapolated": linear waves up to z = 0, and constant above


class Reference:
    def __init__(self, afloat, omega, amplitude, *, ramp, terms=None):
        """`afloat` gives the inputs, the state to start from, and the x at which the waves have their phase."""
        self.afloat, self.turbine, self.depth = afloat, afloat.turbine, afloat.sea.depth
        self.omega, self.amplitude, self.ramp, self.terms = omega, amplitude, ramp, terms or Terms()
        self.k = np.array([brentq(lambda k, w=w: G * k * np.tanh(k * self.depth) - w * w, 1e-9, 1e3) for w in omega])
        self.joints = np.cumsum([0] + [each.length for each in self.turbine.sections])
        self.ends = np.array([each.diameters for each in self.turbine.sections])
        self.cd, self.ca, mass = np.transpose([(each.cd, each.ca, each.mass) for each in self.turbine.sections])
        heights, weights, at = self.points(self.joints[-1], [afloat.draft])
        self.heights = np.append(heights, [each.height for each in self.turbine.masses])
        self.masses = np.append(weights * mass[at], [each.mass for each in self.turbine.masses])

    def points(self, top, cuts):
        """Gauss's heights and weights up to `top`, and the section of each."""
        edges = np.unique(np.clip([*self.joints, *cuts], 0, min(top, self.joints[-1])))
        half = np.diff(edges)[:, None] / 2
        heights = (edges[:-1, None] + half * (1 + NODES)).ravel()
        return heights, (half * WEIGHTS).ravel(), np.searchsorted(self.joints, heights) - 1

    def fading(self, t):
        """The potential fades in, as in the kernel. These are its factor, and that of its rate at each frequency."""
        turn = 2 * np.pi * min(t / self.ramp, 1)
        factor = (turn - np.sin(turn)) / (2 * np.pi)
        return factor, factor + (1 - np.cos(turn)) / (1j * self.omega * self.ramp)

    def waves(self, t, x):
        off = (x - self.afloat.waterline_x) * self.terms.follows_tower
        return self.amplitude * np.exp(1j * (self.omega * t - np.multiply.outer(off, self.k)))

    def water(self, t, places, surface):
        """Velocity and acceleration as [point, axis], and the pressure."""
        (x, z), d = places.T, self.depth
        below = (z - surface) * d / (d + surface) if self.terms.stretching == "wheeler" else z
        below, waves = np.minimum(below, 0), self.waves(t, x)
        up, down = np.exp(np.outer(below, self.k)), np.exp(-np.outer(below + 2 * d, self.k))
        cosh, sinh, deep = waves * (up + down), waves * (up - down), np.exp(-2 * self.k * d)
        factor, of_rate = self.fading(t)
        gain, rate = factor * self.omega / (1 - deep), of_rate * self.omega**2 / (1 - deep)
        velocity = np.column_stack([(cosh @ gain).real + self.afloat.sea.current.at(below), -(sinh @ gain).imag])
        acceleration = -np.column_stack([(cosh @ rate).imag, (sinh @ rate).real])
        head = (cosh @ (of_rate / (1 + deep))).real
        return velocity, acceleration, RHO * G * (head - z)

    def loads(self, t, keel, speed, pitch, spin):
        """Heights, with the force [point, axis] and the mass [point, axis, axis] at each."""
        along, across = np.array([np.sin(pitch), np.cos(pitch)]), np.array([np.cos(pitch), -np.sin(pitch)])
        top = -keel[1] / along[1]
        for _ in range(4):
            surface = (self.waves(t, keel[0] + top * along[0]) @ self.fading(t)[1]).real
            top = (surface - keel[1]) / along[1]
        s, ds, at = self.points(top, [self.afloat.draft, top - 2, top - 8, top - 25])
        faces = self.joints[self.joints < top]
        velocity, acceleration, pressure = self.water(t, keel + np.outer([*s, *faces], along), surface)
        taper = ((self.ends[:, 1] - self.ends[:, 0]) / np.diff(self.joints))[at]
        diameter, n = self.ends[at, 0] + taper * (s - self.joints[at]), len(s)
        area, relative = np.pi / 4 * diameter**2, (velocity[:n] - speed) @ across - s * spin
        drag = self.cd[at] * diameter / 2 * np.abs(relative) * relative
        cm = 1 + self.ca[at]
        normal = RHO * ds * (drag + area * (cm * (acceleration[:n] @ across) + G * across[1]))
        steps = np.pi / 4 * (np.append(self.ends[:, 0], 0) ** 2 - np.append(0, self.ends[:, 1]) ** 2)[: len(faces)]
        push = pressure @ np.append(np.pi / 2 * diameter * taper * ds, steps)
        at_keel = np.tensordot(self.turbine.keel_added_mass, [np.outer(across, across), np.outer(along, along)], 1)
        forces = [np.outer(normal, across), np.outer(self.masses, [0, -G]), [[self.turbine.thrust, 0]]]
        added = np.multiply.outer(RHO * self.ca[at] * area * ds, np.outer(across, across))
        return (
            np.concatenate([s, self.heights, [self.turbine.thrust_height, 0]]),
            np.concatenate([*forces, [push * along + at_keel @ acceleration[n]]]),
            np.concatenate([added, np.multiply.outer(self.masses, np.eye(2)), [np.zeros((2, 2)), at_keel]]),
        )

    def solve(self, t, state):
        """The accelerations by virtual work, and the responses. The state is x, z and pitch, and their rates."""
        turbine, keel, pitch, speed, spin = self.turbine, state[:2], state[2], state[3:5], state[5]
        along, across = np.array([np.sin(pitch), np.cos(pitch)]), np.array([np.cos(pitch), -np.sin(pitch)])
        s, force, mass = self.loads(t, keel, speed, pitch, spin)
        leg = keel + np.array([0, self.depth])
        length = np.linalg.norm(leg)
        stretch = length - turbine.leg_length + turbine.stiffness_damping * speed @ leg / length
        tension = max(turbine.leg_axial_stiffness * stretch / turbine.leg_length, 0)
        force[-1] -= tension * leg / length
        force += spin**2 * s[:, None] * (mass @ along)
        moves = np.concatenate([np.broadcast_to(np.eye(2), mass.shape), np.outer(s, across)[..., None]], axis=2)
        rates = np.linalg.solve(np.einsum("pai,paj->ij", moves, mass @ moves), np.einsum("pai,pa->i", moves, force))
        moment = (force - mass @ moves @ rates) @ across @ np.maximum(s - self.afloat.draft, 0)
        top = self.joints[-1]
        shake = rates[0] + top * (rates[2] * across[0] - spin**2 * along[0])
        return rates, (keel[0] + top * along[0], shake, tension, moment)

    def run(self, time, pose=None):
        """The signed responses at these times, from rest."""
        start = np.append((self.afloat.pose if pose is None else pose) - [0, self.afloat.draft, 0], np.zeros(3))
        states = solve_ivp(
            lambda t, state: np.append(state[3:], self.solve(t, state)[0]),
            (0, time[-1]),
            start,
            t_eval=time,
            max_step=2 * np.pi / self.afloat.omega[-1] / 8,
            rtol=1e-8,
            atol=[1e-5, 1e-5, 1e-6, 1e-3, 1e-4, 1e-4],
        ).y.T
        return dict(
            zip(NAMES, np.transpose([self.solve(*each)[1] for each in zip(time, states, strict=True)]), strict=True)
        )


def in_kernel(simulator, band, amplitudes, *, seconds, ramp, hs, tp):
    """Extremes and series of runs in waves at `frequencies(band, seconds)`. The ramp does not count."""
    sampling, stepper = Sampling.covering(seconds, band), simulator._stepper(band)
    series = sampling.synthesise(
        [WaveTrain(sampling.omega, each) for each in amplitudes], stepper.transfer(sampling.omega)
    )
    substeps = simulator._substeps(band, SeaStates.of(SeaState(hs, tp))).item()
    schedule = Schedule(step=band.step, substeps=substeps, ramp=ramp, keep=(ramp, seconds))
    return *stepper.record(series, len(amplitudes), schedule), ramp + schedule.time


def frequencies(band, seconds):
    return Sampling.covering(seconds, band).omega
