"""The figures of docs/validation/synthesis.md: the bias and the saving of equal-area components and of SpoolWave.

python -m benchmarks.synthesis [--seeds N] [equal-area] [spool]
"""

import argparse
from copy import deepcopy
from time import process_time

import numpy as np
from threadpoolctl import threadpool_limits

from environment.sea_states import SeaStates
from longterm.study.loading import load_study
from tests.studies import cylinder, example

SEAS = {"cylinder": (12.0, 14.0), "floating-turbine": (16.4, 17.0), "riser": (10.6, 13.1), "spar": (12.0, 14.0)}
DECK_PERIODS = {"cylinder": [3, 25], "floating-turbine": [3, 50]}  # Binner's; the others take the default
# Binner's columns: the natural period, the mass per metre, and the deck's Rayleigh damping at that period.
COLUMNS = ((4.4, 2.035e5, 0.0201), (8.5, 6.95e5, 0.0218), (14.0, 2.159e6, 0.0295))
SPOOLS = ({"crests": 1}, {"troughs": 1}, {"crests": 3, "troughs": 3}, {"crests": 10, "troughs": 10})
BINNERS_SPOOLS = ({"crests": 1, "run_up": 250}, {"troughs": 1, "run_up": 250})
PART = 80  # seeds that each option runs in its turn


def structures() -> dict[str, tuple[dict, list[str]]]:
    flexible = {
        f"Cylinder of 8 m, {period:g} s": (
            cylinder(natural_period=period, mass=mass, damping_ratio=damping),
            ["overturning_moment"],
        )
        for period, mass, damping in COLUMNS
    }
    return {
        "Cylinder of 8 m, rigid": (cylinder(), ["base_shear"]),
        "Cylinder of 1 m, rigid": (cylinder(diameter=1.0), ["base_shear"]),
        **flexible,
        "Turbine": (example("floating-turbine"), ["top_displacement", "top_acceleration", "cardan_force", "moment"]),
        "Spar": (example("spar"), ["heave", "pitch_deg"]),
        "Drilling riser": (example("drilling-riser"), ["moment"]),
    }


def runs(study: dict, options: list[dict], *, seeds: int, duration: float) -> tuple[list[dict], np.ndarray]:
    """The maxima and the CPU seconds with each option, taken in turns."""
    (hs, tp), models = SEAS[study["response"]["kind"]], []
    for waves in options:
        variant = deepcopy(study)
        variant["response"]["waves"] = waves
        models.append(load_study(variant).structure(jobs=1, duration=duration).model)
        models[-1].simulate(SeaStates(np.array([hs]), np.array([tp])), np.array([0]))  # compiles, and fills the caches
    parts, seconds = [[] for _ in models], np.zeros(len(models))
    for some in np.split(np.arange(1, seeds + 1), range(PART, seeds, PART)):
        for at, model in enumerate(models):
            start = process_time()
            parts[at].append(model.simulate(SeaStates(np.full(len(some), hs), np.full(len(some), tp)), some))
            seconds[at] += process_time() - start
    return [{name: np.concatenate([part[name] for part in each]) for name in each[0]} for each in parts], seconds


def bias(values: np.ndarray, full: np.ndarray, *, is_paired: bool) -> str:
    """Of the mean, in percent, with the half-width of its 95% interval."""
    ratio = values.mean() / full.mean()
    variance = np.var(values - ratio * full) if is_paired else values.var() + ratio**2 * full.var()
    return f"{100 * (ratio - 1):+.1f} ± {196 * np.sqrt(variance / len(full)) / full.mean():.1f}"


def table(options: list[dict], study: dict, label: str, names: list[str], *, seeds: int, duration: float) -> None:
    (full, *others), seconds = runs(study, [{}, *options], seeds=seeds, duration=duration)
    for name in names:
        cells = [bias(values[name], full[name], is_paired="spool" in options[0]) for values in others]
        print(f"| {label} | `{name}` | {full[name].mean():.3g} | {' | '.join(cells)} |")
    print("    CPU time over the full run's:", *(f"{each:.2f}" for each in seconds[1:] / seconds[0]), flush=True)


def equal_areas(seeds: int) -> None:
    for duration, count in ((1000, 3 * seeds), (10_800, seeds)):
        print(f"\nThe mean of {duration} s by FFT, and the bias of 30, 60 and 90 components")
        for label, (study, names) in structures().items():
            periods = DECK_PERIODS.get(study["response"]["kind"])
            options = [{"equal_area": {"components": each, "periods": periods}} for each in (30, 60, 90)]
            table(options, study, label, names, seeds=count, duration=duration)


def spools(seeds: int) -> None:
    print("\nThe mean of 3 hours, and the bias of", *SPOOLS)
    for label, (study, names) in structures().items():
        table([{"spool": each} for each in SPOOLS], study, label, names, seeds=seeds, duration=10_800)
    print("\nThe mean of 1000 s, and the bias of", *BINNERS_SPOOLS)
    study, names = structures()["Turbine"]
    table([{"spool": each} for each in BINNERS_SPOOLS], study, "Turbine", names, seeds=seeds, duration=1000)


def main() -> None:
    parts = {"equal-area": equal_areas, "spool": spools}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", default=list(parts))
    parser.add_argument("--seeds", type=int, default=400, help="three times as many for equal areas in 1,000 s")
    asked = parser.parse_args()
    if unknown := set(asked.parts) - set(parts):
        parser.error(f"there is no part {unknown.pop()!r}. Choose from {', '.join(parts)}")
    with threadpool_limits(1):
        for name in asked.parts:
            parts[name](asked.seeds)


if __name__ == "__main__":
    main()
