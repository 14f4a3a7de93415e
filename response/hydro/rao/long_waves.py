"""In long waves a floating body follows the water. That checks a table's units, phases and headings at once."""

from collections.abc import Iterator
from dataclasses import dataclass
from math import cos, pi, radians, sin

import numpy as np

from environment.diagnostics import Diagnostic
from response.hydro.rao.conventions import ASSUMED, ROTATIONS
from response.hydro.rao.conversion import SLOWEST, wavenumber_in
from response.hydro.rao.table import Curve, RaoTable

# Of the water's own motion. A semi-submersible pitches at little over half the slope until past its resonance.
SMALLEST, LARGEST = 0.4, 2.5
UNSCALED = 1.5  # the margin, either way, for WAMIT's rotations where the study gives no length scale
TINY = 0.01  # m/m, the largest translation in HAMS's scale; 100 times the wave, once converted
PHASE_MARGIN_DEG = 45.0
LONG_PERIOD = 25.0  # s
SHALLOWEST = 20.0  # m, where the study has no depth


@dataclass(frozen=True, kw_only=True)
class _Limit:
    """A curve's longest wave, against the water's motion in it."""

    dof: str
    heading: float
    period: float
    ratio: complex
    is_size_off: bool

    @property
    def phase_error(self) -> float:
        return abs(float(np.angle(self.ratio, deg=True))) if self.ratio else 0.0

    @property
    def is_phase_off(self) -> bool:
        return self.phase_error > PHASE_MARGIN_DEG


def check_long_wave_limit(table: RaoTable, depth: float | None) -> Iterator[Diagnostic]:
    if not table.is_vessel:
        return
    limits = list(_limits(table, depth))
    faults = {limit.dof: limit for limit in reversed(limits) if limit.is_size_off or limit.is_phase_off}
    if faults:
        found = sorted(faults.values(), key=limits.index)
        yield Diagnostic(
            "rao-long-wave-limit",
            f"{table.name} has an implausible long-wave limit. A floating body follows long waves, but at a period "
            f"of {found[0].period:.3g} s {'; '.join(map(_fault, found))}. {' '.join(_causes(table, found))}",
        )
    if faults.keys().isdisjoint(ROTATIONS) and _is_rotation_unit_unconfirmed(table):
        yield Diagnostic(
            "rao-rotation-unit-assumed",
            f"{table.name} does not state the unit of its rotations, and its long-wave limit cannot confirm that "
            'they are per unit wave slope, as assumed. Set rotations = "slope", "deg/m" or "rad/m".',
        )


def water_motion(dof: str, heading: float) -> complex:
    """Under the elevation cos(ωt − kx) a particle moves as sin ωt, and the surface rises along x as k sin ωt."""
    along, across = cos(radians(heading)), sin(radians(heading))
    motions = {"surge": -1j * along, "sway": -1j * across, "heave": 1, "roll": -1j * across, "pitch": 1j * along}
    return motions.get(dof, 0)


def _longest(curve: Curve) -> Curve:
    """Without a row for an infinite period, which is typed in and not computed."""
    omega, values = curve
    return omega[omega >= SLOWEST], values[omega >= SLOWEST]


def _limits(table: RaoTable, depth: float | None) -> Iterator[_Limit]:
    for dof, curves in table.curves.items():
        for heading in sorted(curves, key=lambda angle: -round(abs(water_motion(dof, angle)), 6)):
            (omega, values), water = _longest(curves[heading]), water_motion(dof, heading)
            if abs(water) > 0.45 and omega.size:
                low, high = _plausible(table, dof, float(omega[0]), depth)
                ratio, period = complex(values[0] / water), 2 * pi / float(omega[0])
                yield _Limit(
                    dof=dof, heading=heading, period=period, ratio=ratio, is_size_off=not low <= abs(ratio) <= high
                )


def _plausible(table: RaoTable, dof: str, omega: float, depth: float | None) -> tuple[float, float]:
    """The table may be for any depth from the site's to deep water, where orbits are narrower and slopes less."""
    at = np.array([omega])
    shoaling = (wavenumber_in(at, depth or SHALLOWEST) / wavenumber_in(at, None)).item()
    if dof not in ROTATIONS:
        return SMALLEST, LARGEST * (1 if dof == "heave" else shoaling)
    low, high = (1 / UNSCALED, UNSCALED) if _is_assumed(table, "length_scale") else (SMALLEST, LARGEST)
    if "rotations" not in table.conventions or table.conventions["rotations"].value == "slope":
        return low, high
    return (low / shoaling, high) if depth else (low, high * shoaling)


def _is_assumed(table: RaoTable, key: str) -> bool:
    return key in table.conventions and table.conventions[key].source == ASSUMED


def _fault(limit: _Limit) -> str:
    size = f"{abs(limit.ratio):.3g} times the {'wave slope' if limit.dof in ROTATIONS else 'wave'}"
    parts = [size] * limit.is_size_off + [f"{limit.phase_error:.0f}° out of phase"] * limit.is_phase_off
    return f"{limit.dof} at heading {limit.heading % 360:g}° is {' and '.join(parts)}"


def _causes(table: RaoTable, faults: list[_Limit]) -> Iterator[str]:
    sizes, phases = {f.dof for f in faults if f.is_size_off}, {f.dof for f in faults if f.is_phase_off}
    if sizes and table.format == "HAMS":
        yield "Check that length_scale is HAMS's reference length, and that Output_frequency_type was 3 or 4."
    elif sizes and table.format == "WAMIT" and _are_translations_tiny(table):
        yield "If HAMS wrote the file, name it Buoy.4 again, as its scale differs from WAMIT's."
    elif sizes - set(ROTATIONS):
        yield "Check that amplitudes are per metre of wave amplitude, and the unit of the frequencies."
    elif sizes:
        yield f"Check {'length_scale' if 'length_scale' in table.conventions else 'the unit of the rotations'}."
    if "heave" in phases:
        yield "Check what the phases are counted from, and that z points up."
    elif phases and phases <= {"sway", "roll"}:
        yield "Check whether the headings run clockwise, and that y points to port."
    elif phases:
        yield "Check whether phases lead or lag, whether waves go towards a heading or come from it, and the axes."
    if faults[0].period < LONG_PERIOD:
        yield "The table may also stop short of long waves."
    yield "Tendons, or a resonance near or beyond that period, can make it true."


def _are_translations_tiny(table: RaoTable) -> bool:
    """At every frequency, as in HAMS's scale. One end alone is tiny in any table whose frequencies are misread."""
    curves = [curve for dof, each in table.curves.items() if dof not in ROTATIONS for curve in each.values()]
    return bool(curves) and all(np.abs(values).max() <= TINY for _, values in curves)


def _is_rotation_unit_unconfirmed(table: RaoTable) -> bool:
    """Degrees per metre pass for a slope in shorter waves, but unlike it they rise with the frequency."""
    if not _is_assumed(table, "rotations"):
        return False
    for dof in ("roll", "pitch"):
        for heading, curve in table.curves.get(dof, {}).items():
            omega, values = _longest(curve)
            if abs(water_motion(dof, heading)) > 0.45 and len(omega) > 1:
                rises = abs(values[1]) > abs(values[0]) * (omega[1] / omega[0]) ** 0.7
                if rises or 2 * pi / omega[0] < LONG_PERIOD:
                    return True
    return False
