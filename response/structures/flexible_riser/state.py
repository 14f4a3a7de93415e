"""What the kernel reads and keeps. Vectors take two rows each.

Node i lies between segments i and i + 1. The first and last segments stand for the clamps, and have no length.
Changes from the static state are kept, not positions, so that float32 resolves a strain of 1e-8.
"""

from typing import NamedTuple

from response.waves.kinematics import Single


class Segments(NamedTuple):
    chord: Single  # at rest
    size: Single  # of that chord
    strain: Single  # at rest
    per_length: Single  # 1 over the unstretched length
    axial: Single


class Nodes(NamedTuple):
    position: Single  # at rest, from the field's centre
    station: Single  # among those of the surface, with the share of the next as its fraction
    clearance: Single  # over the seabed
    following: Single  # the share of the top's unforeseen movement that a node is first given
    mass: Single
    displaced: Single
    added: Single
    drag: Single
    diameter: Single
    seabed: Single
    # As in `Hinges`.
    pipe: Single
    elastic: Single
    sticking: Single
    slip_angle: Single
    viscosity: Single
    curvature: Single
    stuck_curvature: Single
    per_tolerance: Single  # on a correction of the angle


class Settings(NamedTuple):
    dt: float
    axial_damping: float  # s
    top_z: float
    top_angle: Single  # the clamp's direction, as a vector


class State(NamedTuple):
    displacement: Single
    velocity: Single
    acceleration: Single
    smoothed: Single  # the scheme's own blend of two accelerations
    chord_change: Single
    strain: Single
    tension: Single  # the first and last are those at the ends
    angle: Single
    stuck: Single  # the elastic angle of each slider
    # At the end of the last step, and of the one before.
    old_strain: Single
    old_angle: Single
    older_angle: Single


class Work(NamedTuple):
    water_velocity: Single
    water_acceleration: Single
    wetting: Single  # the wet share is 0.5 + the first − the second × the vertical displacement
    tangent: Single
    per_size: Single
    trial_strain: Single
    trial_angle: Single
    moment: Single
    hinge_stiffness: Single
    factors: Single  # five vectors a node
    terms: Single  # of the field, and then their rates
    surface: Single  # its height at each station, and a spare row
