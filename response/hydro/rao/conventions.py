"""What the numbers of an RAO file mean, and who says so: the format, the file, the study or a default."""

from collections.abc import Mapping
from dataclasses import dataclass
from math import pi
from pathlib import Path

from environment.errors import InputError

TRANSLATIONS, ROTATIONS = ("surge", "sway", "heave"), ("roll", "pitch", "yaw")
DOFS = TRANSLATIONS + ROTATIONS
METRES = {"m": 1.0, "cm": 0.01, "mm": 0.001, "km": 1000.0, "ft": 0.3048, "in": 0.0254}
# How long after the crest each event passes, in radians.
AFTER_CREST = {"crest": 0.0, "down-crossing": pi / 2, "trough": pi, "up-crossing": 3 * pi / 2}
# Longterm's heading is offset + sense × the file's.
HEADINGS = {"towards": (0, 1), "from": (180, 1), "towards-clockwise": (0, -1), "from-clockwise": (180, -1)}

FORMAT, FILE, STUDY, ASSUMED = "fixed by the format", "stated in the file", "set by the study", "assumed"
_CHOICES = {
    "phase": '"lead" or "lag"',
    "rotations": '"deg/m", "rad/m" or "slope"',
    "frequency_unit": '"rad/s" or "hz"',
}

Choices = Mapping[str, str | float]
"""By study key."""


@dataclass(frozen=True)
class Convention:
    value: str | float
    source: str


Conventions = dict[str, Convention]


def said_by(source: str, **values: str | float) -> Conventions:
    return {key: Convention(value, source) for key, value in values.items()}


def settle(path: Path, known: Conventions, given: Choices, *, needed: tuple[str, ...] = ()) -> Conventions:
    """The study's keys fill what is needed and replace what is assumed. They never overrule a format or a file."""
    settled = dict(known)
    for key, value in given.items():
        if key not in known and key not in needed:
            raise InputError(f"{path}: the key {key} has no meaning for this file. Remove it from the study.")
        if key not in known or known[key].source == ASSUMED:
            settled[key] = Convention(value, STUDY)
        elif known[key].value != value:
            raise InputError(
                f'{path}: the study has {key} = "{value}", but "{known[key].value}" is {known[key].source}. '
                "Remove the key from the study."
            )
    if missing := [f"{key} = {_CHOICES[key]}" for key in needed if key not in settled]:
        raise InputError(f"{path}: the file leaves its conventions open. Beside rao, add {', and '.join(missing)}.")
    return settled
