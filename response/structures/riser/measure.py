"""A response that follows from the bending moment and the tension at each height, in a form that a kernel can track."""

from collections.abc import Mapping
from dataclasses import dataclass, fields, replace
from typing import Protocol

import numpy as np

from environment.common.arrays import Array, Values
from response.protocols import Samples
from response.structures.riser.structure import Riser


@dataclass(frozen=True, kw_only=True)
class Measure:
    """Coefficients at each height. None is negative but `tension`, and all are zero where nothing is checked.

    With t = tension + per_change × (the change in effective tension), and load = per_moment × |M| + linear × |t| +
    square × t², the value is first × load + second × load² + constant, or the root of that.
    """

    per_moment: Array
    tension: Array
    per_change: Array
    linear: Array
    square: Array
    first: Array
    second: Array
    constant: Array
    is_root: bool = False

    def at(self, moment: Values | Samples, change: Values | Samples = 0.0) -> Array:
        t = self.tension + self.per_change * change
        load = self.per_moment * np.abs(moment) + self.linear * np.abs(t) + self.square * t**2
        return self.finish(self.first * load + self.second * load**2 + self.constant)

    def of_station(self, station: int) -> "Measure":
        return replace(self, **{name: getattr(self, name)[station] for name in COEFFICIENTS})

    def finish(self, value: Array) -> Array:
        return np.sqrt(value) if self.is_root else value


COEFFICIENTS = [field.name for field in fields(Measure) if field.name != "is_root"]


class Checks(Protocol):
    """A design code, as the riser's simulator needs it. It must pickle."""

    def measures(self, riser: Riser, z: Array) -> dict[str, Measure]:
        """By response name. No height lies on a joint between sections."""

    def derived(self, responses: Mapping[str, Array]) -> dict[str, Array]:
        """Responses that follow from the others' values in each run."""
