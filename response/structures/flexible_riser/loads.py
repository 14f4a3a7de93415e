"""Jitted loads on the nodes: the water, weight, the seabed and inertia."""

from environment.common.constants import GRAVITY
from environment.common.jit import part
from response.loads.morison import Water
from response.structures.flexible_riser.algebra import Matrix, Vector, along, dot, put_vector, vector_at, with_outer
from response.structures.flexible_riser.state import Nodes, Segments, State, Work
from response.time_domain.lanes import Lanes, above, broadcast, entry, larger, load, magnitude, smaller, square_root

SEABED_DAMPING = 0.1  # s, times its stiffness


@part
def flow_at(terms: Work, x: Lanes, z: Lanes, length: float) -> tuple[Vector, Vector]:
    """The water's velocity and acceleration, by Horner's rule in the variable of `Field`."""
    rows, count = terms.terms, len(terms.terms) // 4
    share = 1.0 / (x * x + (z - length) * (z - length))
    a = (x * x + z * z - length * length) * share
    b = 2 * length * x * share
    velocity, rate = vector_at(rows, count - 1), vector_at(rows, 2 * count - 1)
    for term in range(count - 2, -1, -1):
        (u, w), (p, q) = velocity, rate
        (c, d), (e, f) = vector_at(rows, term), vector_at(rows, count + term)
        velocity = (c + a * u - b * w, d + a * w + b * u)
        rate = (e + a * p - b * q, f + a * q + b * p)
    return (velocity[0], 0.0 - velocity[1]), (rate[0], 0.0 - rate[1])


@part
def meet_water(nodes: Nodes, segments: Segments, water: Water, state: State, work: Work) -> None:
    """Where each node is foreseen to be. The wet share is that of `Chain.wet`."""
    surface, below = load(work.surface, 0), broadcast(0.0)
    squeeze = water.depth / (surface + water.depth)
    for node in range(len(nodes.mass)):
        if len(work.surface) > 2:
            station = int(nodes.station[node])
            surface, share = load(work.surface, station), entry(nodes.station, node) - float(station)
            surface = surface + share * (load(work.surface, station + 1) - surface)
            squeeze = water.depth / (surface + water.depth)
        x, z = vector_at(state.displacement, node)
        submergence = surface - entry(nodes.position, 2 * node + 1)
        depth = smaller(larger((submergence - z) * squeeze, 0.0), water.depth)
        (u, w), rate = flow_at(work, x + entry(nodes.position, 2 * node), 0.0 - depth, water.length)
        u = u + water.surface_current
        for hinge in range(len(water.hinges)):
            u = u + entry(water.hinges, 2 * hinge + 1) * smaller(depth, entry(water.hinges, 2 * hinge))
        put_vector(work.water_velocity, node, (u, w))
        put_vector(work.water_acceleration, node, rate)
        rise = entry(segments.chord, 2 * node + 3) + load(state.chord_change, 2 * node + 3)
        per_height = 1.0 / larger(0.5 * magnitude(below + rise), entry(nodes.diameter, node))
        put_vector(work.wetting, node, ((submergence - 0.25 * (rise - below)) * per_height, per_height))
        below = rise


@part
def seabed_push(nodes: Nodes, node: int, z: Lanes, rising: Lanes, per_velocity: Lanes, care: Lanes) -> Vector:
    """The force and its stiffness. Damping never outdoes the spring, so the force neither jumps nor pulls."""
    stiffness, sunk = entry(nodes.seabed, node), larger(0.0 - z - entry(nodes.clearance, node), 0.0)
    damping = larger(smaller(rising * -SEABED_DAMPING, sunk), 0.0 - sunk)
    is_limited = above(SEABED_DAMPING * magnitude(rising), sunk) * (1.0 - care)
    slope = 1.0 + SEABED_DAMPING * per_velocity
    slope = slope + is_limited * (2.0 * above(damping, 0.0) - slope)
    return stiffness * (sunk + damping), stiffness * slope * above(sunk, 0.0)


@part
def nodal_load(
    nodes: Nodes, node: int, direction: Vector, gains: Vector, care: Lanes, state: State, work: Work
) -> tuple[Vector, Matrix]:
    """The load less the inertia, and how fast it falls as the node moves, given the scheme's two `gains`.

    Drag and added mass act across the line, and the pressure of the waves all round it. Morison et al. (1950).
    """
    share = 1.0 / square_root(dot(direction, direction) + 1e-12)
    normal = (0.0 - direction[1] * share, direction[0] * share)
    z, velocity = load(state.displacement, 2 * node + 1), vector_at(state.velocity, node)
    own, rate = vector_at(state.acceleration, node), vector_at(work.water_acceleration, node)
    level, per_height = vector_at(work.wetting, node)
    level = level - per_height * z
    wet = smaller(larger(0.5 + level, 0.0), 1.0)
    mass, displaced = entry(nodes.mass, node), entry(nodes.displaced, node)
    added = wet * entry(nodes.added, node)
    across = dot(normal, vector_at(work.water_velocity, node)) - dot(normal, velocity)
    dashpot = wet * entry(nodes.drag, node) * magnitude(across)
    push, firmness = seabed_push(nodes, node, z, velocity[1], gains[0], care)
    force = (
        wet * displaced * rate[0] - mass * own[0],
        wet * displaced * (rate[1] + GRAVITY) - mass * (own[1] + GRAVITY) + push,
    )
    force = along(force, dashpot * across + added * (dot(normal, rate) - dot(normal, own)), normal)
    afloat, zero = GRAVITY * displaced * per_height * above(0.5, magnitude(level)), broadcast(0.0)
    alike = (mass * gains[1], zero, zero, mass * gains[1] + firmness + afloat)
    return force, with_outer(alike, added * gains[1] + 2.0 * dashpot * gains[0], normal, normal)
