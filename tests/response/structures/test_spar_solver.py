"""The spar's kernel against a plain solver: float64, about the centre of gravity, sums of waves, and thin slices."""

import numpy as np
import pytest
from pytest import approx
from scipy.optimize import brentq

from longterm.study.loading import load_study
from response.time_domain.lanes import LANES
from response.time_domain.time_grid import Schedule
from response.waves.kinematics import LEAD, TAPS, Band
from response.waves.linear import fade_in
from tests.spars import neptune, oc3

RHO, G, RAMP, END = 1025.0, 9.81, 50.0, 130.0
PERIODS = np.array([27.0, 16.0, 11.0, 7.0])
AMPLITUDES = np.array([1.5, 4j, -3, 1 - 0.5j])
CURRENT = {"current": {"z": [0.0, -150.0], "speed": [1.0, 0.2]}}


def plain_run(study, floater, dt=1.0):
    """Surge at the waterline, heave, pitch and the largest tension, every dt, by Runge and Kutta's method."""
    keys, depth, omega = study["response"], study["environment"]["depth"], 2 * np.pi / PERIODS
    k = np.array([brentq(lambda k, w=w: G * k * np.tanh(k * depth) - w**2, 1e-6, 1) for w in omega])
    ends = np.cumsum([0, *(each["length"] for each in keys["sections"])]) - keys["draft"]
    radii = np.array([each["diameter"] / 2 for each in keys["sections"]])
    cd, ca, zg = keys["sections"][0]["cd"], keys["sections"][0]["ca"], keys["centre_of_gravity"] - keys["draft"]
    edges = np.unique([*np.arange(ends[0], ends[-1], 0.5), *ends, 0.0])
    middle = (edges[1:] + edges[:-1]) / 2
    radius, still = radii[np.searchsorted(ends, middle) - 1], np.diff(np.minimum(edges, 0))
    area, faces, below = np.pi * radius**2, ends[:-1], np.array([0, *radii[:-1]])
    lump, mass = RHO * 2 / 3 * np.pi * np.abs(radii**3 - below**3), floater.mass
    a0, a1, a2 = (np.sum(RHO * ca * area * still * (middle - zg) ** n) for n in range(3))
    inertia = [[mass + a0, 0, a1], [0, mass + lump.sum(), 0], [a1, 0, mass * keys["radius_of_gyration"] ** 2 + a2]]
    righting = RHO * G * (np.sum(area * still * middle) + np.pi * radii[-1] ** 4 / 4) - mass * G * zg
    to_waterline = np.array([[1, 0, -zg], [0, 1, 0], [0, 0, 1]])

    def pose_of(y):
        pose = floater.pose.copy()
        pose[::2] = to_waterline @ y[:3]
        return pose

    def rates(t, y):
        rise = (fade_in(t + 1e-4, RAMP) - fade_in(t - 1e-4, RAMP)) / 2e-4
        wave = AMPLITUDES * np.exp(1j * omega * t)
        wave, rate = wave * fade_in(t, RAMP), wave * (rise + 1j * omega * fade_in(t, RAMP))
        eta = wave.real.sum()
        wet = np.diff(np.minimum(edges, eta))
        z = edges[:-1] + wet / 2
        stretched = np.minimum((z - eta) * depth / (depth + eta), 0)
        profile = omega * np.cosh(np.outer(stretched + depth, k)) / np.sinh(k * depth)
        u = profile @ wave.real + np.interp(stretched, [-150, 0], [0.2, 1.0]) - y[3] - (z - zg) * y[5]
        slices = RHO * wet * ((1 + ca) * area * (profile @ rate.real) + cd * radius * np.abs(u) * u)
        cosh, sinh = np.cosh(np.outer(faces + depth, k)), np.sinh(np.outer(faces + depth, k))
        w = omega * sinh[0] / np.sinh(k * depth) @ (1j * wave).real - y[4]
        up = np.pi * (radii**2 - below**2) @ (RHO * G * cosh / np.cosh(k * depth)) @ wave.real
        up += (
            lump @ (-(omega**2) * sinh / np.sinh(k * depth)) @ wave.real + RHO * np.pi * radii[0] ** 2 * abs(w) * w / 2
        )
        up += G * (RHO * area @ still - mass - RHO * np.pi * radii[-1] ** 2 * y[1])
        tilt = RHO * np.pi / 4 * (radii**4 - below**4) @ (omega * cosh / np.sinh(k * depth)) @ rate.real
        loads = np.array([slices.sum() + 5e5, up, slices @ z + tilt + 5e5 * 20 - righting * y[2]])
        loads += floater.mooring.loads(pose_of(y))[::2] - floater.damping @ to_waterline @ y[3:]
        return np.concatenate([y[3:], np.linalg.solve(inertia, to_waterline.T @ loads)])

    y, poses = np.concatenate([np.linalg.solve(to_waterline, floater.pose[::2]), np.zeros(3)]), []
    for t in np.arange(0, END, dt):
        poses.append(pose_of(y))
        a = rates(t, y)
        b = rates(t + dt / 2, y + dt / 2 * a)
        c = rates(t + dt / 2, y + dt / 2 * b)
        y = y + dt / 6 * (a + 2 * b + 2 * c + rates(t + dt, y + dt * c))
    poses = np.array(poses)
    return [poses[:, 0], poses[:, 2], np.degrees(poses[:, 4]), floater.mooring.tensions(poses).max(axis=1)]


LOADED = {"environment": CURRENT, "steady_force": {"force": 5e5, "z": 20.0}}
STUDIES = {
    "springs, one broken": neptune(mooring={"pretension": 2e6, "angle_deg": 30.0, "broken": 3}, **LOADED),
    "catenaries, stepped hull": oc3(mooring={"turn_deg": 50.0}, **LOADED),
}


@pytest.mark.parametrize("study", STUDIES.values(), ids=STUDIES)
def test_the_kernel_follows_a_plain_solver_in_high_waves(study):
    simulator = load_study(study).structure(jobs=1).model
    stepper, omega = simulator._stepper(Band(0)), 2 * np.pi / PERIODS
    t = 0.5 * (np.arange(int(END / 0.5) + TAPS) - LEAD)
    series = np.zeros((len(stepper.transfer(omega)), len(t), LANES), np.float32)
    series[..., 0] = (stepper.transfer(omega) * AMPLITUDES @ np.exp(1j * np.outer(omega, t))).real
    _, record = stepper.record(series, 1, Schedule(step=0.5, substeps=2, ramp=RAMP, keep=(0.0, END)))
    expected = plain_run(study, simulator.floater)
    for name, plain in zip(("surge", "heave", "pitch_deg", "line_tension"), expected, strict=True):
        assert record[name][::4, 0] == approx(plain, abs=0.002 * np.ptp(plain)), name
