"""Jitted strain and bending of the line, in the shape that it has."""

from environment.common.jit import part
from response.structures.flexible_riser.algebra import Vector, dot, put_vector, vector_at
from response.structures.flexible_riser.state import Nodes, Segments, Settings, State, Work
from response.time_domain.lanes import Lanes, above, entry, larger, load, magnitude, smaller, square_root, store


@part
def stretch(segments: Segments, state: State, work: Work) -> None:
    for at in range(1, len(segments.size) - 1):
        x, z = entry(segments.chord, 2 * at), entry(segments.chord, 2 * at + 1)
        change = vector_at(state.chord_change, at)
        chord = (x + change[0], z + change[1])
        size = square_root(dot(chord, chord))
        per_size = 1.0 / size
        lengthening = dot(change, (x + chord[0], z + chord[1])) / (size + entry(segments.size, at))
        store(work.trial_strain, at, entry(segments.strain, at) + lengthening * entry(segments.per_length, at))
        store(work.per_size, at, per_size)
        put_vector(work.tangent, at, (chord[0] * per_size, chord[1] * per_size))


@part
def tension_at(segments: Segments, settings: Settings, state: State, at: int, strain: Lanes) -> Lanes:
    return entry(segments.axial, at) * (
        strain + settings.axial_damping / settings.dt * (strain - load(state.old_strain, at))
    )


@part
def angle_between(a: Vector, b: Vector) -> Lanes:
    """Of unit vectors, by a Padé form of the arctangent. It is within 0.02% up to a radian."""
    half = (a[0] * b[1] - a[1] * b[0]) / larger(1.0 + dot(a, b), 1e-6)
    return half * (30.0 + 8.0 * half * half) / (15.0 + 9.0 * half * half)


@part
def held(angle: Lanes, limit: Lanes) -> Lanes:
    return larger(smaller(angle, limit), 0.0 - limit)


@part
def bend(nodes: Nodes, settings: Settings, care: Lanes, state: State, work: Work) -> None:
    """Each node's moment and its slope. With `care` the slope is that of stuck layers, which cannot overshoot."""
    for node in range(len(nodes.mass)):
        angle = angle_between(vector_at(work.tangent, node), vector_at(work.tangent, node + 1))
        old, viscosity = load(state.old_angle, node), entry(nodes.viscosity, node) * (1 / settings.dt)
        stiffness = entry(nodes.elastic, node)
        moment = stiffness * angle + viscosity * (1.5 * (angle - old) - 0.5 * (old - load(state.older_angle, node)))
        stiffness = stiffness + 1.5 * viscosity
        for slider in range(2 * node, 2 * node + 2):
            stuck, limit = load(state.stuck, slider) + (angle - old), entry(nodes.slip_angle, slider)
            moment = moment + entry(nodes.sticking, slider) * held(stuck, limit)
            stiffness = stiffness + entry(nodes.sticking, slider) * larger(above(limit, magnitude(stuck)), care)
        store(work.trial_angle, node, angle)
        store(work.moment, node, moment)
        store(work.hinge_stiffness, node, stiffness)


@part
def remember(nodes: Nodes, state: State) -> None:
    """Ends a step."""
    for node in range(len(nodes.mass)):
        angle, old = load(state.angle, node), load(state.old_angle, node)
        for slider in range(2 * node, 2 * node + 2):
            store(state.stuck, slider, held(load(state.stuck, slider) + (angle - old), entry(nodes.slip_angle, slider)))
        store(state.older_angle, node, old)
        store(state.old_angle, node, angle)
        store(state.old_strain, node, load(state.strain, node))
