"""The keys that name an RAO file and say how to read it, for a linear response and for a riser's vessel."""

from pathlib import Path
from typing import Annotated, Literal

from pydantic import Field

from longterm.study.reading.plausible import Plausible
from longterm.study.reading.table import Table
from response.hydro.rao.table import Point, RaoTable
from response.hydro.vessel import Vessel

_CONVENTIONS = {"phase", "phase_reference", "headings", "rotations", "length_scale", "frequency_unit", "draught"}
Coordinate = Annotated[float, Field(ge=-5000, le=5000), Plausible(0, 500, "m")]


class RaoFileKeys(Table):
    rao: str
    heading_deg: Annotated[float, Plausible(0, 360, "deg")] = Field(default=0.0, ge=-360, le=360)
    point: Annotated[list[Coordinate], Field(min_length=3, max_length=3)] | None = None
    phase: Literal["lead", "lag"] | None = None
    phase_reference: Literal["crest", "trough", "up-crossing", "down-crossing"] | None = None
    headings: Literal["towards", "from", "towards-clockwise", "from-clockwise"] | None = None
    rotations: Literal["slope", "deg/m", "rad/m"] | None = None
    length_scale: Annotated[float | None, Plausible(0.1, 500, "m")] = Field(default=None, ge=1e-3, le=1e4)
    frequency_unit: Literal["s", "rad/s", "hz"] | None = None
    draught: str | None = None

    @property
    def place(self) -> Point | None:
        return (self.point[0], self.point[1], self.point[2]) if self.point else None

    def read(self, folder: Path, depth: float | None) -> RaoTable:
        from response.hydro.rao.reading import read_rao

        return read_rao(folder / self.rao, self.model_dump(include=_CONVENTIONS, exclude_none=True), depth=depth)

    def vessel(self, folder: Path, depth: float, heading_deg: float) -> Vessel:
        return Vessel(rao=self.read(folder, depth), heading_deg=heading_deg, point=self.place)
