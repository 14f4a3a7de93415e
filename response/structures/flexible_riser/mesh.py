"""Where along the line to put its nodes."""

from itertools import pairwise

import numpy as np

from environment.common.arrays import Array
from environment.errors import InputError
from response.structures.beams import bending_wavelength
from response.structures.flexible_riser.catenary import ON_SEABED
from response.structures.flexible_riser.line import LIMP, Line, Shape

MOST_NODES = 1500
GRADING = 0.15  # the most that an element outgrows its neighbour
SHORTEST = 0.03  # m
TURN = 0.12  # rad from one element to the next, at rest
STEP = 1.2  # the ratio of two bending stiffnesses past which the nodes crowd where they meet
SHORT_WAVE = 2 * np.pi / 8  # rad/s; a wave along the line at this frequency gets 16 elements


def nodes_for(line: Line, shape: Shape) -> Array:
    """Lengths from the bottom end. They crowd at clamps, steps in stiffness, bends, the surface and the touchdown."""
    stiffened = [(line.bottom.stiffener, 0.0, 1), (line.top.stiffener, line.length, -1)]
    tips = [start + way * each.length for each, start, way in stiffened if each]
    breaks = np.union1d(line.breaks, [tip for tip in tips if np.abs(line.breaks - tip).min() > SHORTEST])
    crowded = (1 - np.cos(np.linspace(0, np.pi, 1001))) / 2
    spans = [low + (high - low) * crowded[:-1] for low, high in pairwise(breaks)]
    along = np.concatenate([*spans, breaks[-1:]])
    at_steps, jumps = _at_steps(line, shape, along, breaks[1:-1])
    spacing = np.min([_in_spans(line, shape, along), _at_clamps(line, shape, along), at_steps], axis=0)
    growth = GRADING * along + np.cumsum(jumps)
    rising = np.minimum.accumulate(np.maximum(spacing, SHORTEST) - growth) + growth
    spacing = np.minimum.accumulate((rising + growth)[::-1])[::-1] - growth
    count = np.append(0, np.cumsum(2 * line.fineness * np.diff(along) / (spacing[1:] + spacing[:-1])))
    marks = np.interp(breaks, along, count)
    if count[-1] + len(breaks) > MOST_NODES:
        raise InputError(
            f"the line needs more than {MOST_NODES} nodes, as it is very long or slack, or has very many sections. "
            "Check that lengths are in m, or lower fineness."
        )
    nodes = [0.0]
    for (low, high), end in zip(pairwise(marks), breaks[1:], strict=True):
        inner = np.linspace(low, high, int(np.ceil(high - low)) + 1)[1:-1]
        nodes += [*np.interp(inner, count, along), end]
    return np.array(nodes)


def _in_spans(line: Line, shape: Shape, along: Array) -> Array:
    z, tension, curvature = (
        np.interp(along, shape.along, each) for each in (shape.position[:, 1], shape.tension, np.abs(shape.curvature))
    )
    tension, stiffness = np.maximum(tension, 1.0), line.slope(-1, along)
    inertia = (line.value("mass", along) + line.water_density * line.value("area", along)) * SHORT_WAVE**2
    limits = [
        np.minimum(line.value("length", along), line.length / 50),
        TURN / np.maximum(curvature, 1e-9),
        bending_wavelength(stiffness=stiffness, tension=tension, inertia=inertia) / 16,
        2.0 + 0.06 * np.maximum(-z, 0),
    ]
    for landing in along[1:][np.diff(z < ON_SEABED - line.depth) & (along[1:] > 1.0)]:
        radius = 1 / max(curvature[np.abs(along - landing) < 10].max(), 1e-3)
        is_near = np.abs(along - landing) < 10 + 0.15 * radius
        limits.append(np.where(is_near, min(0.04 * radius, 2.0), np.inf))
    return np.min(limits, axis=0)


def _at_steps(line: Line, shape: Shape, along: Array, breaks: Array) -> tuple[Array, Array]:
    """Bending gathers on the soft side of a step in stiffness. The spacing there, and its jump to the stiff side's."""
    spacing, jumps, sides = np.full_like(along, np.inf), np.zeros_like(along), breaks + np.array([[-1e-6], [1e-6]])
    stiffness = line.slope(-1, sides) + line.stiffening(sides)
    finest = 0.3 * np.sqrt(stiffness / np.maximum(np.interp(breaks, shape.along, shape.tension), 1.0))
    is_step = (stiffness.max(axis=0) > STEP * stiffness.min(axis=0)) & (stiffness.min(axis=0) > LIMP)
    at, (before, after) = np.searchsorted(along, breaks[is_step]), finest[:, is_step]
    spacing[at], jumps[at + (after > before)] = np.minimum(before, after), np.abs(after - before)
    return spacing, jumps


def _at_clamps(line: Line, shape: Shape, along: Array) -> Array:
    """A quarter of √(EI/T), over which bending dies out, at the clamp and through any stiffener."""
    spacing, stiffness = np.full_like(along, np.inf), line.slope(-1, along) + line.stiffening(along)
    ends = (line.bottom, along, shape.tension[0]), (line.top, line.length - along, shape.tension[-1])
    for end, distance, tension in ends:
        if end.is_clamped:
            stiffened = end.stiffener.length if end.stiffener else 0.0
            finest = np.minimum(0.25 * np.sqrt(stiffness / max(tension, 1.0)), stiffened / 12 or np.inf)
            spacing = np.where(distance <= stiffened + 1e-9, np.minimum(spacing, finest), spacing)
    return spacing
