"""A flexible riser's simulator as a `Structure`, with what there is to say of it."""

from collections.abc import Iterator
from functools import partial
from itertools import pairwise
from math import degrees, pi
from typing import Any

import numpy as np
from joblib import cpu_count

from longterm.study.structure import Structure
from longterm.study.structures.built_in import structure_of
from longterm.study.structures.vessel_checks import with_vessel
from response.structures.flexible_riser.line import LIMP, Line, way_from
from response.structures.flexible_riser.simulator import FlexibleSimulator
from response.structures.flexible_riser.statics import Rest
from response.structures.flexible_riser.stepper import MOTIONS
from response.waves.sea import Sea

FIELD_ERROR = 0.03
SHARPEST_TURN = 0.4  # rad at one node


def flexible_structure(line: Line, sea: Sea, *, least_radius: float | None, jobs: int | None) -> Structure:
    simulator = FlexibleSimulator(line, sea, jobs=jobs or cpu_count())
    rest = simulator.rest
    structure = structure_of(
        simulator,
        warnings=_doubts_of_line(line, sea),
        conventions=_conventions(rest, least_radius),
        line=_static_state(rest),
        sea_doubts=partial(_doubts_of_waves, simulator),
        more_wave_doubts=lambda height, period: _doubts_of_waves(simulator, height / 2, period),
        value_doubts=partial(_value_doubts, least_radius, _spacing_in_bend(rest), _sure_at_landing(rest)),
    )
    return with_vessel(structure, line.vessel, sea, MOTIONS) if line.vessel else structure


def _static_state(rest: Rest) -> dict[str, Any]:
    shape, (bottom, top) = rest.shape, np.abs(rest.end_forces).tolist()
    columns = shape.along, *shape.position.T, shape.tension, shape.curvature
    line = rest.chain.line
    spans = zip(line.sections, pairwise(line.breaks.tolist()), strict=True)
    return {
        "bottom": {"horizontal": bottom[0], "vertical": bottom[1]},
        "top": {"horizontal": top[0], "vertical": top[1]},
        "on_seabed": rest.grounded,
        "seabed_z": -line.depth,
        "buoyant": [list(span) for section, span in spans if section.mass < line.water_density * section.area],
        "turns": [turn._asdict() for turn in rest.turns],
        "nodes": dict(zip(("along", "x", "z", "tension", "curvature"), np.array(columns).tolist(), strict=True)),
    }


def _doubts_of_waves(simulator: FlexibleSimulator, trough: float, period: float) -> Iterator[str]:
    """A sea state's deepest trough is about Hs deep."""
    rest, line = simulator.rest, simulator.rest.chain.line
    if line.forced:
        return
    hogs = [turn.z for turn in rest.turns if turn.kind == "hog"]
    highest = max([*rest.shape.position[rest.chain.is_buoyant, 1], *hogs], default=-np.inf)
    if highest > -trough:
        yield f"the waves may uncover the hog or buoyant length at z = {highest:z.1f} m. " + (
            "Slamming is left out, so the loads there are rough."
            if line.wheeler
            else 'With stretching = "none" it is wet up to still water, and cannot ride the waves. Remove that key.'
        )
    if (error := simulator.field_error(period)) > FIELD_ERROR:
        yield (
            f"so much of the line lies near the surface that the shortest waves on it are {error:.0%} off. Results "
            "that those waves drive are as uncertain."
        )


def _conventions(rest: Rest, least_radius: float | None) -> dict[str, str]:
    shape, line = rest.shape, rest.chain.line
    parts = [f"a {turn.kind} at z = {turn.z:.1f} m, {turn.along:.0f} m along" for turn in rest.turns]
    parts += [f"{rest.grounded:.1f} m on the seabed"] if rest.grounded > 0.05 else []
    is_stiff = line.slope(-1, shape.along).min() > LIMP
    leaning = (degrees((pi / 2 - each + pi) % (2 * pi) - pi) * way_from(line.bottom.x) for each in rest.end_directions)
    return {
        "Static shape": f"{len(shape.along)} nodes over {line.length:g} m{''.join(f'; {each}' for each in parts)}. "
        "The ends point {:.1f} (bottom) and {:.1f} (top) degrees from the vertical.".format(*leaning),
        "Responses": "Tensions are effective. curvature and least_tension are the extremes along the whole line."
        + ("" if is_stiff else " Without bending stiffness, curvature follows the mesh.")
        + ("" if least_radius else " No least_radius is given, so bending is not checked against one."),
        "Left out": "Motion out of the waves' plane, slow drift, friction on the seabed, and contact with the vessel.",
    }


def _doubts_of_line(line: Line, sea: Sea) -> Iterator[str]:
    if line.least_strain > 0:
        yield (
            f"the line is {line.least_strain * line.length:.3g} m shorter than the distance between its ends, and "
            "reaches only by stretching. If it is not meant to be taut, lengthen it, or check bottom.x and offset."
        )
    if line.vessel and line.vessel.moves_across(sea.depth):
        yield "at this heading the vessel also moves across the waves, which the flexible riser's one plane leaves out."


def _spacing_in_bend(rest: Rest) -> float:
    return float(rest.chain.tributary[np.abs(rest.shape.curvature).argmax()])


def _sure_at_landing(rest: Rest) -> float:
    """The curvature past which the touchdown may hold a kink, of length √(EI/T), that the nodes and steps blunt."""
    shape, at = rest.shape, np.abs(rest.shape.along - rest.grounded).argmin()
    stiffness = rest.chain.line.slope(-1, shape.along)[at]
    if rest.grounded < 1 or stiffness <= LIMP:
        return np.inf
    is_coarse = rest.chain.tributary[at] ** 2 * shape.tension[at] > stiffness
    return float(np.abs(shape.curvature).max() * (1.1 if is_coarse else 2.0))


def _value_doubts(least_radius: float | None, spacing: float, sure: float, name: str, value: float) -> Iterator[str]:
    if name == "least_tension" and value < 0:
        yield (
            f"the line is in compression, at {value / 1e3:.3g} kN of effective tension. It may buckle out of its "
            "plane, which this model cannot show, and all results may now depend on the mesh. Repeat with twice the "
            "fineness and check the pipe's allowance, or change the shape."
        )
    if name == "curvature" and value * spacing > SHARPEST_TURN:
        yield f"a curvature of {value:.3g} 1/m is too sharp for nodes {spacing:.2g} m apart. Raise fineness."
    if name == "curvature" and value > sure:
        yield (
            "a touchdown that moves fast makes a kink that the nodes and time steps blunt. If this curvature is there, "
            "it may be half of the true one, or less. Double fineness until it stops changing."
        )
    if name in ("curvature", "top_curvature") and least_radius and abs(value) * least_radius > 1:
        yield (
            f"the pipe bends to a radius of {1 / abs(value):.3g} m, past its least_radius of {least_radius:g} m. "
            "Stiffen the ends or change the shape."
        )
