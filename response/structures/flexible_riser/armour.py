"""Stress in the tensile armour wires of an unbonded pipe, from its tension and curvature.

The wires keep to their paths round the pipe, and slide only along them. Tension, contact and the limits of slip are as
Liu (2014) gives them. Between first and full slip, a stuck wire keeps the pipe's strain, where Liu's eq. 2.19 has less.
"""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from functools import lru_cache
from math import cos, pi, radians, sin

import numpy as np

from environment.common.arrays import Array, Integers, Values
from environment.common.constants import GRAVITY, WATER_DENSITY
from environment.sea_states import SeaStates
from response.protocols import History, Place, Samples, SeriesSource, Summary

# Round the pipe, from the side that positive curvature stretches.
DIRECTIONS_DEG = tuple(22.5 * step for step in range(16))


@dataclass(frozen=True, kw_only=True)
class Layer:
    radius: float  # to the middle of the wires
    wires: int
    width: float
    thickness: float
    lay_angle: float  # from the pipe's axis, and positive for either hand

    @property
    def area(self) -> float:
        """Of all the wires, each cut square."""
        return self.wires * self.width * self.thickness

    @property
    def fill(self) -> float:
        """The share of the circumference that the wires cover."""
        return self.wires * self.width / (2 * pi * self.radius * cos(self.lay_angle))

    @property
    def stuck_strain(self) -> float:
        """Of a wire on the outside of the bend, per curvature, before it slips."""
        return self.radius * cos(self.lay_angle) ** 2

    def corner_strain(self, direction: float) -> float:
        """Per curvature, from the wire's own bending. The other outer corner has that of the mirrored direction."""
        c, s = cos(self.lay_angle), sin(self.lay_angle)
        return (self.thickness * c**4 * cos(direction) + self.width * c * (1 + s**2) * sin(direction)) / 2


@dataclass(frozen=True, kw_only=True)
class Armour:
    layers: tuple[Layer, ...]  # from the inside
    modulus: float
    friction: float
    bore: float  # the diameters on which the inner and the outer pressure act
    outer_diameter: float
    internal_pressure: float  # at `top_z`
    top_z: float = 0.0
    content_density: float = WATER_DENSITY
    water_density: float = WATER_DENSITY

    def outer_pressure(self, z: float) -> float:
        return self.water_density * GRAVITY * max(-z, 0.0)

    def wall_tension(self, tension: Values, z: float) -> Values:
        inner = self.internal_pressure + self.content_density * GRAVITY * (self.top_z - z)
        return tension + pi / 4 * (inner * self.bore**2 - self.outer_pressure(z) * self.outer_diameter**2)

    def stress_per_tension(self, layer: Layer) -> float:
        """All layers stretch alike, and the pipe neither twists nor narrows."""
        return cos(layer.lay_angle) ** 2 / sum(each.area * cos(each.lay_angle) ** 3 for each in self.layers)

    def grip(self, layer: Layer, tension: Values, z: float) -> Values:
        """The most stress that friction on its two faces can add to a wire, per radian round the pipe."""
        outside = sum(self._squeeze(each) for each in self.layers if each.radius > layer.radius)
        of_wires = (2 * outside + self._squeeze(layer)) * np.maximum(self.wall_tension(tension, z), 0.0)
        on_faces = of_wires + 2 * pi * self.outer_diameter * self.outer_pressure(z)  # per metre of pipe
        return self.friction * on_faces * layer.radius / (layer.area * np.tan(layer.lay_angle))

    def slip_curvature(self, layer: Layer, tension: float, z: float) -> float:
        """At which the wires first slip, at the neutral axis. The whole layer slips at π/2 times this."""
        return float(self.grip(layer, tension, z)) / (self.modulus * layer.stuck_strain)

    def friction_moment(self, tension: float, z: float) -> float:
        """With all layers in full slip."""
        arms = ((each, each.area * cos(each.lay_angle) * each.radius) for each in self.layers)
        return 2 / pi * sum(arm * float(self.grip(each, tension, z)) for each, arm in arms)

    def _squeeze(self, layer: Layer) -> float:
        """The layer's inward force on a metre of pipe, per wall tension."""
        angle = layer.lay_angle
        return self.stress_per_tension(layer) * layer.area * sin(angle) ** 2 / (cos(angle) * layer.radius)


class Ring:
    """One layer at one place, through one run. Friction holds nothing at the curvature `relaxed`."""

    def __init__(
        self, armour: Armour, layer: Layer, *, tension: Samples, curvature: Samples, z: float, relaxed: float = 0.0
    ) -> None:
        self._modulus, self._layer, self._curvature = armour.modulus, layer, curvature
        self._stuck = armour.modulus * layer.stuck_strain * (curvature - relaxed)
        self._grip = np.asarray(armour.grip(layer, tension, z))
        self._axial = armour.stress_per_tension(layer) * armour.wall_tension(tension, z)
        self._held: dict[float, Samples] = {}

    def friction_stress(self, direction_deg: float) -> Samples:
        """A wire follows the pipe until it has gathered all the friction between the neutral axis and here."""
        from response.structures.flexible_riser.slip import stuck

        from_neutral = radians(abs(direction_deg % 360 - 180) - 90)
        if (size := abs(from_neutral)) not in self._held:
            self._held[size] = stuck(sin(size) * self._stuck, size * self._grip)
        return self._held[size] if from_neutral > 0 else -self._held[size]

    def stress(self, direction_deg: float) -> Samples:
        """At an outer corner of the wire."""
        stress = self._modulus * self._layer.corner_strain(radians(direction_deg)) * self._curvature
        stress += self._axial
        stress += self.friction_stress(direction_deg)
        return stress


def layer_names(count: int) -> list[str]:
    """Of their series, from the inside."""
    return [f"armour_{number}" for number in range(1, count + 1)]


class Armoured:
    """A line's histories, with `armour_1` and so on added. `relaxed` is the static curvature at each of its places."""

    def __init__(self, source: SeriesSource, armour: Armour, relaxed: Array) -> None:
        self._source, self._armour, self._relaxed = source, armour, relaxed

    def histories(
        self, states: SeaStates, seeds: Integers, summarise: Callable[[Mapping[str, History]], Summary]
    ) -> Iterator[tuple[int, Summary]]:
        return self._source.histories(states, seeds, lambda histories: summarise(self.added_to(histories)))

    def added_to(self, histories: Mapping[str, History]) -> dict[str, History]:
        layers = zip(layer_names(len(self._armour.layers)), self._armour.layers, strict=True)
        return {**histories, **{name: self._of_layer(layer, histories) for name, layer in layers}}

    def _of_layer(self, layer: Layer, histories: Mapping[str, History]) -> History:
        tension, curvature = histories["tension"], histories["curvature"]

        @lru_cache(maxsize=1)
        def ring(node: int) -> Ring:
            series = {"tension": tension.at(node), "curvature": curvature.at(node)}
            return Ring(self._armour, layer, **series, z=tension.places[node].z or 0.0, relaxed=self._relaxed[node])

        def at(place: int) -> Samples:
            node, way = divmod(place, len(DIRECTIONS_DEG))
            return ring(node).stress(DIRECTIONS_DEG[way])

        return History(unit="Pa", time=tension.time, at=at, places=_round_the_pipe(tension.places))


@lru_cache(maxsize=4)
def _round_the_pipe(nodes: tuple[Place, ...]) -> tuple[Place, ...]:
    return tuple(Place(node.z, direction, node.along) for node in nodes for direction in DIRECTIONS_DEG)
