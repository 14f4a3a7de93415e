"""Where the model of a flexible riser, and that of its armour, hold."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass

import numpy as np

from environment.diagnostics import Diagnostic
from environment.sea_states import SeaState
from response.structures.flexible_riser.armour import Armour, layer_names
from response.structures.flexible_riser.line import LIMP, Bending, Shape
from response.structures.flexible_riser.simulator import FlexibleSimulator
from response.validity import Validity

FIELD_ERROR = 0.03
SHARPEST_TURN = 0.4  # rad at one node
MOST_STRESS = 2e9  # Pa; no armour wire is stronger
OFF_MOMENT = 2.0  # times


class FlexibleValidity(Validity):
    def __init__(self, simulator: FlexibleSimulator, least_radius: float | None) -> None:
        self.simulator = simulator
        self.least_radius = least_radius
        self.rest = simulator.rest
        self.line = self.rest.chain.line

    def check_model(self) -> Iterator[Diagnostic]:
        line = self.line
        if line.least_strain > 0:
            yield Diagnostic(
                "taut-line",
                f"the line is {line.least_strain * line.length:.3g} m shorter than the distance between its ends, and "
                "reaches only by stretching. If it is not meant to be taut, lengthen it, or check bottom.x and offset.",
            )
        if line.vessel and line.vessel.moves_across(line.depth):
            yield Diagnostic(
                "vessel-out-of-plane",
                "at this heading the vessel also moves across the waves, which the flexible riser's one plane leaves "
                "out.",
            )

    def check_sea(self, state: SeaState) -> Iterator[Diagnostic]:
        return self._check_surface(state.hs, state.tp)  # the deepest trough is about Hs deep

    def check_wave(self, height: float, period: float) -> Iterator[Diagnostic]:
        return self._check_surface(height / 2, period)

    def check_value(self, name: str, value: float) -> Iterator[Diagnostic]:
        if name == "least_tension" and value < 0:
            yield Diagnostic(
                "effective-compression",
                f"the line is in compression, at {value / 1e3:.3g} kN of effective tension. It may buckle out of its "
                "plane, which this model cannot show, and all results may now depend on the mesh. Repeat with twice "
                "the fineness and check the pipe's allowance, or change the shape.",
            )
        if name == "curvature":
            yield from self._check_mesh(value)
        if name in ("curvature", "top_curvature") and self.least_radius and abs(value) * self.least_radius > 1:
            yield Diagnostic(
                "bend-radius-exceeded",
                f"the pipe bends to a radius of {1 / abs(value):.3g} m, past its least_radius of "
                f"{self.least_radius:g} m. Stiffen the ends or change the shape.",
            )

    def _check_surface(self, trough: float, period: float) -> Iterator[Diagnostic]:
        rest = self.rest
        if self.line.forced:
            return
        hogs = [turn.z for turn in rest.turns if turn.kind == "hog"]
        buoyant = rest.shape.position[rest.chain.is_buoyant, 1]
        highest = max([*buoyant, *hogs], default=-np.inf)
        if highest > -trough:
            effect = (
                "Slamming is left out, so the loads there are rough."
                if self.line.wheeler
                else 'With stretching = "none" it is wet up to still water, and cannot ride the waves. Remove that key.'
            )
            yield Diagnostic(
                "line-emergence", f"the waves may uncover the hog or buoyant length at z = {highest:z.1f} m. {effect}"
            )
        error = self.simulator.field_error(period)
        if error > FIELD_ERROR:
            yield Diagnostic(
                "coarse-wave-field",
                f"so much of the line lies near the surface that the shortest waves on it are {error:.0%} off. Results "
                "that those waves drive are as uncertain.",
            )

    def _check_mesh(self, curvature: float) -> Iterator[Diagnostic]:
        sharpest = np.abs(self.rest.shape.curvature).argmax()
        spacing = float(self.rest.chain.tributary[sharpest])
        if curvature * spacing > SHARPEST_TURN:
            yield Diagnostic(
                "coarse-mesh",
                f"a curvature of {curvature:.3g} 1/m is too sharp for nodes {spacing:.2g} m apart. Raise fineness.",
            )
        if curvature > self._touchdown_limit():
            yield Diagnostic(
                "touchdown-kink",
                "a touchdown that moves fast makes a kink that the nodes and time steps blunt. If this curvature is "
                "there, it may be half of the true one, or less. Double fineness until it stops changing.",
            )

    def _touchdown_limit(self) -> float:
        """The curvature past which the touchdown may hold a kink, of length √(EI/T), that nodes and steps blunt."""
        rest, shape = self.rest, self.rest.shape
        node = np.abs(shape.along - rest.grounded).argmin()
        stiffness = self.line.slope(-1, shape.along)[node]
        if rest.grounded < 1 or stiffness <= LIMP:
            return np.inf
        is_coarse = rest.chain.tributary[node] ** 2 * shape.tension[node] > stiffness
        return float(np.abs(shape.curvature).max() * (1.1 if is_coarse else 2.0))


@dataclass(frozen=True)
class ArmourValidity(Validity):
    armour: Armour
    shape: Shape  # at rest
    bending: Bending  # of the top section, as the study gives it

    def check_model(self) -> Iterator[Diagnostic]:
        yield from self._check_wall()
        if self.bending.knees:
            yield from self._check_friction()

    def check_counted(self, series: Collection[str]) -> Iterator[Diagnostic]:
        layers = set(layer_names(len(self.armour.layers)))
        uncounted = layers.difference(series)
        if uncounted and uncounted != layers:
            yield Diagnostic(
                "armour-layer-uncounted",
                f"no curve counts {', '.join(sorted(uncounted))}, and any layer of armour may be the worst. Give each "
                "a curve.",
            )

    def _check_wall(self) -> Iterator[Diagnostic]:
        armour, shape = self.armour, self.shape
        nodes = zip(shape.tension.tolist(), shape.position[:, 1].tolist(), strict=True)
        walls = np.array([armour.wall_tension(tension, z) for tension, z in nodes])
        if walls.min() < 0:
            yield Diagnostic(
                "armour-compression",
                f"at rest the armour is in compression, with a wall tension of {walls.min() / 1e3:,.0f} kN at "
                f"{shape.along[walls.argmin()]:.0f} m along. Its wires may buckle, which is not checked.",
            )
        stress = walls.max() * max(map(armour.stress_per_tension, armour.layers))
        if stress > MOST_STRESS:
            yield Diagnostic(
                "armour-overstressed",
                f"at rest the armour wires carry {stress / 1e6:,.0f} MPa, which would break them. Check "
                "response.armour.",
            )

    def _check_friction(self) -> Iterator[Diagnostic]:
        bending, shape = self.bending, self.shape
        given = bending.knee_moments[-1] - bending.slopes[-1] * bending.knees[-1]
        own = self.armour.friction_moment(float(shape.tension[-1]), float(shape.position[-1, 1]))
        if not given / OFF_MOMENT < own < given * OFF_MOMENT:
            yield Diagnostic(
                "armour-friction-mismatch",
                f"the armour's friction holds {own / 1e3:.3g} kN m at the top end, but bending_stiffness and knees "
                f"hold {given / 1e3:.3g} kN m. Check that they are for the same pipe, friction and internal_pressure.",
            )
