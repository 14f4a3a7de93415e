"""Jitted pieces that give the lines' loads on a hull that moves in the xz plane, sixteen runs at a time."""

from typing import NamedTuple

from environment.common.jit import part
from response.time_domain.lanes import (
    Lanes,
    broadcast,
    entry,
    gather,
    larger,
    load,
    smaller,
    square_root,
    store,
    whole_part,
)
from response.waves.kinematics import Single

CHORDS, RISES = 1024, 48  # cells of a table


class Table(NamedTuple):
    """A catenary's forces, bilinear in its chord and its rise. A row holds one cell's four coefficients."""

    pull_per_span: Single  # H over the span
    vertical: Single
    origin: Single  # the least chord, under which the line is slack, and the least rise
    per_metre: Single  # cells, of each


class Lines(NamedTuple):
    """Lines that mirror each other in the plane are kept once, with their count."""

    arms: Single  # [line, (x, z, count)], before the hull pitches
    springs: Single  # [line, (x and z of its direction, tension with the fairlead at x = z = 0, stiffness)], or empty
    anchors: Single  # [line, (x, z, square of the distance along y from the fairlead)], or empty
    table: Table


@part
def spring_pull(springs: Single, line: int, x: Lanes, z: Lanes) -> tuple[Lanes, Lanes, Lanes]:
    """The force along x and z, and the tension."""
    along, up = entry(springs, 4 * line), entry(springs, 4 * line + 1)
    tension = entry(springs, 4 * line + 2) - entry(springs, 4 * line + 3) * (along * x + up * z)
    return tension * along, tension * up, tension


@part
def bilinear(coefficients: Single, cell: Lanes, s: Lanes, t: Lanes) -> Lanes:
    a, b, c, d = gather(coefficients, cell)
    return a + b * s + (c + d * s) * t


@part
def catenary_pull(lines: Lines, line: int, x: Lanes, z: Lanes, outside: Single) -> tuple[Lanes, Lanes, Lanes]:
    """As `spring_pull`. `outside` rises above zero in a lane that leaves the table."""
    table, anchor = lines.table, 3 * line
    along = entry(lines.anchors, anchor) - x
    rise = z - entry(lines.anchors, anchor + 1)
    span_squared = along * along + entry(lines.anchors, anchor + 2)
    chord = square_root(span_squared + rise * rise)
    s = (chord - entry(table.origin, 0)) * entry(table.per_metre, 0)
    t = (rise - entry(table.origin, 1)) * entry(table.per_metre, 1)
    store(outside, 0, larger(larger(larger(s - CHORDS, t - RISES), 0.0 - t), load(outside, 0)))
    s, t = larger(s, 0.0), larger(t, 0.0)  # NaN becomes 0 too, so no lane reads beyond the table
    i, j = whole_part(smaller(s, CHORDS - 1)), whole_part(smaller(t, RISES - 1))
    cell = j * CHORDS + i
    per_span = bilinear(table.pull_per_span, cell, s - i, t - j)
    v = bilinear(table.vertical, cell, s - i, t - j)
    return per_span * along, 0.0 - v, square_root(per_span * per_span * span_squared + v * v)


@part
def cosine_and_sine(angle: Lanes) -> tuple[Lanes, Lanes]:
    """Taylor's series, within 1e-5 up to 50 degrees."""
    a = angle * angle
    cosine = 1.0 - a * (1 / 2 - a * (1 / 24 - a * (1 / 720)))
    return cosine, angle * (1.0 - a * (1 / 6 - a * (1 / 120 - a * (1 / 5040))))


@part
def mooring_loads(
    lines: Lines, surge: Lanes, heave: Lanes, pitch: Lanes, tensions: Single, outside: Single
) -> tuple[Lanes, Lanes, Lanes]:
    """In surge, heave and pitch. It also fills the rows of `tensions`."""
    cosine, sine = cosine_and_sine(pitch)
    along = up = moment = broadcast(0.0)
    for line in range(len(lines.arms)):
        x, z = entry(lines.arms, 3 * line), entry(lines.arms, 3 * line + 1)
        count = entry(lines.arms, 3 * line + 2)
        x, z = cosine * x + sine * z, cosine * z - sine * x
        if len(lines.springs):
            fx, fz, tension = spring_pull(lines.springs, line, surge + x, heave + z)
        else:
            fx, fz, tension = catenary_pull(lines, line, surge + x, heave + z, outside)
        store(tensions, line, tension)
        along, up = along + count * fx, up + count * fz
        moment = moment + count * (z * fx - x * fz)
    return along, up, moment
