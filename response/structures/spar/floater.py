"""A spar afloat: its draft, its equilibrium in six degrees of freedom, and its matrices in surge, heave and pitch."""

from dataclasses import replace

import numpy as np
from scipy.linalg import eigh
from scipy.optimize import brentq

from environment.common.arrays import Array
from environment.common.constants import GRAVITY
from environment.errors import InputError
from response.loads.mooring.system import CatenaryMooring, Mooring
from response.structures.spar.hull import Hull, levers
from response.structures.spar.structure import Spar
from response.waves.sea import Sea

PLANE = [0, 2, 4]  # surge, heave and pitch in a pose
LONGEST_PERIOD = 3600.0  # s
CAPSIZED_DEG = 45.0


class Floater:
    def __init__(self, spar: Spar, sea: Sea) -> None:
        along, across = sea.current.resolved(0.0)
        if any(across.speed):
            raise InputError(
                "the spar moves in the plane of the waves, so it takes no current across them. Set "
                "environment.current.direction_deg to 0 or 180, or remove it."
            )
        draft, self.mass = balance(spar, sea.depth)
        self.spar, self.depth, self.current, self.hull = spar, sea.depth, along, Hull(spar, draft)
        self.intact = moored_at(spar, draft)
        self.lines = [at for at in range(len(self.intact.azimuths_deg)) if at != spar.broken]
        self.mooring = replace(self.intact, azimuths_deg=tuple(self.intact.azimuths_deg[at] for at in self.lines))
        self.gravity_z = spar.centre_of_gravity - draft
        self.lift = GRAVITY * (self.hull.displacement - self.mass)
        righting = self.hull.buoyant_stiffness - GRAVITY * self.mass * self.gravity_z
        self.hydrostatic = np.diag([0, 0, self.hull.heave_stiffness, righting, righting, 0])
        self.inertia = self._rigid_inertia() + self.hull.added_mass
        self._require_upright()
        self.pose = self.equilibrium(self.current_loads)
        self.stiffness = self.stiffness_at(self.pose)
        self.omega, self.shapes = self._modes()
        momenta = self.inertia @ self.shapes
        self.damping = momenta * (2 * spar.damping_ratio * self.omega) @ momenta.T + np.diag(spar.linear_damping)

    @property
    def current_loads(self) -> Array:
        z, length = self.hull.points
        speed = self.current.at(z)
        return (self.hull.drag(z) * length * np.abs(speed) * speed) @ levers(z)

    @property
    def metacentric_height(self) -> float:
        """GM, with the lines' downward pull as a weight at the fairleads."""
        return float(self.hydrostatic[4, 4] - self.lift * self.intact.fairlead_z) / (GRAVITY * self.hull.displacement)

    def period_of(self, motion: int) -> float:
        """Of the mode that a load on this motion alone excites most, with pitch taken about the centre of inertia."""
        centred = np.eye(3)
        centred[0, 2] = self.inertia[0, 2] / self.inertia[0, 0]
        return float(2 * np.pi / self.omega[np.abs(centred @ self.shapes)[motion].argmax()])

    def stiffness_at(self, pose: Array) -> Array:
        whole = (self.hydrostatic + self.mooring.stiffness(pose))[np.ix_(PLANE, PLANE)]
        return (whole + whole.T) / 2

    def equilibrium(self, drag: Array, start: Array | None = None) -> Array:
        """The pose under the steady force and this drag, by Newton's method with steps of limited length."""
        steady = np.zeros(6)
        steady[PLANE] = drag + np.array([self.spar.force, self.lift, self.spar.force * self.spar.force_z])
        size = np.array([1, 1, 1, *[self.hull.draft] * 3])  # turns count by how far they move the keel
        pose, before, longest = np.zeros(6) if start is None else start.copy(), np.zeros(6), self.depth / 10
        for _ in range(300):
            left = (steady + self.mooring.loads(pose) - self.hydrostatic @ pose) / size
            if np.abs(left).max() < 1e-11 * GRAVITY * self.mass:
                return self._afloat(pose)
            stiffness = (self.hydrostatic + self.mooring.stiffness(pose)) / np.outer(size, size)
            # The slight spring gives a direction to a motion that nothing resists yet, as with slack lines.
            step = np.linalg.solve(stiffness + 1e-9 * self.hull.heave_stiffness * np.eye(6), left)
            longest *= 0.7 if step @ before < 0 else 1.05
            before = step * min(1.0, longest / np.abs(step).max())
            pose = pose + before / size
        raise InputError(
            "the moorings cannot hold the spar: it finds no place of rest. Check steady_force and the current, and "
            "that the lines which are left pull from all sides."
        )

    def _afloat(self, pose: Array) -> Array:
        if (heel := np.degrees(np.hypot(pose[3], pose[4]))) > CAPSIZED_DEG:
            raise InputError(
                f"the spar would capsize: its steady loads heel it by {heel:.0f} degrees. Lower centre_of_gravity, or "
                "check steady_force, the current and the mooring."
            )
        if -pose[2] >= min(self.hull.freeboard, self.depth - self.hull.draft):
            raise InputError(
                f"the spar would sink: under its steady loads the lines pull it {-pose[2]:.3g} m down, which puts its "
                "deck under water or its keel on the seabed. Check steady_force, the current and the mooring."
            )
        return pose

    def _rigid_inertia(self) -> Array:
        lever = np.array([1, 0, self.gravity_z])
        return self.mass * (np.outer(lever, lever) + np.diag([0, 1, self.spar.radius_of_gyration**2]))

    def _require_upright(self) -> None:
        if (height := self.metacentric_height) <= 0:
            highest = self.spar.centre_of_gravity + height * self.hull.displacement / self.mass
            raise InputError(
                f"the spar would capsize: its metacentric height is {height:.3g} m, with the pull of its lines. "
                f"centre_of_gravity is the height above the keel, and must be under {highest:.4g} m."
            )

    def _modes(self) -> tuple[Array, Array]:
        squares, shapes = eigh(self.stiffness, self.inertia)
        if squares[0] < (2 * np.pi / LONGEST_PERIOD) ** 2:
            raise InputError(
                f"the spar is all but adrift: it has a natural period of over {LONGEST_PERIOD:g} s. Its lines hang "
                "slack, or none acts along the waves, or it is close to capsizing. Shorten or stiffen the lines, move "
                "the anchors out, or lower centre_of_gravity."
            )
        return np.sqrt(squares), shapes


def moored_at(spar: Spar, draft: float) -> Mooring:
    return replace(spar.mooring, fairlead_z=spar.mooring.fairlead_z - draft)


def pull_at(spar: Spar, draft: float) -> float:
    """The lines' downward pull, in kg."""
    return float(-moored_at(spar, draft).loads(np.zeros(6))[2] / GRAVITY)


def balance(spar: Spar, depth: float) -> tuple[float, float]:
    """The draft and the mass in still water, with all lines. A mass that is given is kept, and sets the draft."""
    if spar.mass is None:
        assert spar.draft
        return spar.draft, _mass(spar, spar.draft, depth)
    free = _draft(spar, spar.mass, depth, is_moored=False)
    try:
        draft = _draft(spar, spar.mass, depth, is_moored=True)
    except InputError:
        _require_long_lines(spar, free)  # the likelier reason why the lines pull it under
        raise
    _require_long_lines(spar, draft)
    return draft, spar.mass


def _mass(spar: Spar, draft: float, depth: float) -> float:
    if draft >= spar.height:
        raise InputError(
            f"the spar would sink: its draft of {draft:g} m leaves none of its {spar.height:g} m of sections above "
            "water. Lessen the draft, or lengthen the sections up to the deck."
        )
    if draft >= depth:
        raise InputError(
            f"the hull reaches the seabed: its draft is {draft:g} m in {depth:g} m. Check draft and depth."
        )
    _require_long_lines(spar, draft)
    displacement, pull = Hull(spar, draft).displacement, pull_at(spar, draft)
    if pull >= displacement:
        raise InputError(
            f"the spar would sink: its lines pull down with {pull:.4g} kg, and it displaces {displacement:.4g} kg. "
            "Slacken or lighten the lines, or widen the hull."
        )
    return displacement - pull


def _draft(spar: Spar, mass: float, depth: float, *, is_moored: bool) -> float:
    def lift(draft: float) -> float:
        return Hull(spar, draft).displacement - mass - (pull_at(spar, draft) if is_moored else 0.0)

    deepest = min(spar.height, depth)
    if (spare := lift(deepest)) > 0:
        return float(brentq(lift, 0.0, deepest, xtol=1e-12))
    displacement = Hull(spar, deepest).displacement
    load = f"its mass{' and the pull of its lines' * is_moored}, {displacement - spare:.4g} kg"
    if depth < spar.height:
        raise InputError(
            f"the hull reaches the seabed: in {depth:g} m of water it displaces at most {displacement:.4g} kg, less "
            f"than {load}. Check the mass and the depth."
        )
    raise InputError(
        f"the spar would sink: wholly under water it displaces {displacement:.4g} kg, less than {load}. Lessen the "
        "mass, or make the sections longer or wider."
    )


def _require_long_lines(spar: Spar, draft: float) -> None:
    mooring = moored_at(spar, draft)
    if isinstance(mooring, CatenaryMooring) and mooring.chord > mooring.line.longest:
        raise InputError(
            f"the mooring lines are too short to reach: they are {mooring.line.length:g} m long, and each anchor is "
            f"{mooring.chord:.1f} m from its fairlead. Lengthen mooring.sections, or lessen mooring.anchor_radius."
        )
