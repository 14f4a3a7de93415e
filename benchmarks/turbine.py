"""The floating turbine against its float64 reference, and against Binner's thesis.

python benchmarks/turbine.py accuracy|diffraction|steps|terms|thesis

`accuracy` and `terms` take some minutes each, as the reference sums every wave at every point. `diffraction` needs
`pip install capytaine`.
"""

import argparse
import sys
from pathlib import Path

import numpy as np
from threadpoolctl import threadpool_limits

from environment.sea_states import SeaStates

sys.path.append(str(Path(__file__).parents[1]))

from environment.common.constants import WATER_DENSITY
from longterm.study.loading import load_study
from response.time_domain.time_grid import Schedule
from response.waves.kinematics import Sampling
from response.waves.linear import depth_profile, random_waves, surface_velocity
from tests.response.structures.turbine_reference import NAMES, Reference, Terms, frequencies, in_kernel
from tests.turbines import ballasted_sway, refined, sway

THESIS = np.array([42.49, 4.86, 4.24e6, 2.47e8])  # Table 7-1, by FFT
WAVE_LOAD = 1.46e7  # N, from the same table
HS, TP = 16.4, 17.0
RAMP, KEPT = 40.0, 100.0  # s, of the short runs that the reference repeats
IN_WIND = {"thrust": {"force": 8e5}, "environment": {"current": {"z": [0.0, -150.0], "speed": [1.0, 0.4]}}}
BALLASTED = {"masses": ballasted_sway()["response"]["masses"]}
CASES = (
    ("thesis", {}, HS, TP),
    ("q = 1e-2", {}, 16.6, 20.3),
    ("q = 1e-2", {}, 13.9, 14.1),
    ("q = 1e-4", {}, 21.7, 22.9),
    ("q = 1e-4", {}, 18.9, 17.0),
    ("q = 1e-4", {}, 15.6, 13.9),
    ("steep", {}, 10.8, 9.7),
    ("steep", {}, 9.0, 8.0),
    ("steep", {}, 5.4, 4.7),
    ("800 kN and current", IN_WIND, HS, TP),
    ("slack", BALLASTED, HS, TP),
)
CHOICES = {
    "no flooded pipes": {"keel_added_mass": None},
    "a leg with a period of 1 s": {"leg": {"length": 50.0, "axial_stiffness": 1.1e10}},
    "ten times the leg's damping": {"stiffness_damping": 0.03},
}
CHANGES = {
    "waves at the tower's place at rest": Terms(follows_tower=False),
    "extrapolated, not stretched": Terms(stretching="extrapolated"),
}


def simulator_of(keys, duration=900.0):
    return load_study(sway(**keys)).structure(jobs=1, duration=duration).model


def maxima_of(simulator, cases):
    """As [run, response]."""
    found = simulator.simulate(*cases)
    return np.transpose([found[name] for name in NAMES])


def short_runs(simulator, hs, tp, count):
    """Their amplitudes and the kernel's four maxima, with a function that gives the reference's."""
    band, seconds = simulator.band(tp), RAMP + KEPT
    omega = frequencies(band, seconds)
    waves = np.array(
        [random_waves(simulator.sea.spectrum, omega, hs=hs, tp=tp, seed=n).amplitude for n in range(count)]
    )
    clock = {"seconds": seconds, "ramp": RAMP, "hs": hs, "tp": tp}
    batches = [in_kernel(simulator, band, waves[first : first + 16], **clock) for first in range(0, count, 16)]

    def reference(run, terms=None):
        series = Reference(simulator.afloat, omega, waves[run], ramp=RAMP, terms=terms).run(batches[0][2])
        return np.abs([series[name] for name in NAMES]).max(axis=1)

    return np.concatenate([np.transpose([found[name] for name in NAMES]) for found, _, _ in batches]), reference


def show(label, ratios):
    print(f"{label:<46}" + "".join(f"{100 * (ratio - 1):+8.1f}" for ratio in ratios), flush=True)


def accuracy():
    """In the runs, out of three hours' worth, with the largest displacement and the largest cardan force."""
    for label, keys, hs, tp in CASES:
        fast, reference = short_runs(simulator_of(keys), hs, tp, 108)
        ratios = np.array([fast[run] / reference(run) for run in {*fast.argmax(axis=0)[[0, 2]]}])
        show(f"{label}, Hs {hs} m, Tp {tp} s", [each[np.abs(each - 1).argmax()] for each in ratios.T])


def steps(seeds=16):
    """Three-hour maxima over those with a quarter of each step, and then of each slice: the mean, and the worst run."""
    for label, keys, hs, tp in (*CASES, ("steepest", {}, 1.7, 2.0)):
        cases = SeaStates(np.full(seeds, hs), np.full(seeds, tp)), np.arange(seeds)
        usual = maxima_of(simulator_of(keys, 10_800.0), cases)
        for what, finer in {"step": {"steps": 4}, "slice": {"slices": 4}}.items():
            with refined(**finer):
                fine = maxima_of(simulator_of(keys, 10_800.0), cases)
            worst = [each[np.abs(each - 1).argmax()] for each in (usual / fine).T]
            show(f"{label}, Hs {hs} m, Tp {tp} s: {what}", [*usual.mean(axis=0) / fine.mean(axis=0), *worst])


def terms():
    """In four runs, each the severest of nine by the product of its maxima."""
    fast, reference = short_runs(simulator_of({}), HS, TP, 36)
    runs = 9 * np.arange(4) + fast.prod(axis=1).reshape(4, 9).argmax(axis=1)
    whole = np.mean([reference(run) for run in runs], axis=0)
    for label, changed in CHANGES.items():
        show(label, np.mean([reference(run, changed) for run in runs], axis=0) / whole)


def with_pressure_twice(simulator):
    """Adds the Froude-Krylov force across the tower a second time."""
    stepper = simulator._stepper(simulator.band(TP))
    stepper._strips = stepper._strips._replace(inertia=stepper._strips.inertia + stepper._tower.displaced)
    return simulator


def even_cardan_force(simulator, seeds):
    """The largest mean of the force in a sea and in that sea turned upside down, in which first-order terms cancel."""
    band, start = simulator.band(TP), simulator.transient
    schedule = Schedule(step=band.step, substeps=4, ramp=start / 2, keep=(start, start + simulator.sea.duration))
    for batch in np.arange(seeds).reshape(-1, 16):
        series = simulator._series(band, SeaStates(np.full(16, HS), np.full(16, TP)), batch)
        both = [simulator._stepper(band).record(sign * series, 16, schedule)[1]["cardan_force"] for sign in (1, -1)]
        yield from np.mean(both, axis=0).max(axis=0)


def inertia_force(afloat, omega, *, cm):
    """The level force on the upright tower held still, by linear theory, for each metre of elevation."""
    depth, (wet, middle) = afloat.sea.depth, afloat.slices.wet(afloat.draft)
    z = np.minimum(np.append(middle, 0) - afloat.draft, 0)
    masses = np.append(cm * WATER_DENSITY * afloat.slices.area * wet, afloat.turbine.keel_added_mass[0])
    return masses @ (1j * omega * surface_velocity(omega, depth) * depth_profile(omega, z, depth))


def inertia_loads(simulator, seeds):
    """The largest in each run: Morison's, and with the pressure twice."""
    sampling = Sampling.covering(simulator.sea.duration, simulator.band(TP))
    transfer = np.array([inertia_force(simulator.afloat, sampling.omega, cm=cm) for cm in (2, 3)])
    for batch in np.arange(seeds).reshape(-1, 16).tolist():
        trains = [sampling.waves(simulator.sea.spectrum, hs=HS, tp=TP, seed=seed) for seed in batch]
        yield from np.abs(sampling.synthesise(trains, transfer)).max(axis=1).T


def thesis(seeds=400):
    """Mean maxima in 900 s over the thesis's, and then themselves with their 95% intervals."""
    cases = SeaStates(np.full(seeds, HS), np.full(seeds, TP)), np.arange(seeds)

    def row(label, maxima, published=THESIS):
        mean, sd = np.mean(maxima, axis=0), np.std(maxima, axis=0, ddof=1)
        show(label, mean / published)
        print(*(f"    {m:.4g} ± {1.96 * s / seeds**0.5:.2g} (sd {s:.2g})" for m, s in zip(mean, sd, strict=True)))

    example, twice = simulator_of({}), with_pressure_twice(simulator_of({}))
    row("the example", maxima_of(example, cases))
    row("pressure twice", maxima_of(twice, cases))
    for label, keys in CHOICES.items():
        row(label, maxima_of(simulator_of(keys), cases))
    row("wave load: Morison's, and pressure twice", [*inertia_loads(example, seeds)], WAVE_LOAD)
    even = np.transpose([[*even_cardan_force(each, seeds)] for each in (example, twice)])
    row("even cardan force: example, and pressure twice", even, THESIS[2])


def hull(turbine, draft, sides=24):
    """Vertices and faces under water. Each ring has the area of its circle."""
    z = np.unique([*np.arange(-draft, -21, 2.0), *np.arange(-21, 1.0), *np.minimum(turbine.joints - draft, 0)])
    diameters = [turbine.sections[0].diameters[0], *(each.diameters[1] for each in turbine.sections)]
    radius, turn = np.interp(z, turbine.joints - draft, diameters) / 2, 2 * np.pi / sides
    rings = [*((share * radius[0], -draft) for share in (0, 0.25, 0.5, 0.75)), *zip(radius, z, strict=True)]
    around = np.sqrt(turn / np.sin(turn)) * np.exp(1j * turn * np.arange(sides))
    vertices = np.array([(r * at.real, r * at.imag, level) for r, level in rings for at in around])
    index = np.arange(len(vertices)).reshape(-1, sides)
    beside = np.roll(index, -1, axis=1)
    return vertices, np.stack([index[:-1], beside[:-1], beside[1:], index[1:]], axis=-1).reshape(-1, 4)


def diffraction():
    """The waves' force on the hull held still, in kN for each metre of amplitude, beside potential theory's."""
    import capytaine
    from capytaine.bem.airy_waves import froude_krylov_force

    simulator = simulator_of({"thrust": None, "keel_added_mass": None})
    mesh = capytaine.Mesh(*hull(simulator.afloat.turbine, 100.0))
    body = capytaine.FloatingBody(mesh=mesh, dofs=capytaine.rigid_body_dofs(rotation_center=(0, 0, -100)))
    for period in (10.0, 14.0, 17.0, 22.0):
        problem = capytaine.DiffractionProblem(body=body, period=period, water_depth=150.0, rho=WATER_DENSITY)
        incident, scattered = froude_krylov_force(problem), capytaine.BEMSolver().solve(problem).forces
        found, _ = simulator.regular(0.2, period)
        level = inertia_force(simulator.afloat, np.array([2 * np.pi / period]), cm=2).item()
        for axis, ours in {"Surge": level, "Heave": (found["cardan_force"] - found["least_tension"]) / 0.2}.items():
            forces = np.abs([ours, incident[axis] + scattered[axis], incident[axis]]) / 1e3
            print(f"{period:g} s, {axis}:", "Longterm {:.1f}, Capytaine {:.1f}, Froude-Krylov {:.1f}".format(*forces))


if __name__ == "__main__":
    parts = {part.__name__: part for part in (accuracy, diffraction, steps, terms, thesis)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("part", choices=parts)
    chosen = parts[parser.parse_args().part]
    if chosen is not diffraction:
        print("Differences in percent:", ", ".join(NAMES))
    with threadpool_limits(1):
        chosen()
