"""The [response.armour] table of a flexible riser."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise
from math import radians
from typing import Annotated, Self

from pydantic import Field, model_validator

from environment.common.constants import WATER_DENSITY
from longterm.study.reading.plausible import Plausible
from longterm.study.reading.table import ContentsDensity, Table, Whole
from longterm.study.structure import Structure
from response.structures.flexible_riser.armour import Armour, Armoured, Layer
from response.structures.flexible_riser.line import Bending, Shape

LAY_ANGLES_DEG = (10, 70)
MOST_STRESS = 2e9  # Pa; no armour wire is stronger
OFF_MOMENT = 2.0  # times

Diameter = Annotated[float, Field(ge=0.01, le=3), Plausible(0.02, 1.2, "m")]


class LayerKeys(Table):
    inner_diameter: Diameter
    wires: Annotated[Whole, Plausible(5, 400)] = Field(ge=1, le=1000)
    width: Annotated[float, Plausible(0.002, 0.04, "m")] = Field(ge=5e-4, le=0.1)
    thickness: Annotated[float, Plausible(0.001, 0.015, "m")] = Field(ge=5e-4, le=0.05)
    lay_angle_deg: Annotated[float, Plausible(*LAY_ANGLES_DEG, "deg")] = Field(ge=-90, le=90)

    @model_validator(mode="after")
    def _check(self) -> Self:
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
        return self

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

    @model_validator(mode="after")
    def _check(self) -> Self:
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
        return self

    def build(self, *, top_z: float = 0.0, water_density: float = WATER_DENSITY) -> Armour:
        layers = tuple(each.build() for each in self.layers)
        return Armour(layers=layers, top_z=top_z, water_density=water_density, **self.model_dump(exclude={"layers"}))


def with_armour(structure: Structure, keys: ArmourKeys, bending: Bending) -> Structure:
    """`bending` is that of the top section, as its keys give it."""
    from response.structures.flexible_riser.simulator import FlexibleSimulator

    assert isinstance(structure.model, FlexibleSimulator) and structure.series and structure.regular_series
    line, shape = structure.model.rest.chain.line, structure.model.rest.shape
    armour, regular = keys.build(top_z=line.top.z, water_density=line.water_density), structure.regular_series
    source, top = Armoured(structure.series, armour, shape.curvature), float(shape.tension[-1])
    slips = ", ".join(f"{armour.slip_curvature(each, top, line.top.z):.2g}" for each in armour.layers)
    wall = armour.wall_tension(top, line.top.z)
    means = ", ".join(f"{wall * armour.stress_per_tension(each) / 1e6:.0f}" for each in armour.layers)
    words = (
        f"At the top end at rest, the layers from the inside (armour_1 first) carry {means} MPa, a mean that fatigue "
        f"does not correct for. They first slip at curvatures of {slips} 1/m, and hold "
        f"{armour.friction_moment(top, line.top.z) / 1e3:.3g} kN m in full slip."
    )
    return replace(
        structure,
        series=source,
        regular_series=lambda height, period: source.added_to(regular(height, period)),
        conventions=structure.conventions | {"Armour": words},
        warnings=(*structure.warnings, *_doubts(armour, shape, bending)),
    )


def _doubts(armour: Armour, shape: Shape, bending: Bending) -> Iterator[str]:
    heights = shape.position[:, 1].tolist()
    walls = [float(armour.wall_tension(each, z)) for each, z in zip(shape.tension.tolist(), heights, strict=True)]
    if min(walls) < 0:
        yield (
            f"at rest the armour is in compression, with a wall tension of {min(walls) / 1e3:,.0f} kN at "
            f"{shape.along[walls.index(min(walls))]:.0f} m along. Its wires may buckle, which is not checked."
        )
    if (stress := max(walls) * max(map(armour.stress_per_tension, armour.layers))) > MOST_STRESS:
        yield f"at rest the armour wires carry {stress / 1e6:,.0f} MPa, which would break them. Check response.armour."
    if bending.knees:
        given = bending.knee_moments[-1] - bending.slopes[-1] * bending.knees[-1]
        own = armour.friction_moment(float(shape.tension[-1]), heights[-1])
        if not given / OFF_MOMENT < own < given * OFF_MOMENT:
            yield (
                f"the armour's friction holds {own / 1e3:.3g} kN m at the top end, but bending_stiffness and knees "
                f"hold {given / 1e3:.3g} kN m. Check that they are for the same pipe, friction and internal_pressure."
            )
