"""What OrcaFlex's two formats share: the names of its conventions, and tables of amplitude and phase by direction."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from environment.errors import InputError
from environment.io.tables.table import Column, line_error
from response.hydro.rao.conventions import ASSUMED, DOFS, FILE, FORMAT, METRES, Choices, Conventions, said_by, settle
from response.hydro.rao.rows import LARGEST, Rows, angles, magnitudes

# Each setting's values, and what they are here. For an axis, that is whether it is reversed.
_SETTINGS: dict[str, dict[str, object]] = {
    "RAOResponseUnits": {"degrees": "deg", "radians": "rad"},
    "RAOWaveUnit": {"amplitude": "amplitude", "steepness": "steepness", "wave steepness": "steepness"}
    | dict.fromkeys(("max slope", "maximum slope", "max wave slope", "maximum wave slope"), "deep slope"),
    "WavesReferredToBy": {"period (s)": "s", "frequency (rad/s)": "rad/s", "frequency (hz)": "hz"},
    "RAOPhaseConvention": {"leads": "lead", "lags": "lag"},
    "RAOPhaseUnitsConvention": {"degrees": "deg", "radians": "rad"},
    "RAOPhaseRelativeToConvention": {"crest": "crest", "trough": "trough"}
    | {"zero up-crossing": "up-crossing", "zero down-crossing": "down-crossing"},
    "SurgePositive": {"forward": False, "aft": True},
    "SwayPositive": {"port": False, "starboard": True},
    "HeavePositive": {"up": False, "down": True},
    "RollPositiveStarboard": {"down": False, "up": True},
    "PitchPositiveBow": {"down": False, "up": True},
    "YawPositiveBow": {"port": False, "starboard": True},
    "Symmetry": {"none": "", "xz plane": "xz", "yz plane": "yz", "circular": "circular"}
    | dict.fromkeys(("xz and yz planes", "xz & yz planes"), "xz yz"),
    "UnitsSystem": {"si": "m", "us": "ft", "user": "user"},
    "LengthUnits": {unit: unit for unit in METRES},
}
SETTING_NAMES = tuple(_SETTINGS)
_AXES = dict(zip(DOFS, SETTING_NAMES[6:12], strict=True))

Settings = dict[str, object]


@dataclass(frozen=True, kw_only=True)
class Block:
    """One direction's table."""

    direction: float
    frequency: Column
    motions: dict[str, tuple[Column, Column]]  # amplitude and phase


def setting(path: Path, line: int, name: str, text: str) -> object:
    if (value := " ".join(text.casefold().split())) not in _SETTINGS[name]:
        raise line_error(path, line, f"{name} is {text!r}. Use one of: {', '.join(_SETTINGS[name])}.")
    return _SETTINGS[name][value]


def choose_draught(path: Path, names: Sequence[str], given: Choices) -> str:
    """Names are those of draughts, or `vessel type/draught`."""
    wanted = str(given.get("draught", "")).casefold()
    matches = [name for name in names if not wanted or f"/{name.casefold()}".endswith(f"/{wanted}")]
    if len(matches) != 1:
        cause = "holds several sets of RAOs" if matches else f"has no draught named {given['draught']!r}"
        choices = ", ".join(f'"{name}"' for name in names[:30])
        raise InputError(f"{path}: {cause}. Beside rao, set draught to one of {choices}.")
    return matches[0]


def length_unit(path: Path, settings: Settings) -> str:
    unit = settings.get("LengthUnits", settings.get("UnitsSystem", "m"))
    if unit == "user":
        raise InputError(f"{path}: UnitsSystem is User, but there is no LengthUnits. Add it.")
    return str(unit)


def orcaflex_rows(path: Path, draught: str, blocks: Sequence[Block], settings: Settings, given: Choices) -> Rows:
    curves = [(block, dof, *columns) for block in blocks for dof, columns in block.motions.items()]
    phase = np.concatenate([angles(phase) for *_, phase in curves])
    keys = {key: value for key, value in given.items() if key != "draught"}
    return Rows(
        path=path,
        format="OrcaFlex",
        conventions=settle(path, _conventions(path, settings), keys, needed=("phase", "rotations")),
        lines=[line for block, *_ in curves for line in block.frequency.lines],
        names=[dof for block, dof, *_ in curves for _ in block.frequency.lines],
        heading=np.array([block.direction for block, *_ in curves for _ in block.frequency.lines]),
        frequency=np.concatenate([magnitudes(_finite(block.frequency)) for block, *_ in curves]),
        amplitude=np.concatenate([magnitudes(amplitude) for _, _, amplitude, _ in curves]),
        phase=phase if settings.get("RAOPhaseUnitsConvention") == "rad" else np.radians(phase),
        symmetry=tuple(str(settings["Symmetry"]).split()) if "Symmetry" in settings else None,
        reversed_dofs=frozenset(dof for dof, name in _AXES.items() if settings.get(name)),
        notes=tuple(_notes(draught, settings)),
    )


def _finite(frequency: Column) -> Column:
    cells = [repr(LARGEST) if cell.casefold() in ("infinity", "inf", ".inf") else cell for cell in frequency.cells]
    return replace(frequency, cells=cells)


def _conventions(path: Path, settings: Settings) -> Conventions:
    keys = {
        "RAOPhaseConvention": "phase",
        "RAOPhaseRelativeToConvention": "phase_reference",
        "WavesReferredToBy": "frequency_unit",
    }
    stated = {key: str(settings[name]) for name, key in keys.items() if name in settings}
    angle, wave = settings.get("RAOResponseUnits"), settings.get("RAOWaveUnit")
    if wave and wave != "amplitude":
        stated["rotations"] = str(wave)
    elif angle and wave:
        stated["rotations"] = f"{angle}/{length_unit(path, settings)}"
    elif angle or wave:
        raise InputError(f"{path}: states only one of RAOResponseUnits and RAOWaveUnit. Add the other.")
    return said_by(FORMAT, headings="towards") | said_by(ASSUMED, phase_reference="crest") | said_by(FILE, **stated)


def _notes(draught: str, settings: Settings) -> Iterator[str]:
    if draught:
        yield f"The draught is {draught}."
    if "RAOPhaseUnitsConvention" not in settings:
        yield "Phases are taken to be in degrees."
    if not {"LengthUnits", "UnitsSystem"} & set(settings):
        yield "Lengths are taken to be in metres."
    if reversed_dofs := [dof for dof, name in _AXES.items() if settings.get(name)]:
        yield f"The file counts {', '.join(reversed_dofs)} the other way, and they are turned round."
