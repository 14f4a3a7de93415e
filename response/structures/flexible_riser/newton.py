"""One jitted Newton correction of the line. Its matrix, five diagonals of 2 × 2 blocks, is factored as it is made.

Time is stepped by the generalised-alpha method (Chung and Hulbert, 1993) with a spectral radius of one half, in the
form of Arnold and Brüls (2007). It is of second order, and stable whatever the axial stiffness.
"""

from environment.common.jit import part
from response.structures.flexible_riser.algebra import (
    Vector,
    along,
    dot,
    less_product,
    put_vector,
    solved,
    vector_at,
    with_outer,
)
from response.structures.flexible_riser.elastic import tension_at
from response.structures.flexible_riser.loads import nodal_load
from response.structures.flexible_riser.state import Nodes, Segments, Settings, State, Work
from response.time_domain.lanes import Lanes, broadcast, entry, larger, load, magnitude, store, where
from response.time_domain.rows import add_to

BETA, GAMMA, ALPHA = 4 / 9, 5 / 6, 1 / 3
PER_MOVE, PER_TURN = 1 / 0.004, 1 / 0.002  # 1 over the corrections, in m and rad, that leave nothing nonlinear undone


@part
def gains_of(dt: float) -> Vector:
    """The velocity and the acceleration that a unit correction brings."""
    return broadcast(GAMMA / (BETA * dt)), broadcast(1 / ((1 - ALPHA) * BETA * dt**2))


@part
def move(state: State, node: int, by: Vector, gains: Vector) -> None:
    put_vector(state.displacement, node, along(vector_at(state.displacement, node), broadcast(1.0), by))
    put_vector(state.velocity, node, along(vector_at(state.velocity, node), gains[0], by))
    put_vector(state.acceleration, node, along(vector_at(state.acceleration, node), gains[1], by))
    put_vector(state.smoothed, node, along(vector_at(state.smoothed, node), (1 - ALPHA) * gains[1], by))


@part
def foreseen(state: State, row: int, dt: float) -> Lanes:
    """The step's movement, if the acceleration were to hold."""
    blend = (0.5 - BETA) * dt**2 * load(state.smoothed, row) + BETA * dt**2 * load(state.acceleration, row)
    return dt * load(state.velocity, row) + blend


@part
def predict(nodes: Nodes, dt: float, top: Vector, state: State) -> None:
    """Takes the top end to this displacement, and the rest of the line along with it."""
    gains, last = gains_of(dt), len(nodes.mass) - 1
    for axis in range(2):
        row, before = 2 * last + axis, broadcast(0.0)
        unforeseen = top[axis] - load(state.displacement, row) - foreseen(state, row, dt)
        for node in range(1, last + 1):
            row, extra = 2 * node + axis, entry(nodes.following, node) * unforeseen
            moved, acceleration = foreseen(state, row, dt) + extra, load(state.acceleration, row)
            gained = (1 - GAMMA) * dt * load(state.smoothed, row) + GAMMA * dt * acceleration + gains[0] * extra
            add_to(state.displacement, row, moved)
            add_to(state.chord_change, row, moved - before)
            add_to(state.velocity, row, gained)
            store(state.acceleration, row, acceleration + gains[1] * extra)
            store(state.smoothed, row, acceleration + (1 - ALPHA) * gains[1] * extra)
            before = moved


@part
def turning(work: Work, at: int) -> Vector:
    """How a segment's direction follows its chord."""
    (x, z), per_size = vector_at(work.tangent, at), load(work.per_size, at)
    return 0.0 - z * per_size, x * per_size


@part
def segment(segments: Segments, settings: Settings, state: State, work: Work, at: int) -> tuple[Vector, Vector]:
    """Its pull on the node before it, and its stiffness to stretching and to turning."""
    x, z = vector_at(work.tangent, at)
    tension = tension_at(segments, settings, state, at, load(work.trial_strain, at))
    pull = along((tension * x, tension * z), load(work.moment, at - 1) - load(work.moment, at), turning(work, at))
    axial = entry(segments.axial, at) * entry(segments.per_length, at) * (1 + settings.axial_damping / settings.dt)
    # Leaving out compression keeps the matrix positive, and changes only the way to the solution.
    return pull, (axial, larger(load(state.tension, at), 0.0) * entry(segments.size, at))


@part
def eliminate(nodes: Nodes, segments: Segments, settings: Settings, care: Lanes, state: State, work: Work) -> None:
    """From the bottom up. Each node's correction is left in terms of those of the next two."""
    zero, gains = broadcast(0.0), gains_of(settings.dt)
    nothing = (zero, zero, zero, zero)
    on_next = on_second = between = nothing  # what earlier nodes have left on two diagonal blocks, and between them
    left = further = (zero, zero)
    pull_before, stiff_before = segment(segments, settings, state, work, 1)
    for node in range(1, len(nodes.mass) - 1):
        back, ahead = vector_at(work.tangent, node), vector_at(work.tangent, node + 1)
        g0, g1, g2 = turning(work, node), turning(work, node + 1), turning(work, node + 2)
        k0 = load(work.hinge_stiffness, node - 1)
        k1 = load(work.hinge_stiffness, node)
        k2 = load(work.hinge_stiffness, node + 1)
        here = (g0[0] + g1[0], g0[1] + g1[1])
        there = (g1[0] + g2[0], g1[1] + g2[1])
        pull, stiff = segment(segments, settings, state, work, node + 1)
        force, own = nodal_load(nodes, node, (back[0] + ahead[0], back[1] + ahead[1]), gains, care, state, work)
        force = (force[0] + (pull[0] - pull_before[0]) + left[0], force[1] + (pull[1] - pull_before[1]) + left[1])
        own = (own[0] + on_next[0], own[1] + on_next[1], zero, own[3] + on_next[3])
        own = with_outer(with_outer(own, stiff_before[0], back, back), stiff[0], ahead, ahead)
        own = with_outer(with_outer(own, stiff_before[1] + k0, g0, g0), stiff[1] + k2, g1, g1)
        own = with_outer(own, k1, here, here)
        first = with_outer(with_outer(between, zero - stiff[0], ahead, ahead), zero - stiff[1], g1, g1)
        first = with_outer(with_outer(first, zero - k1, here, g1), zero - k2, g1, there)
        second = with_outer(nothing, k2, g1, g2)
        alone = solved(own, force)
        a, b = solved(own, (first[0], first[2])), solved(own, (first[1], first[3]))
        c, d = solved(own, (second[0], second[2])), solved(own, (second[1], second[3]))
        for place, vector in enumerate((alone, a, b, c, d)):
            put_vector(work.factors, 5 * node + place, vector)
        by_next, by_second = (a[0], b[0], a[1], b[1]), (c[0], d[0], c[1], d[1])
        on_next, on_second = less_product(on_second, first, by_next), less_product(nothing, second, by_second)
        between = less_product(nothing, first, by_second)
        left = (further[0] - dot(a, force), further[1] - dot(b, force))
        further = (zero - dot(c, force), zero - dot(d, force))
        pull_before, stiff_before = pull, stiff


@part
def correct(nodes: Nodes, segments: Segments, settings: Settings, active: Lanes, state: State, work: Work) -> Lanes:
    """From the top down, in the active lanes. It gives the largest correction over its tolerance.

    Strains and angles follow the correction linearly, which leaves out the false stretch of a turning segment.
    """
    zero, gains = broadcast(0.0), gains_of(settings.dt)
    above = higher = (zero, zero)
    worst = turn_above = zero
    for node in range(len(nodes.mass) - 2, -1, -1):
        by = vector_at(work.factors, 5 * node)  # the held bottom's factors stay zero
        for place, known in enumerate((above[0], above[1], higher[0], higher[1])):
            by = along(by, zero - known, vector_at(work.factors, 5 * node + 1 + place))
        by, at = (active * by[0], active * by[1]), node + 1
        move(state, node, by, gains)
        change = (above[0] - by[0], above[1] - by[1])
        put_vector(state.chord_change, at, along(vector_at(state.chord_change, at), active, change))
        strain = load(work.trial_strain, at) + dot(vector_at(work.tangent, at), change) * entry(segments.per_length, at)
        strain, turn = where(active, strain, load(state.strain, at)), dot(turning(work, at), change)
        store(state.strain, at, strain)
        store(state.tension, at, tension_at(segments, settings, state, at, strain))
        store(state.angle, at, where(active, load(work.trial_angle, at) + (turn_above - turn), load(state.angle, at)))
        worst = larger(worst, magnitude(turn_above - turn) * entry(nodes.per_tolerance, at))
        worst = larger(worst, larger(PER_TURN * magnitude(turn), PER_MOVE * (magnitude(by[0]) + magnitude(by[1]))))
        above, higher, turn_above = by, above, turn
    store(state.angle, 0, where(active, load(work.trial_angle, 0) + turn_above, load(state.angle, 0)))
    return larger(worst, magnitude(turn_above) * entry(nodes.per_tolerance, 0))


@part
def balance_ends(nodes: Nodes, settings: Settings, active: Lanes, state: State, work: Work) -> None:
    """The tension at an end is that of its segment, with the load on the last half of that."""
    last = len(nodes.mass) - 1
    for node, at, end, way in ((0, 1, 0, 1.0), (last, last, last + 1, -1.0)):
        tangent = vector_at(work.tangent, at)
        force, _ = nodal_load(nodes, node, tangent, gains_of(settings.dt), active, state, work)
        tension = load(state.tension, at) + way * dot(force, tangent)
        store(state.tension, end, where(active, tension, load(state.tension, end)))
