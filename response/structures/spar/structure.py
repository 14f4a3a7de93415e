"""A spar as its owner describes it, and the names and units of its responses. Heights on the hull are from the keel."""

from dataclasses import dataclass

import numpy as np

from response.loads.mooring.system import Mooring

UNITS = {"surge": "m", "heave": "m", "pitch_deg": "deg", "line_tension": "N"}
MOTIONS = ("surge", "heave", "pitch_deg")
PER_MOTION = np.array([1, 1, 180 / np.pi])  # from SI to those units


@dataclass(frozen=True, kw_only=True)
class Section:
    length: float
    diameter: float
    cd: float = 1.0
    ca: float = 1.0


@dataclass(frozen=True, kw_only=True)
class Spar:
    sections: tuple[Section, ...]  # from the keel up
    mass: float | None = None  # by default, what floats it at its draft
    draft: float | None = None  # binding only where there is no mass
    centre_of_gravity: float
    radius_of_gyration: float  # in pitch, about the centre of gravity
    mooring: Mooring  # intact, as it would be with the keel at z = 0
    broken: int | None = None  # the line's position among the azimuths
    heave_ca: float = 1.0  # on a hemisphere of water at each flat face
    heave_cd: float = 1.0  # on each face that looks down
    damping_ratio: float = 0.0  # in every mode
    linear_damping: tuple[float, ...] = (0.0, 0.0, 0.0)  # surge, heave and pitch, at the waterline
    force: float = 0.0  # steady, along x
    force_z: float = 0.0  # from still water
    wheeler: bool = True

    @property
    def height(self) -> float:
        return sum(section.length for section in self.sections)


def line_name(position: int) -> str:
    return f"line_tension_{position + 1}"
