"""Warnings for a spar, a sea or a response outside the range of the model."""

from collections.abc import Iterator
from math import degrees, log, pi, sqrt

import numpy as np

from environment.errors import InputError
from response.loads.mooring.catenary import Catenary
from response.loads.mooring.system import CatenaryMooring, SpringMooring
from response.structures.spar.floater import Floater
from response.structures.spar.linear import Linearised, in_regular_wave
from response.structures.spar.neglected import drift_offset, mathieu_heave, missing_heave
from response.structures.spar.simulator import SparSimulator
from response.waves.linear import wavenumber
from response.waves.stokes import regular_wave_doubts

LARGEST_PITCH_DEG = 10.0
SLENDER = 0.2  # diameter over wavelength
DRAFT_MISMATCH = 0.005
DRIFT_SHARE = 0.2  # of the surge about its mean
SLIGHT_DRIFT = 0.02  # of the whole surge
MISSING_VARIANCE = 0.04
STEEL_BREAKS, FIBRE_BREAKS = 0.01, 0.1  # strains, roughly


def doubts_at_rest(floater: Floater) -> Iterator[str]:
    spar, hull, mooring = floater.spar, floater.hull, floater.intact
    if spar.mass and spar.draft and abs(hull.draft / spar.draft - 1) > DRAFT_MISMATCH:
        yield (
            f"mass = {spar.mass:.5g} and the pull of the lines do not balance at draft = {spar.draft:g}. The mass was "
            f"kept, and the spar floats at {hull.draft:.2f} m. Remove mass to keep the draft."
        )
    if hull.draft < 2 * hull.diameter(hull.points[0]).max():
        yield (
            f"the draft, {hull.draft:.3g} m, is under two diameters. Strip theory is poor for such a hull: use RAOs "
            f"from a panel method{', or check that mass is in kg' if spar.mass else ''}."
        )
    if isinstance(mooring, CatenaryMooring) and mooring.chord > mooring.line.length:
        yield (
            f"the lines reach their anchors only by stretching {mooring.chord / mooring.line.length - 1:.2%}. Unless "
            "they are meant to be taut, check their length and anchor_radius."
        )
    sway, roll, yaw = floater.pose[1::2]
    if abs(sway) > 0.01 or degrees(max(abs(roll), abs(yaw))) > 0.01:
        yield (
            f"the lines are not symmetric about the waves. At rest the hull sways {sway:.3g} m, rolls "
            f"{degrees(roll):.2g} degrees and yaws {degrees(yaw):.2g}. The tensions allow for that, but the three are "
            "held there in the waves, and surge and pitch_deg do not include them."
        )


def doubts_of_value(floater: Floater, name: str, value: float) -> Iterator[str]:
    if name == "pitch_deg" and value > LARGEST_PITCH_DEG:
        yield (
            f"the pitch passes {LARGEST_PITCH_DEG:g} degrees, and the hull's loads assume small angles. Treat all "
            "responses at this level as approximate."
        )
    if name == "heave":
        yield from _doubts_of_heave(floater, value - abs(floater.pose[2]))
    if name == "line_tension":
        yield from _doubts_of_tension(floater, value)


def doubts_of_sea(simulator: SparSimulator, hs: float, tp: float, name: str | None = None) -> Iterator[str]:
    """Those that bear most on the response of this name, or else those that bear on every response."""
    floater, duration, where = simulator.floater, simulator.sea.duration, f"at Hs {hs:.3g} m, Tp {tp:.3g} s"
    try:
        sea = simulator.linearised(hs, tp)
    except InputError as refusal:
        yield f"{where}, {refusal}"
        return
    peak = sqrt(2 * log(max(duration / tp, 2)))
    if name in (None, "heave"):
        yield from _doubts_of_wetting(floater, sea, peak, where)
    if name == "heave":
        lack = missing_heave(floater, sea, transient=simulator.transient, duration=duration)
        if lack > MISSING_VARIANCE:
            yield (
                f"{where}, heave has so little damping that its resonance is still building up, and a run lacks about "
                f"{lack:.0%} of its variance. Set damping_ratio or linear_damping."
            )
    if name not in (None, "heave", "pitch_deg"):
        yield from _check_drift(floater, sea, peak, where)


def doubts_of_wave(floater: Floater, height: float, period: float) -> Iterator[str]:
    yield from regular_wave_doubts(height, period, floater.depth, is_linear=True)
    yield from doubts_of_diffraction(floater, period)
    try:
        wave = in_regular_wave(floater, height=height, period=period)
    except InputError:  # the run itself says what is wrong with such a wave
        return
    yield from _doubts_of_wetting(floater, wave, sqrt(2), f"in a wave {height:g} m high at {period:g} s")
    if period > 1.1 * floater.period_of(1):  # shorter waves are covered by the warning on heave's value
        yield from _doubts_of_mathieu(floater, sqrt(2) * float(wave.deviation(wave.motions[1])), period)


def doubts_of_diffraction(floater: Floater, period: float) -> Iterator[str]:
    wavelength, z = 2 * pi / float(wavenumber(2 * pi / period, floater.depth)), floater.hull.points[0]
    diameter = floater.hull.diameter(np.append(z[z > -wavelength / 4], 0.0)).max()
    if diameter > SLENDER * wavelength:
        yield (
            f"waves of {period:.3g} s are {wavelength:.3g} m long, under five times the hull's diameter of "
            f"{diameter:g} m. Morison's equation leaves out their diffraction, and overstates their load."
        )


def _check_drift(floater: Floater, sea: Linearised, peak: float, where: str) -> Iterator[str]:
    """Warns where wave drift is large beside the surge in waves. An offset by wind or current makes it no smaller."""
    drift = drift_offset(floater, sea)
    amplitude = peak * sea.deviation(sea.motions[0])
    surge = abs(sea.pose[0]) + amplitude
    if drift > DRIFT_SHARE * amplitude and drift > SLIGHT_DRIFT * surge:
        fix = "Check that steady_force allows for it too." if floater.spar.force else "Allow for it with steady_force."
        yield (
            f"{where}, wave drift could add up to roughly {drift:.2g} m to a surge of about {surge:.3g} m. The model "
            f"leaves it out, so surge and line_tension are too low. {fix}"
        )


def _doubts_of_wetting(floater: Floater, waves: Linearised, peak: float, where: str) -> Iterator[str]:
    """`peak` is the largest motion in standard deviations."""
    hull, reach = floater.hull, peak * float(waves.deviation(1 - waves.motions[1]))
    if (rise := reach - waves.pose[2]) > hull.freeboard:
        yield (
            f"{where}, the deck goes under: the water rises about {rise:.3g} m up the hull, which has a freeboard of "
            f"{hull.freeboard:.3g} m. The model has no load on a deck, and no loss of waterplane."
        )
    if (fall := reach + waves.pose[2]) > hull.draft:
        yield (
            f"{where}, the keel comes out: the water falls about {fall:.3g} m down the hull, which has a draft of "
            f"{hull.draft:.3g} m. The model has no slamming, and no loss of waterplane."
        )


def _doubts_of_heave(floater: Floater, amplitude: float) -> Iterator[str]:
    hull, mean = floater.hull, floater.pose[2]
    diameters = np.array([section.diameter for section in floater.spar.sections])
    steps = np.abs(hull.joints[1:-1][np.diff(diameters) != 0] + mean)
    if amplitude > (nearest := steps.min(initial=np.inf)):
        yield (
            f"the hull's diameter changes {nearest:.3g} m from the waterline, and it heaves further than that. The "
            "model keeps the waterplane that it has at rest."
        )
    if amplitude - mean > (clearance := floater.depth - hull.draft):
        yield f"the keel may strike the seabed, which is {clearance:.3g} m under it at rest. The model has no contact."
    yield from _doubts_of_mathieu(floater, amplitude, floater.period_of(1))


def _doubts_of_mathieu(floater: Floater, amplitude: float, period: float) -> Iterator[str]:
    if amplitude > (limit := mathieu_heave(floater, period)):
        yield (
            f"a lasting heave of over {limit:.2g} m at {period:.3g} s can make pitch, at {floater.period_of(2):.3g} s, "
            "grow by Mathieu's instability. The model leaves that out, so pitch_deg and surge may be far too low."
        )


def _doubts_of_tension(floater: Floater, tension: float) -> Iterator[str]:
    mooring = floater.mooring
    if isinstance(mooring, SpringMooring) and 0 < 2 * mooring.pretension < tension:
        yield (
            "the tension is over twice the pretension, so a line opposite would go slack. A spring pushes instead: "
            "raise the pretension, or use catenaries."
        )
    if isinstance(mooring, CatenaryMooring):
        lifting = mooring.line.lifting_tension(floater.depth + mooring.fairlead_z + floater.pose[2])
        if tension > lifting:
            yield (
                f"above about {lifting:.3g} N the whole line is off the seabed, and pulls its anchor upwards. The "
                "model allows for that, but a drag anchor does not hold it."
            )
        if mooring.chord > mooring.line.length and tension > 2 * floater.intact.tensions(np.zeros(6)).max():
            yield (
                "the tension is over twice the pretension, so a taut line may also go slack. The model has no snap "
                "load as it comes taut again."
            )
        yield from _doubts_of_strain(mooring.line, tension)


def _doubts_of_strain(line: Catenary, tension: float) -> Iterator[str]:
    stretched = []
    for number, section in enumerate(line.segments, 1):
        strain = tension / section.axial_stiffness
        if strain > (STEEL_BREAKS if section.is_steel else FIBRE_BREAKS):
            stretched.append(f"section {number} of a line by {strain:.1%}")
    if stretched:
        yield (
            f"this tension would stretch {' and '.join(stretched)}, at which it may break. The model's lines never "
            "do. Check the strength, and that axial_stiffness is EA in N."
        )
