"""The [response.armour] table of a flexible riser."""

from itertools import pairwise
from math import radians
from typing import Annotated

from pydantic import Field

from environment.common.constants import WATER_DENSITY
from longterm.study.reading.plausible import Plausible
from longterm.study.reading.table import ContentsDensity, Table, Whole
from response.structures.flexible_riser.armour import Armour, Layer

LAY_ANGLES_DEG = (10, 70)

Diameter = Annotated[float, Field(ge=0.01, le=3), Plausible(0.02, 1.2, "m")]


class LayerKeys(Table):
    inner_diameter: Diameter
    wires: Annotated[Whole, Plausible(5, 400)] = Field(ge=1, le=1000)
    width: Annotated[float, Plausible(0.002, 0.04, "m")] = Field(ge=5e-4, le=0.1)
    thickness: Annotated[float, Plausible(0.001, 0.015, "m")] = Field(ge=5e-4, le=0.05)
    lay_angle_deg: Annotated[float, Plausible(*LAY_ANGLES_DEG, "deg")] = Field(ge=-90, le=90)

    def require_consistent(self) -> None:
        if not LAY_ANGLES_DEG[0] <= abs(self.lay_angle_deg) <= LAY_ANGLES_DEG[1]:
            raise ValueError(
                f"tensile armour lies {LAY_ANGLES_DEG[0]} to {LAY_ANGLES_DEG[1]} degrees from the pipe's axis, got "
                f"{self.lay_angle_deg:g}. Give degrees, and leave out the carcass and the pressure armour."
            )
        if not 0.3 <= (fill := self.build().fill) <= 1.001:
            raise ValueError(
                f"these wires cover {fill:.0%} of the layer, where about 90% is usual. Check wires, width and "
                "inner_diameter, in m, and that lay_angle_deg is from the pipe's axis."
            )

    def build(self) -> Layer:
        return Layer(
            radius=(self.inner_diameter + self.thickness) / 2,
            lay_angle=radians(abs(self.lay_angle_deg)),
            **self.model_dump(include={"wires", "width", "thickness"}),
        )


class ArmourKeys(Table):
    layers: Annotated[list[LayerKeys], Field(min_length=1, max_length=8)]
    bore: Diameter
    outer_diameter: Diameter
    internal_pressure: Annotated[float, Plausible(1e5, 2.5e8, "Pa")] = Field(ge=0, le=3e8)
    friction: Annotated[float, Plausible(0.01, 0.6)] = Field(ge=0, le=1)
    modulus: Annotated[float, Plausible(3e10, 4e11, "Pa")] = Field(default=2.07e11, ge=1e10, le=1e12)
    content_density: ContentsDensity = Field(default=WATER_DENSITY, ge=0, le=3000)

    def require_consistent(self) -> None:
        if 0 < self.internal_pressure < 1e4:
            raise ValueError(
                f"internal_pressure is in Pa, and {self.internal_pressure:g} Pa is next to none. Write 30 MPa or "
                "300 bar as 30e6, and no pressure as 0."
            )
        spans = [
            ("bore", 0.0, self.bore),
            *(
                (f"layer {number}", each.inner_diameter, each.inner_diameter + 2 * each.thickness)
                for number, each in enumerate(self.layers, start=1)
            ),
            ("outer_diameter", self.outer_diameter, 0.0),
        ]
        for (inner, _, end), (outer, start, _) in pairwise(spans):
            if start < end - 5e-4:  # data sheets round their thicknesses
                raise ValueError(
                    f"{inner} reaches a diameter of {end:.4g} m, past {outer} at {start:.4g} m. List the layers from "
                    "the inside, between bore and outer_diameter."
                )

    def build(self, *, top_z: float = 0.0, water_density: float = WATER_DENSITY) -> Armour:
        layers = tuple(each.build() for each in self.layers)
        return Armour(layers=layers, top_z=top_z, water_density=water_density, **self.model_dump(exclude={"layers"}))
