"""Time stepping of the tower on its leg, sixteen runs at a time.

The water's loads change slowly and cost much. They are found at the end of each step, in a predicted pose, and are
linear over it. The leg is stiff and cheap, so the motion takes many ticks to a step, by the leapfrog rule.
"""

from typing import NamedTuple

from environment.common.jit import kernel, part
from response.loads.morison import Strips, Water
from response.structures.turbine.field import TERMS
from response.structures.turbine.flow import Waves, interpolate_waves
from response.structures.turbine.loads import (
    ACROSS,
    ALONG,
    BENDING,
    BENDING_BY_PITCH,
    BENDING_BY_SWAY,
    FIRST_MOMENT,
    LOADS,
    MASS,
    SECOND_MOMENT,
    TURNING,
    Motion,
    Tower,
    find_waterline,
    sin_cos,
    tower_loads,
)
from response.time_domain.instant import Instant, require_samples
from response.time_domain.lanes import Lanes, any_above, broadcast, larger, load, magnitude, smaller, square_root, store
from response.time_domain.rows import add_to, keep_larger, rows
from response.waves.kinematics import Single

# The rows of the results: the responses, and then how far the tower and its waterline went, in the whole run.
DISPLACEMENT, ACCELERATION, FORCE, MOMENT, TENSION, PITCH, DRIFT, RISE, FALL = range(9)
RESULTS, SERIES = 9, 4  # the first few are also recorded


class Leg(NamedTuple):
    span: float  # its length under the upright tower
    pretension: float
    spring: float
    dashpot: float


class Clock(NamedTuple):
    tick: float  # s
    ticks: int  # to a step
    first_kept: int  # sample
    samples: int
    stride: int  # ticks from one instant of the record to the next


@part
def moved(start: Motion, rate: Motion, time: float) -> Motion:
    return Motion(start.x + time * rate.x, start.z + time * rate.z, start.pitch + time * rate.pitch)


@part
def accelerations(loads: Single, across: Lanes, turning: Lanes) -> tuple[Lanes, Lanes]:
    """The cardan's across the tower, and the pitch's."""
    mass, first, second = load(loads, MASS), load(loads, FIRST_MOMENT), load(loads, SECOND_MOMENT)
    inverse = 1.0 / (mass * second - first * first)
    return (second * across - first * turning) * inverse, (mass * turning - first * across) * inverse


@part
def holding_tension(tower: Tower, loads: Single, across: Lanes, along: Lanes, pull: Lanes, swing: Lanes) -> Lanes:
    """The tension that would keep the leg at its length. `across` and `along` are its direction.

    `pull` is the other forces along the tower, and `swing` the cardan's centripetal acceleration.
    """
    lightness = 1 / (tower.mass + tower.keel_along)
    free = across * accelerations(loads, load(loads, ACROSS), load(loads, TURNING))[0] + along * pull * lightness
    return (free + swing) / (across * accelerations(loads, across, broadcast(0.0))[0] + along * along * lightness)


@part
def respond(tower: Tower, leg: Leg, loads: Single, pose: Motion, rate: Motion, responses: Single) -> Motion:
    """Returns the accelerations, and fills `responses`."""
    (sin, cos), height = sin_cos(pose.pitch), leg.span + pose.z
    length = square_root(pose.x * pose.x + height * height)
    stretch = (pose.x * pose.x + pose.z * (height + leg.span)) / (length + leg.span)  # with no loss of digits
    level, upright = pose.x * (1.0 / length), height * (1.0 / length)
    stretch_rate = level * rate.x + upright * rate.z
    tension = larger(leg.pretension + leg.spring * stretch + leg.dashpot * stretch_rate, 0.0)
    across = level * cos - upright * sin
    along = level * sin + upright * cos
    spin = rate.pitch * rate.pitch
    sway, pitch = accelerations(loads, load(loads, ACROSS) - tension * across, load(loads, TURNING))
    pull = load(loads, ALONG) + tower.first_moment * spin
    heave = (pull - tension * along) * (1 / (tower.mass + tower.keel_along))
    inertia = load(loads, BENDING_BY_SWAY) * sway + load(loads, BENDING_BY_PITCH) * pitch
    store(responses, DISPLACEMENT, pose.x + tower.length * sin)
    store(responses, ACCELERATION, (sway + tower.length * pitch) * cos + (heave - tower.length * spin) * sin)
    store(responses, FORCE, tension)
    store(responses, MOMENT, load(loads, BENDING) - inertia)
    store(responses, TENSION, tension)
    if any_above(broadcast(1e-30), tension):
        speed = upright * rate.x - level * rate.z
        shortfall = smaller(holding_tension(tower, loads, across, along, pull, speed * speed / length), 0.0)
        store(responses, TENSION, tension + shortfall * larger(1.0 - 1e20 * tension, 0.0))  # only in the slack lanes
    return Motion(sway * cos + heave * sin, heave * cos - sway * sin, pitch)


@part
def keep_extremes(responses: Single, extremes: Single) -> None:
    for row in (DISPLACEMENT, ACCELERATION, FORCE, MOMENT):
        keep_larger(extremes, row, magnitude(load(responses, row)))
    store(extremes, TENSION, smaller(load(extremes, TENSION), load(responses, TENSION)))


@part
def keep_excursions(tower: Tower, waves: Waves, pose: Motion, waterline: Lanes, extremes: Single) -> None:
    drift = pose.x + waterline * sin_cos(pose.pitch)[0] - waves.centre
    keep_larger(extremes, PITCH, magnitude(pose.pitch))
    keep_larger(extremes, DRIFT, magnitude(drift))
    keep_larger(extremes, RISE, waterline - tower.draft)
    keep_larger(extremes, FALL, tower.draft - waterline)


@part
def begin_step(ahead: Single, loads: Single) -> None:
    for row in range(LOADS):
        store(loads, row, load(ahead, row))


@kernel
def step_through(
    series: Single,
    taps: Single,
    field: tuple[float, float],
    tower: Tower,
    leg: Leg,
    strips: Strips,
    water: Water,
    clock: Clock,
    start: Single,
    extremes: Single,
    record: Single,
) -> None:
    """From rest in the pose `start`. `record` is [series, instant, lane], and may be empty.

    `field` is the centre and the length of the `Waves`.

    The pitch's extreme is not finite in a failed lane.
    """
    require_samples(series, clock.samples + 1)
    count, steps, half_tick = len(strips.bottom), taps.shape[1], 0.5 / clock.ticks
    size = 2 * TERMS
    terms = rows(size), rows(size), rows(size + 2), rows(size + 2)
    waves = Waves(*field, *terms, rows(count), rows(count))
    loads, ahead, change, responses = rows(LOADS), rows(LOADS), rows(LOADS), rows(RESULTS)
    pose, zero = Motion(load(start, 0), load(start, 1), load(start, 2)), broadcast(0.0)
    rate = earlier_rate = Motion(zero, zero, zero)  # half a tick behind the pose
    waterline, kept_ticks = broadcast(tower.draft), 0
    for end in range(1, clock.samples * steps + 1):
        gain, earlier_rate = moved(rate, earlier_rate, -1.0), rate
        coming = moved(pose, moved(rate, gain, 0.5 + half_tick), clock.tick * clock.ticks)
        interpolate_waves(Instant(series, taps, end // steps, end % steps), waves)
        waterline = find_waterline(tower, water, waves, coming, waterline)
        begin_step(ahead, loads)
        tower_loads(tower, strips, water, waves, coming, moved(rate, gain, 1 + half_tick), waterline, ahead)
        if end == 1:
            begin_step(ahead, loads)
        for row in range(LOADS):
            store(change, row, (load(ahead, row) - load(loads, row)) * (1 / clock.ticks))
        for _ in range(clock.ticks):
            rate = moved(rate, respond(tower, leg, loads, pose, rate, responses), clock.tick)
            pose = moved(pose, rate, clock.tick)
            for row in range(LOADS):
                add_to(loads, row, load(change, row))
            if end > clock.first_kept * steps:
                keep_extremes(responses, extremes)
                if len(record) and kept_ticks % clock.stride == 0:
                    for row in range(SERIES):
                        store(record, row * record.shape[1] + kept_ticks // clock.stride, load(responses, row))
                kept_ticks += 1
        keep_excursions(tower, waves, pose, waterline, extremes)
