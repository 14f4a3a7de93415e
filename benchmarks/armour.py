"""Armour fatigue of the flexible-riser example beside Liu (2014), with the trials that trace each gap.

python benchmarks/armour.py [--jobs N] [section] [ranges] [scaled] [models] [trials]    (all by default: 15 minutes)
"""

import argparse
from dataclasses import replace
from time import process_time
from typing import Any

import numpy as np

import longterm
from environment.common.arrays import Array
from longterm.study.fatigue.block_keys import YEAR
from longterm.study.structures.flexible_riser.armour_keys import ArmourKeys
from response.structures.flexible_riser.armour import DIRECTIONS_DEG, Armour, Ring
from tests.lines import steep_wave, stuck_stiffness

Study = dict[str, Any]
EXAMPLE = steep_wave()
BLOCKS, TOP = EXAMPLE["fatigue"]["sea_states"], EXAMPLE["response"]["top"]
# The source's Table 10: ranges at the hang-off in each block, and their mean tension.
CURVATURES = 1e-4 * np.array([35, 66, 49, 67, 110, 83, 70, 135, 112, 166, 164, 200, 192, 234, 225, 306, 245, 379])
TENSIONS = 1e3 * np.array([9, 30, 22, 4, 55, 37, 7, 75, 51, 77, 88, 95, 103, 136, 116, 162, 121, 162])
MEAN_TENSION = 926e3
MODELS = {"hysteretic": 10.1, "stick": 9.5, "stick-to-slip": 30.9, "full-slip": 34.9}  # its Table 12
HANG_OFF = [550.0, 565.0]
TOPS = {
    "the example's stiffener": TOP,
    "a tenth of its modulus": TOP | {"stiffener": TOP["stiffener"] | {"modulus": TOP["stiffener"]["modulus"] / 10}},
    "no stiffener": {"z": TOP["z"], "clamped": True},
}
SLIP_RANGE = 2 * EXAMPLE["response"]["sections"][-1]["knees"][0]


def by_layer(armour: Armour, curvatures: Array) -> str:
    """The yearly damage from a cosine of each block's range, in the worst direction."""
    wave, cycles = np.cos(np.linspace(0, 4 * np.pi, 65)) / 2, [each["yearly_cycles"] for each in BLOCKS]
    damages = []
    for layer in armour.layers:
        rings = [
            Ring(armour, layer, tension=MEAN_TENSION + tension * wave, curvature=curvature * wave, z=TOP["z"])
            for tension, curvature in zip(TENSIONS, curvatures, strict=True)
        ]
        stresses = np.array([[np.ptp(ring.stress(way)[32:]) for ring in rings] for way in DIRECTIONS_DEG])
        damages.append(np.max((stresses / 1e6) ** 4 @ cycles) / 10**15.1)
    return ", ".join(f"{each:.3g}" for each in damages)


def section(jobs: int) -> None:
    armour = ArmourKeys.model_validate(EXAMPLE["response"]["armour"]).build(top_z=TOP["z"])
    slips = [round(armour.slip_curvature(each, 935e3, TOP["z"]), 4) for each in armour.layers]
    print(f"First slip at {slips} 1/m; the source has 0.012")
    print(f"Friction's moment {armour.friction_moment(935e3, TOP['z']) / 1e3:.0f} kN m; the source's law has 113")
    print(f"Stuck stiffness {stuck_stiffness(armour):.3g} N m2; the source has 8.8e6")
    mean = armour.stress_per_tension(armour.layers[0]) * armour.wall_tension(MEAN_TENSION, TOP["z"])
    print(f"Mean stress in layer 1: {mean / 1e6:.0f} MPa")
    print("Damage by layer from the source's own ranges; it has 10.1, in layer 1")
    for friction in (0.1, armour.friction, 0.15, 0.2, 1.0):
        print(f"  friction {friction}: {by_layer(replace(armour, friction=friction), CURVATURES)}")


def ranges_in(keys: Study, height: float, period: float) -> tuple[Array, Array, Array, float]:
    """The nodes' lengths, their curvature's mean and range, and the range of the top tension."""
    envelope = longterm.simulate(keys, wave_height=height, wave_period=period, envelope=True)["envelope"]
    curvature, tension = envelope["curvature"], envelope["tension"]
    spans = np.subtract(curvature["greatest"], curvature["least"]), tension["greatest"][-1] - tension["least"][-1]
    return np.array(curvature["along"]), np.array(curvature["mean"]), *spans


def ranges(jobs: int) -> None:
    for name, top in TOPS.items():
        along, mean, spans, _ = ranges_in(steep_wave(top=top), 4, 7)
        is_top, bends = along >= HANG_OFF[0], (mean.argmax(), mean.argmin())
        near = [spans[np.abs(along - along[at]) < 10].max() for at in bends]
        print(
            f"{name}, H 4 m, T 7 s: hang-off {spans[is_top].max():.4f}, sag {spans[bends[0]]:.4f}, hog "
            f"{spans[bends[1]]:.4f} (source 0.0089, 0.0080, 0.0029); within 10 m of those, {np.round(near, 4)}"
        )
        found = [ranges_in(steep_wave(top=top), each["height"], each["period"]) for each in BLOCKS]
        at_top, below = (np.array([each[2][part].max() for each in found]) for part in (is_top, ~is_top))
        slipping = [each["height"] for each, span in zip(BLOCKS, at_top, strict=True) if span > SLIP_RANGE]
        print(f"  slip at the hang-off in waves of {slipping} m; elsewhere ranges reach {below.max():.4f}")
        for words, ratios in (("curvature", at_top / CURVATURES), ("tension", [each[3] for each in found] / TENSIONS)):
            print(f"  {words} over the source's: median {np.median(ratios):.2f}, by block {np.round(ratios, 2)}")


def scaled(jobs: int) -> None:
    """The source gives ranges for its hysteretic model only. Longterm's ratios carry them over to the others."""
    armour = ArmourKeys.model_validate(EXAMPLE["response"]["armour"]).build(top_z=TOP["z"])
    for name, top in TOPS.items():
        print(f"Damage by layer from the source's ranges, scaled from model to model as with {name}")
        at_top = {}
        for bending in MODELS:
            found = [ranges_in(steep_wave(top=top, bending=bending), each["height"], each["period"]) for each in BLOCKS]
            at_top[bending] = np.array([spans[along >= HANG_OFF[0]].max() for along, _, spans, _ in found])
            ratios = at_top[bending] / at_top["hysteretic"]
            print(f"  {bending}, median scale {np.median(ratios):.2f}: {by_layer(armour, CURVATURES * ratios)}")


def damage(words: str, keys: Study, jobs: int, along: list[float] | None = HANG_OFF, **fatigue: Any) -> float:
    """In the worst layer."""
    curves = {name: each | {"along": along} for name, each in keys["fatigue"]["curves"].items()}
    start = process_time()
    found = longterm.fatigue(keys | {"fatigue": keys["fatigue"] | fatigue | {"curves": curves}}, jobs=jobs)
    name, worst = max(found["responses"].items(), key=lambda item: item[1]["yearly_damage"]["value"])
    layers = ", ".join(f"{each['yearly_damage']['value']:.3g}" for each in found["responses"].values())
    print(
        f"  {words}: {layers}; worst in {name} at {worst['worst_place']['along']:.1f} m, interval "
        f"{worst['yearly_damage']['interval']}; {process_time() - start:.0f} s of processor",
        flush=True,
    )
    return float(worst["yearly_damage"]["value"])


def models(jobs: int) -> None:
    print("Source:", np.round(np.array([*MODELS.values()]) / MODELS["hysteretic"], 2))
    for name, top in TOPS.items():
        print(f"At the hang-off, with {name}")
        found = np.array([damage(bending, steep_wave(top=top, bending=bending), jobs) for bending in MODELS])
        print("  ratios:", np.round(found / found[0], 2))


def trials(jobs: int) -> None:
    print("The example, changed in one way")
    for bending in MODELS:
        damage(f"{bending}, the whole line", steep_wave(bending=bending), jobs, None)
    damage("fineness 2", steep_wave(fineness=2.0), jobs)
    damping = {"curvature": 0.02, "period": 12.0}
    damage("full-slip with equivalent damping", steep_wave(bending="full-slip", equivalent_damping=damping), jobs)
    seas = [
        {"hs": each["height"], "tp": each["period"], "probability": each["yearly_cycles"] * each["period"] / YEAR}
        for each in BLOCKS
    ]
    damage("irregular seas, 72 runs of an hour", steep_wave(), jobs, sea_states=seas, runs=72, run_hours=1.0)


if __name__ == "__main__":
    parts = {part.__name__: part for part in (section, ranges, scaled, models, trials)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--jobs", type=int, default=1)
    parser.add_argument("parts", nargs="*", help=", ".join(parts))
    arguments = parser.parse_args()
    np.set_printoptions(linewidth=200)
    for chosen in arguments.parts or parts:
        parts[chosen](arguments.jobs)
