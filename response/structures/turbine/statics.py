"""The tower at rest, and its small motions about that state.

A pose is the cardan's x, its rise above its place when upright, and the pitch, which is positive along the waves.
"""

from functools import cached_property

import numpy as np
from scipy.linalg import eigh
from scipy.optimize import brentq, root

from environment.common.arrays import Array
from environment.common.constants import GRAVITY, WATER_DENSITY
from environment.errors import InputError
from response.structures.turbine.structure import Slices, Turbine
from response.waves.sea import Sea

STEEPEST_REST = np.radians(45)
LOAD_STEPS = 20


class Afloat:
    """A turbine in its sea. One that cannot stand there is refused."""

    def __init__(self, turbine: Turbine, sea: Sea) -> None:
        self.turbine, self.sea = turbine, sea
        self.mass = turbine.mass_moments()
        self.draft = _draft(turbine, sea.depth)
        self.span = sea.depth - self.draft  # of the stretched leg
        self.slices = _slices(turbine, self.draft)
        self.pretension = GRAVITY * (WATER_DENSITY * turbine.volume(self.draft) - self.mass[0])
        self._require_stability()
        self.pose, self.tension = self._equilibrium()

    @property
    def waterline(self) -> float:
        """Its height on the tower at rest."""
        return self._waterline(self.pose)

    @property
    def waterline_x(self) -> float:
        return float(self.pose[0] + self.waterline * np.sin(self.pose[2]))

    @cached_property
    def mass_above(self) -> Array:
        """Of all above the upright waterline, the sums of mass × lever, and of that times the height."""
        moments = self.turbine.mass_moments(self.draft)
        return np.asarray(moments[1:] - self.draft * moments[:-1])

    def responses(self) -> dict[str, float]:
        turbine, (x, _, pitch) = self.turbine, self.pose
        across, middle = self._across(self.pose, 1.0)
        thrust = turbine.thrust * np.cos(pitch) * max(turbine.thrust_height - self.draft, 0)
        moment = across @ np.maximum(middle - self.draft, 0) + GRAVITY * self.mass_above[0] * np.sin(pitch) + thrust
        return {
            "top_displacement": abs(float(x + turbine.length * np.sin(pitch))),
            "top_acceleration": 0.0,
            "cardan_force": self.tension,
            "moment": abs(float(moment)),
            "least_tension": self.tension,
        }

    def inertia(self) -> Array:
        """With added mass, for the cardan's motion across the tower, along it, and the pitch."""
        (across, along), (wet, middle) = self.turbine.keel_added_mass, self.slices.wet(self.waterline)
        added = WATER_DENSITY * self.slices.ca * self.slices.area * wet
        powers = np.array([middle**0, middle, middle**2 + wet**2 / 12])
        total, first, second = self.mass + powers @ added
        return np.array([[total + across, 0, first], [0, self.mass[0] + along, 0], [first, 0, second]])

    @cached_property
    def omega(self) -> Array:
        """The three natural frequencies, lowest first."""
        sin, cos = np.sin(self.pose[2]), np.cos(self.pose[2])
        turn = np.array([[cos, -sin, 0], [sin, cos, 0], [0, 0, 1]])
        stiffness = self._stiffness(self.pose, self.tension, 1.0)
        return np.sqrt(eigh((stiffness + stiffness.T) / 2, turn.T @ self.inertia() @ turn, eigvals_only=True))

    def _waterline(self, pose: Array) -> float:
        return float((self.draft - pose[1]) / np.cos(pose[2]))

    def _across(self, pose: Array, share: float) -> tuple[Array, Array]:
        """The water's force across each slice, with this share of the current's, and its height."""
        slices, (wet, middle) = self.slices, self.slices.wet(self._waterline(pose))
        speed = self.sea.current.at(pose[1] - self.draft + middle * np.cos(pose[2])) * np.cos(pose[2])
        drag = share * slices.cd * slices.diameter / 2 * np.abs(speed) * speed
        return WATER_DENSITY * wet * (drag - GRAVITY * slices.area * np.sin(pose[2])), middle

    def _loads(self, pose: Array, share: float) -> Array:
        """All but the leg's: forward, up, and about the cardan. `share` is that of the thrust and the current."""
        across, middle = self._across(pose, share)
        sin, cos = np.sin(pose[2]), np.cos(pose[2])
        along = WATER_DENSITY * GRAVITY * cos * self.slices.area @ self.slices.wet(self._waterline(pose))[0]
        thrust = share * self.turbine.thrust
        forward = across.sum() * cos + along * sin + thrust
        upward = along * cos - across.sum() * sin - GRAVITY * self.mass[0]
        moment = across @ middle + GRAVITY * self.mass[1] * sin + thrust * self.turbine.thrust_height * cos
        return np.array([forward, upward, moment])

    def _stiffness(self, pose: Array, tension: float, share: float) -> Array:
        nudges = 1e-6 * np.eye(3)
        changes = [self._loads(pose - by, share) - self._loads(pose + by, share) for by in nudges]
        stiffness = np.transpose(changes) / 2e-6
        leg = np.array([pose[0], self.span + pose[1]])
        along = np.outer(leg, leg) / (leg @ leg)
        stiffness[:2, :2] += self.turbine.leg_spring * along + tension / np.hypot(*leg) * (np.eye(2) - along)
        return np.asarray(stiffness)

    def _require_stability(self) -> None:
        if (righting := self._stiffness(np.zeros(3), self.pretension, 0.0)[2, 2]) <= 0:
            raise InputError(
                f"the tower would capsize: about the cardan, the moment of its weight passes that of its buoyancy by "
                f"{-righting:.3g} N m a radian. Move mass down, or widen the sections under the surface."
            )

    def _pose(self, unknowns: Array) -> Array:
        """From the leg's angle, its tension over the pretension, and the pitch."""
        angle, ratio, pitch = unknowns
        length = self.span + (ratio - 1) * self.pretension / self.turbine.leg_spring
        return np.array([length * np.sin(angle), length * np.cos(angle) - self.span, pitch])

    def _unbalanced(self, unknowns: Array, share: float) -> Array:
        pull = unknowns[1] * self.pretension * np.array([np.sin(unknowns[0]), np.cos(unknowns[0]), 0])
        return np.asarray((self._loads(self._pose(unknowns), share) - pull) / [1, 1, self.draft] / self.pretension)

    def _equilibrium(self) -> tuple[Array, float]:
        """The thrust and the current are raised by steps, so that it is the state which the tower would reach."""
        unknowns = np.array([0.0, 1.0, 0.0])
        for share in np.linspace(0, 1, LOAD_STEPS + 1)[1:]:
            if np.abs(self._unbalanced(unknowns, share)).max() > 1e-9:
                unknowns = root(self._unbalanced, unknowns, args=(share,), method="lm").x
            pose, tension = self._pose(unknowns), float(unknowns[1] * self.pretension)
            stiffness = self._stiffness(pose, tension, share)
            is_found = np.abs(self._unbalanced(unknowns, share)).max() < 1e-5 and tension > 0
            if not is_found or abs(pose[2]) > STEEPEST_REST or np.linalg.eigvalsh(stiffness + stiffness.T)[0] <= 0:
                fate = f"capsize, or lean past {np.degrees(STEEPEST_REST):.0f} degrees,"
            elif self._waterline(pose) >= self.turbine.length:
                fate = "be pulled under"
            else:
                continue
            raise InputError(
                f"the tower would {fate} at {share:.0%} of the thrust and the current. Check thrust.force, in N, and "
                "environment.current. To stiffen the tower, move mass down or add buoyancy."
            )
        return pose, tension


def _draft(turbine: Turbine, depth: float) -> float:
    """Of the upright tower, where the leg's tension is the buoyancy less the weight."""
    mass, most = turbine.mass_moments()[0], WATER_DENSITY * turbine.volume(turbine.length)
    unstretched = depth - turbine.leg_length

    def spare(draft: float) -> float:
        return float(WATER_DENSITY * turbine.volume(draft) - mass)

    if mass >= most:
        raise InputError(
            f"the tower would sink: its mass is {mass:.4g} kg, and wholly under water it displaces {most:.4g} kg. "
            "Check that the sections' mass is in kg/m and the masses are in kg, or widen the sections."
        )
    if unstretched <= 0:
        raise InputError(
            f"leg.length = {turbine.leg_length:g} m puts the tower's keel out of the water, as environment.depth = "
            f"{depth:g} m. The leg runs from the seabed to the keel: shorten it."
        )
    if spare(unstretched) <= 1e-6 * mass:
        free = brentq(spare, 0, turbine.length)
        fix = f"Make leg.length less than {depth - free:.4g} m" if free < depth else "It needs deeper water"
        raise InputError(
            f"the tower would sink below the top of its leg, and leave no tension in it: it floats freely at a draft "
            f"of {free:.4g} m, and the leg ends {unstretched:.4g} m down. {fix}, or take mass off."
        )
    draft = brentq(lambda d: GRAVITY * spare(d) - turbine.leg_spring * (unstretched - d), 0, unstretched, xtol=1e-13)
    if draft >= turbine.length:
        raise InputError(
            f"the tower does not pierce the surface: leg.length = {turbine.leg_length:g} m and sections of "
            f"{turbine.length:g} m cannot reach it in environment.depth = {depth:g} m. Lengthen the leg or the tower."
        )
    return float(draft)


def _slices(turbine: Turbine, draft: float) -> Slices:
    """Short near the surface, where the waves' loads change fastest with height."""
    offsets = np.cumsum(min(1.0, draft / 20) * np.minimum(1.25 ** np.arange(200), max(8.0, draft / 12)))
    cuts = draft + np.concatenate([-offsets, offsets])
    is_apart = np.abs(cuts[:, None] - turbine.joints).min(axis=1) > 0.3 * np.tile(np.diff(offsets, prepend=0), 2)
    return turbine.sliced(np.append(cuts[is_apart], draft))
