"""One run's record, as the time series of the line's quantities."""

from types import MappingProxyType

import numpy as np

from environment.common.arrays import Array
from response.protocols import History, Place, Samples, one_place
from response.structures.flexible_riser.kernel import BEND, MOMENT, TENSION, X, Z
from response.structures.flexible_riser.statics import Rest
from response.waves.kinematics import Single

UNITS = MappingProxyType({"tension": "N", "curvature": "1/m", "moment": "N m", "x": "m", "z": "m"})


class Traces:
    """Curvature and moment are positive where the line turns anticlockwise on its way to the top."""

    def __init__(self, rest: Rest, record: Single, time: Array) -> None:
        self.rest, self.record, self.time = rest, record, time

    def histories(self) -> dict[str, History]:
        shape = self.rest.shape
        nodes = zip(shape.position[:, 1].tolist(), shape.along.tolist(), strict=True)
        places = tuple(Place(z=z, along=along) for z, along in nodes)
        top = len(places) - 1
        return {
            "top_tension": one_place("N", self.time, self.tension(top)),
            "bottom_tension": one_place("N", self.time, self.tension(0)),
            "top_curvature": one_place("1/m", self.time, self.curvature(top)),
            "least_tension": History(unit="N", time=self.time, at=lambda _: self.record[:, TENSION].min(axis=1)),
        } | {
            name: History(unit=unit, time=self.time, at=getattr(self, name), places=places)
            for name, unit in UNITS.items()
        }

    def tension(self, node: int) -> Samples:
        """The record holds that at each end, and those of the segments between."""
        halves = np.pad(self.rest.chain.lengths, 1)[node : node + 2]
        return self.record[:, TENSION, node : node + 2] @ (halves[::-1] / halves.sum())

    def curvature(self, node: int) -> Samples:
        return self.record[:, BEND, node].astype(float)

    def moment(self, node: int) -> Samples:
        """In the pipe, from its stiffness and friction. That of a stiffener, and viscous damping, are left out."""
        return self.record[:, MOMENT, node].astype(float)

    def x(self, node: int) -> Samples:
        return self.record[:, X, node].astype(float) + self.rest.pose.position[node, 0]

    def z(self, node: int) -> Samples:
        return self.record[:, Z, node].astype(float) + self.rest.pose.position[node, 1]
