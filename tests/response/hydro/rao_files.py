"""One made-up vessel, written in every format. Each convention is worked out here from the motion in time."""

import numpy as np

from longterm.study.loading import load_study
from response.waves.linear import wavenumber

DEPTH = 133.0
DOFS = ("surge", "sway", "heave", "roll", "pitch", "yaw")
PERIODS = np.array([60, 40, 30, 24, 20, 17, 15, 13, 12, 11, 10, 9, 8, 7, 6, 5, 4, 3.0])
OMEGA = 2 * np.pi / PERIODS
K = wavenumber(OMEGA, DEPTH)
HALF, ROUND = range(0, 181, 30), range(0, 360, 30)
# When each event of the elevation cos(wt) passes, in periods.
EVENTS = {"crest": 0, "down-crossing": 0.25, "trough": 0.5, "up-crossing": 0.75}
PER_RADIAN_PER_METRE = {
    "rad/m": 1,
    "deg/m": 180 / np.pi,
    "deg/ft": 180 / np.pi * 0.3048,
    "slope": 1 / K,
    "max slope": 9.81 / OMEGA**2,
    "steepness": np.pi * 9.81 / OMEGA**2,
}


def motions(heading):
    """In m/m and rad/m, as [dof, period], for x = Re(H exp(iwt)). The vessel is the same fore and aft, and abeam."""
    c, s = np.cos(np.radians(heading)), np.sin(np.radians(heading))
    fade = [np.exp(-((OMEGA / w) ** 2)) / (1 - (OMEGA / w) ** 2 + 0.9j * OMEGA / w) for w in (0.9, 0.8, 0.7, 0.6, 0.75)]
    yaw = 0.2 * c * s * K * fade[0]
    return np.array([-1j * c * fade[0], -1j * s * fade[1], fade[2], -1j * s * K * fade[3], 1j * c * K * fade[4], yaw])


def written(heading, *, phase="lead", phase_reference="crest", rotations="slope", headings="towards", values=None):
    """The heading as the file counts it, the amplitudes, and the phases in degrees."""
    values = motions(heading) if values is None else values
    delay = -np.angle(values) / (2 * np.pi) - EVENTS[phase_reference]  # from the event to the motion's peak
    amplitude = np.abs(values)
    amplitude[3:] *= PER_RADIAN_PER_METRE[rotations]
    counted = heading + 180 if headings.startswith("from") else heading
    counted = -counted if headings.endswith("clockwise") else counted
    return counted % 360, amplitude, 360 * (delay if phase == "lag" else -delay)


def csv(*, frequency="omega_rad_s", angles=HALF, **conventions):
    values = {"omega_rad_s": OMEGA, "period_s": PERIODS, "frequency_hz": 1 / PERIODS}[frequency]
    lines = [f"dof,heading_deg,{frequency},amplitude,phase_deg"]
    for heading, amplitudes, phases in (written(angle, **conventions) for angle in angles):
        for dof, *curve in zip(DOFS, amplitudes, phases, strict=True):
            lines += [f"{dof},{heading},{f},{a},{p}" for f, a, p in zip(values, *curve, strict=True)]
    return "\n".join(lines) + "\n"


def wamit(*, length_scale=1.0, first=PERIODS, angles=HALF):
    lines = []
    for at, period in enumerate(first):
        for heading in angles:
            for mode, value in enumerate(motions(heading)[:, at] * np.repeat([1, length_scale], 3), 1):
                parts = (abs(value), np.angle(value, deg=True), value.real, value.imag)
                lines.append(f"{period:14.6E}{heading:14.6E}{mode:6d}" + "".join(f"{part:14.6E}" for part in parts))
    return "\n".join(lines) + "\n"


def _rows(amplitudes, phases):
    return np.column_stack([PERIODS, *(column for pair in zip(amplitudes, phases, strict=True) for column in pair)])


def orcaflex_text(*, settings=(), draught="Transit", angles=HALF, **conventions):
    lines = ["***OrcaFlex Conventions Start***", *settings, "***OrcaFlex Conventions End***"] if settings else []
    for heading, *curves in (written(angle, **conventions) for angle in angles):
        lines += ["*** OrcaFlex Displacement RAO Start ***", f"Draught {draught}", f"Direction {heading}"]
        lines += ["WP XA XP YA YP ZA ZP RXA RXP RYA RYP RZA RZP", *(" ".join(map(str, r)) for r in _rows(*curves))]
        lines += ["*** OrcaFlex Displacement RAO End ***"]
    return "\n".join(lines) + "\n"


def orcaflex_yaml(*, origin=(0, 0, 0), phase_origin=None, feet=False, aft=False, symmetry="xz plane", **conventions):
    """`origin` and `phase_origin` are in metres from the point that `motions` describes."""
    angles, source = conventions.pop("angles", HALF), conventions.pop("source", motions)
    unit, event = conventions.setdefault("rotations", "deg/ft" if feet else "deg/m"), conventions.get("phase_reference")
    scale = 0.3048 if feet else 1
    text = f"""%YAML 1.1
---
General:
  UnitsSystem: {"US" if feet else "SI"}
VesselTypes:
  - Name: Semi
    Length: 100
    # Conventions
    RAOResponseUnits: {"radians" if unit == "rad/m" else "degrees"}
    RAOWaveUnit: {"amplitude" if "/" in unit else unit}
    WavesReferredToBy: period (s)
    RAOPhaseConvention: {conventions.get("phase", "lead")}s
    RAOPhaseUnitsConvention: degrees
    RAOPhaseRelativeToConvention: {f"zero {event}" if event and "crossing" in event else event or "crest"}
    SurgePositive: {"aft" if aft else "forward"}
    PitchPositiveBow: {"up" if aft else "down"}
    Symmetry: {symmetry}
    Draughts:
      - Name: Survival
        DisplacementRAOs:
          RAOOrigin: {[x / scale for x in origin]}
          PhaseOrigin: {[x / scale for x in phase_origin] if phase_origin else "[~, ~, ~]"}
          RAOs:
"""
    names = ", ".join(f"RAO{dof.title()}{part}" for dof in DOFS for part in ("Amp", "Phase"))
    for angle in angles:
        values, (x, y, _) = source(angle), phase_origin or origin
        values[:3] += np.cross(values[3:].T, origin).T
        values /= np.exp(-1j * K * (x * np.cos(np.radians(angle)) + y * np.sin(np.radians(angle))))  # the wave there
        values[[0, 4]] *= -1 if aft else 1
        heading, *curves = written(angle, values=values, **conventions)
        text += f"            - RAODirection: {heading}\n              RAOPeriodOrFrequency, {names}:\n"
        text += "".join(f"                - {row}\n" for row in _rows(*curves).tolist())
    return text + "...\n"


def saved(folder, text, name="vessel.txt"):
    (folder / name).write_text(text, encoding="utf-8")
    return folder / name


def structure(path, *, environment=(("depth", DEPTH),), **keys):
    return load_study({"environment": dict(environment), "response": {"kind": "rao", "rao": path, **keys}}).structure()
