"""What a flexible riser reports of its state at rest, in words and as JSON."""

from itertools import pairwise
from math import degrees, pi
from typing import Any

import numpy as np

from response.structures.flexible_riser.armour import Armour
from response.structures.flexible_riser.line import LIMP, way_from
from response.structures.flexible_riser.statics import Rest


def static_state(rest: Rest) -> dict[str, Any]:
    shape, line = rest.shape, rest.chain.line
    bottom, top = np.abs(rest.end_forces).tolist()
    x, z = shape.position.T
    nodes = {"along": shape.along, "x": x, "z": z, "tension": shape.tension, "curvature": shape.curvature}
    spans = zip(line.sections, pairwise(line.breaks.tolist()), strict=True)
    return {
        "bottom": {"horizontal": bottom[0], "vertical": bottom[1]},
        "top": {"horizontal": top[0], "vertical": top[1]},
        "on_seabed": rest.grounded,
        "seabed_z": -line.depth,
        "buoyant": [list(span) for section, span in spans if section.mass < line.water_density * section.area],
        "turns": [turn._asdict() for turn in rest.turns],
        "nodes": {name: column.tolist() for name, column in nodes.items()},
    }


def conventions(rest: Rest, least_radius: float | None) -> dict[str, str]:
    shape, line = rest.shape, rest.chain.line
    parts = [f"{len(shape.along)} nodes over {line.length:g} m"]
    parts += [f"a {turn.kind} at z = {turn.z:.1f} m, {turn.along:.0f} m along" for turn in rest.turns]
    if rest.grounded > 0.05:
        parts.append(f"{rest.grounded:.1f} m on the seabed")
    way = way_from(line.bottom.x)
    bottom, top = (way * _from_vertical_deg(direction) for direction in rest.end_directions)
    responses = "Tensions are effective. curvature and least_tension are the extremes along the whole line."
    if line.slope(-1, shape.along).min() <= LIMP:
        responses += " Without bending stiffness, curvature follows the mesh."
    if not least_radius:
        responses += " No least_radius is given, so bending is not checked against one."
    return {
        "Static shape": f"{'; '.join(parts)}. The ends point {bottom:.1f} (bottom) and {top:.1f} (top) degrees from "
        "the vertical.",
        "Responses": responses,
        "Left out": "Motion out of the waves' plane, slow drift, friction on the seabed, and contact with the vessel.",
    }


def _from_vertical_deg(direction: float) -> float:
    """From −180 to 180, for a direction in rad from the x axis."""
    return degrees((pi / 2 - direction + pi) % (2 * pi) - pi)


def armour_in_words(armour: Armour, rest: Rest) -> str:
    tension = float(rest.shape.tension[-1])
    z = rest.chain.line.top.z
    wall = armour.wall_tension(tension, z)
    slips = ", ".join(f"{armour.slip_curvature(layer, tension, z):.2g}" for layer in armour.layers)
    means = ", ".join(f"{wall * armour.stress_per_tension(layer) / 1e6:.0f}" for layer in armour.layers)
    return (
        f"At the top end at rest, the layers from the inside (armour_1 first) carry {means} MPa, a mean that fatigue "
        f"does not correct for. They first slip at curvatures of {slips} 1/m, and hold "
        f"{armour.friction_moment(tension, z) / 1e3:.3g} kN m in full slip."
    )
