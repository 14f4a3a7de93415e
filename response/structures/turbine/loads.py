"""Jitted pieces that load the tower where it stands, sixteen runs at a time."""

from typing import NamedTuple

from environment.common.constants import GRAVITY, WATER_DENSITY
from environment.common.jit import part
from response.loads.morison import Strips, Water, count_wet, meet_current, surface_height
from response.structures.turbine.flow import Waves, mapped, polynomial
from response.time_domain.lanes import Lanes, any_above, broadcast, entry, larger, load, magnitude, smaller, store
from response.time_domain.rows import add_to
from response.waves.kinematics import Single

# The rows of the loads. Forces and masses are in the tower's own axes, and moments are about the cardan.
ACROSS, ALONG, TURNING, MASS, FIRST_MOMENT, SECOND_MOMENT = range(6)
BENDING, BENDING_BY_SWAY, BENDING_BY_PITCH = range(6, 9)  # at the section: the loads', and per unit of acceleration
LOADS = 9


class Tower(NamedTuple):
    """Heights are along the tower. Each triple or pair of sums of mass is as in `Afloat`."""

    length: float
    draft: float
    mass: float
    first_moment: float
    second_moment: float
    first_above: float
    second_above: float
    keel_across: float
    keel_along: float
    thrust: float
    thrust_height: float
    displaced: Single  # ρ A of each strip
    added: Single  # Ca ρ A
    faces: Single  # of `Slices.faces`


class Motion(NamedTuple):
    """Of the cardan, from its place when upright; or the rates of the same."""

    x: Lanes
    z: Lanes
    pitch: Lanes


@part
def sin_cos(angle: Lanes) -> tuple[Lanes, Lanes]:
    """Taylor's series, within 1e-5 up to 80 degrees."""
    a = angle * angle
    sin_tail = 1 / 120 + a * (-1 / 5040 + a * (1 / 362_880))
    cos_tail = -1 / 720 + a * (1 / 40_320 + a * (-1 / 3_628_800))
    sin = angle * (1.0 + a * (-1 / 6 + a * sin_tail))
    return sin, 1.0 + a * (-1 / 2 + a * (1 / 24 + a * cos_tail))


@part
def find_waterline(tower: Tower, water: Water, waves: Waves, pose: Motion, guess: Lanes) -> Lanes:
    """The height on the tower where it meets the surface. Each pass cuts the error by the slope times the pitch."""
    sin, cos = sin_cos(pose.pitch)
    for _ in range(2):
        real, imaginary = mapped(waves, pose.x + guess * sin, broadcast(0.0))
        elevation = surface_height(water, polynomial(waves.head, real, imaginary)[0])
        guess = (elevation + tower.draft - pose.z) / cos
    return guess


@part
def wet_part(strips: Strips, strip: int, waterline: Lanes) -> tuple[Lanes, Lanes]:
    """Its length and the height of its middle."""
    wet = smaller(larger(waterline - entry(strips.bottom, strip), 0.0), entry(strips.length, strip))
    return wet, entry(strips.bottom, strip) + 0.5 * wet


@part
def dry_loads(tower: Tower, sin: Lanes, cos: Lanes, loads: Single) -> None:
    """Sets the loads to those of weight and thrust, and the masses to the tower's own."""
    gravity, thrust = GRAVITY * sin, tower.thrust * cos
    store(loads, ACROSS, tower.mass * gravity + thrust)
    store(loads, ALONG, tower.thrust * sin - GRAVITY * tower.mass * cos)
    store(loads, TURNING, tower.first_moment * gravity + tower.thrust_height * thrust)
    store(loads, MASS, broadcast(tower.mass + tower.keel_across))
    store(loads, FIRST_MOMENT, broadcast(tower.first_moment))
    store(loads, SECOND_MOMENT, broadcast(tower.second_moment))
    store(loads, BENDING, tower.first_above * gravity + max(tower.thrust_height - tower.draft, 0.0) * thrust)
    store(loads, BENDING_BY_SWAY, broadcast(tower.first_above))
    store(loads, BENDING_BY_PITCH, broadcast(tower.second_above))


@part
def add_strip(tower: Tower, wet: Lanes, middle: Lanes, force: Lanes, added: Lanes, loads: Single) -> None:
    """A force across the tower, and an added mass."""
    lever = larger(middle - tower.draft, 0.0)
    add_to(loads, ACROSS, force)
    add_to(loads, TURNING, force * middle)
    add_to(loads, MASS, added)
    add_to(loads, FIRST_MOMENT, added * middle)
    add_to(loads, SECOND_MOMENT, added * (middle * middle + wet * wet * (1 / 12)))
    add_to(loads, BENDING, force * lever)
    add_to(loads, BENDING_BY_SWAY, added * lever)
    add_to(loads, BENDING_BY_PITCH, added * lever * middle)


@part
def pressure_along(tower: Tower, waves: Waves, pose: Motion, waterline: Lanes, sinking: Lanes) -> Lanes:
    """The force of the pressure, still and of the waves, on the faces that are under water."""
    (sin, cos), total = sin_cos(pose.pitch), broadcast(0.0)
    for face in range(len(tower.faces)):
        height, area = entry(tower.faces, 2 * face), entry(tower.faces, 2 * face + 1)
        if any_above(waterline, height):
            submergence = larger(waterline - height, 0.0)
            real, imaginary = mapped(waves, pose.x + height * sin, submergence * sinking)
            head = polynomial(waves.head, real, imaginary)[0] + (tower.draft - height * cos - pose.z)
            total = total + area * head * smaller(1e3 * submergence, 1.0)  # the last factor is 0 in a dry lane
    return WATER_DENSITY * GRAVITY * total


@part
def tower_loads(
    tower: Tower,
    strips: Strips,
    water: Water,
    waves: Waves,
    pose: Motion,
    rate: Motion,
    waterline: Lanes,
    loads: Single,
) -> None:
    """All but the leg's. Across the tower they are Morison's, with buoyancy, and along it they are the pressure's.

    The water is stretched by Wheeler's (1970) rule, to the elevation at the tower's waterline.
    """
    sin, cos = sin_cos(pose.pitch)
    sinking = cos * water.depth / (water.depth + pose.z - tower.draft + waterline * cos)  # for each metre of tower
    sway = rate.x * cos - rate.z * sin
    count = count_wet(strips, waterline)
    dry_loads(tower, sin, cos, loads)
    real, imaginary = mapped(waves, pose.x, larger(waterline, 0.0) * sinking)
    up, forward = polynomial(waves.acceleration, real, imaginary)
    add_to(loads, ACROSS, tower.keel_across * (forward * cos - up * sin))
    add_to(loads, ALONG, tower.keel_along * (forward * sin + up * cos))
    add_to(loads, ALONG, pressure_along(tower, waves, pose, waterline, sinking))
    for strip in range(count):
        store(waves.below, strip, larger(waterline - wet_part(strips, strip, waterline)[1], 0.0) * sinking)
        store(waves.relative, strip, broadcast(0.0))
    meet_current(water, count, waves.below, waves.relative)
    for strip in range(count):
        wet, middle = wet_part(strips, strip, waterline)
        real, imaginary = mapped(waves, pose.x + middle * sin, load(waves.below, strip))
        up, forward = polynomial(waves.velocity, real, imaginary)
        relative = (forward + load(waves.relative, strip)) * cos - up * sin - (sway + middle * rate.pitch)
        up, forward = polynomial(waves.acceleration, real, imaginary)
        displaced, inertia = entry(tower.displaced, strip), entry(strips.inertia, strip)
        drag = entry(strips.drag, strip) * magnitude(relative) * relative
        force = wet * (drag + inertia * (forward * cos - up * sin) - displaced * (GRAVITY * sin))
        add_strip(tower, wet, middle, force, wet * entry(tower.added, strip), loads)
