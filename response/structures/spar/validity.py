"""Where the model of a spar holds."""

from collections.abc import Iterator
from math import degrees, log, sqrt

import numpy as np

from environment.diagnostics import Diagnostic
from environment.errors import InputError
from environment.sea_states import SeaState
from response.loads.mooring.system import CatenaryMooring, SpringMooring
from response.loads.validity import check_diffraction, check_strain
from response.structures.spar.floater import Floater
from response.structures.spar.linear import Linearised, in_regular_wave
from response.structures.spar.neglected import drift_offset, mathieu_heave, missing_heave
from response.structures.spar.simulator import SparSimulator
from response.validity import Validity
from response.waves.validity import in_sea, in_wave

LARGEST_PITCH_DEG = 10.0
DRAFT_MISMATCH = 0.005
DRIFT_SHARE = 0.2  # of the surge about its mean
SLIGHT_DRIFT = 0.02  # of the whole surge
MISSING_VARIANCE = 0.04


class SparValidity(Validity):
    def __init__(self, simulator: SparSimulator) -> None:
        self.simulator = simulator
        self.floater = simulator.floater

    def check_model(self) -> Iterator[Diagnostic]:
        yield from _check_draft(self.floater)
        yield from _check_layout(self.floater)

    def check_sea(self, state: SeaState) -> Iterator[Diagnostic]:
        return check_diffraction("hull", self._widest_within, period=state.tp, depth=self.floater.depth)

    def check_wave(self, height: float, period: float) -> Iterator[Diagnostic]:
        floater = self.floater
        yield from check_diffraction("hull", self._widest_within, period=period, depth=floater.depth)
        try:
            wave = in_regular_wave(floater, height=height, period=period)
        except InputError:  # the run itself says what is wrong with such a wave
            return
        yield from _check_wetting(floater, wave, sqrt(2), in_wave(height, period))
        if period > 1.1 * floater.period_of(1):  # shorter waves are covered by the warning on heave's value
            heave = sqrt(2) * float(wave.deviation(wave.motions[1]))
            yield from _check_mathieu(floater, heave, period)

    def check_motions(self, state: SeaState) -> Iterator[Diagnostic]:
        return self._check_linearised(state, None)

    def check_response(self, name: str, state: SeaState) -> Iterator[Diagnostic]:
        return self._check_linearised(state, name)

    def check_value(self, name: str, value: float) -> Iterator[Diagnostic]:
        if name == "pitch_deg" and value > LARGEST_PITCH_DEG:
            yield Diagnostic(
                "large-angle",
                f"the pitch passes {LARGEST_PITCH_DEG:g} degrees, and the hull's loads assume small angles. Treat all "
                "responses at this level as approximate.",
            )
        if name == "heave":
            yield from _check_heave(self.floater, value - abs(self.floater.pose[2]))
        if name == "line_tension":
            yield from _check_tension(self.floater, value)

    def _widest_within(self, distance: float) -> float:
        hull = self.floater.hull
        z = hull.points[0]
        loaded = np.append(z[z > -distance], 0.0)
        return float(hull.diameter(loaded).max())

    def _check_linearised(self, state: SeaState, name: str | None) -> Iterator[Diagnostic]:
        """Checks what bears most on the response of this name, or else on every response, in the frequency domain."""
        simulator, floater = self.simulator, self.floater
        duration = simulator.sea.duration
        where = in_sea(state)
        try:
            sea = simulator.linearised(state)
        except InputError as refusal:
            yield Diagnostic("linearisation-failed", f"{where}, {refusal}")
            return
        waves = max(duration / state.tp, 2)
        peak = sqrt(2 * log(waves))
        if name in (None, "heave"):
            yield from _check_wetting(floater, sea, peak, where)
        if name == "heave":
            missing = missing_heave(floater, sea, transient=simulator.transient, duration=duration)
            if missing > MISSING_VARIANCE:
                yield Diagnostic(
                    "resonance-undeveloped",
                    f"{where}, heave has so little damping that its resonance is still building up, and a run lacks "
                    f"about {missing:.0%} of its variance. Set damping_ratio or linear_damping.",
                )
        if name not in (None, "heave", "pitch_deg"):
            yield from _check_drift(floater, sea, peak, where)


def _check_draft(floater: Floater) -> Iterator[Diagnostic]:
    spar, hull = floater.spar, floater.hull
    if spar.mass and spar.draft and abs(hull.draft / spar.draft - 1) > DRAFT_MISMATCH:
        yield Diagnostic(
            "draft-mismatch",
            f"mass = {spar.mass:.5g} and the pull of the lines do not balance at draft = {spar.draft:g}. The mass was "
            f"kept, and the spar floats at {hull.draft:.2f} m. Remove mass to keep the draft.",
        )
    widest = hull.diameter(hull.points[0]).max()
    if hull.draft < 2 * widest:
        yield Diagnostic(
            "shallow-draft",
            f"the draft, {hull.draft:.3g} m, is under two diameters. Strip theory is poor for such a hull: use RAOs "
            f"from a panel method{', or check that mass is in kg' if spar.mass else ''}.",
        )


def _check_layout(floater: Floater) -> Iterator[Diagnostic]:
    mooring = floater.intact
    if isinstance(mooring, CatenaryMooring) and mooring.chord > mooring.line.length:
        strain = mooring.chord / mooring.line.length - 1
        yield Diagnostic(
            "taut-line",
            f"the lines reach their anchors only by stretching {strain:.2%}. Unless they are meant to be taut, check "
            "their length and anchor_radius.",
        )
    sway, roll, yaw = floater.pose[1::2]
    turn = max(abs(roll), abs(yaw))
    if abs(sway) > 0.01 or degrees(turn) > 0.01:
        yield Diagnostic(
            "asymmetric-mooring",
            f"the lines are not symmetric about the waves. At rest the hull sways {sway:.3g} m, rolls "
            f"{degrees(roll):.2g} degrees and yaws {degrees(yaw):.2g}. The tensions allow for that, but the three are "
            "held there in the waves, and surge and pitch_deg do not include them.",
        )


def _check_drift(floater: Floater, sea: Linearised, peak: float, where: str) -> Iterator[Diagnostic]:
    """Warns where wave drift is large against the surge in waves. An offset by wind or current makes it no smaller."""
    drift = drift_offset(floater, sea)
    amplitude = peak * sea.deviation(sea.motions[0])
    surge = abs(sea.pose[0]) + amplitude
    if drift > DRIFT_SHARE * amplitude and drift > SLIGHT_DRIFT * surge:
        fix = "Check that steady_force allows for it too." if floater.spar.force else "Allow for it with steady_force."
        yield Diagnostic(
            "wave-drift",
            f"{where}, wave drift could add up to roughly {drift:.2g} m to a surge of about {surge:.3g} m. The model "
            f"leaves it out, so surge and line_tension are too low. {fix}",
        )


def _check_wetting(floater: Floater, waves: Linearised, peak: float, where: str) -> Iterator[Diagnostic]:
    """Warns of water on deck and of a dry keel. `peak` is the largest motion in standard deviations."""
    hull = floater.hull
    relative_motion = peak * float(waves.deviation(1 - waves.motions[1]))
    rise = relative_motion - waves.pose[2]
    fall = relative_motion + waves.pose[2]
    if rise > hull.freeboard:
        yield Diagnostic(
            "overtopping",
            f"{where}, the deck goes under: the water rises about {rise:.3g} m up the hull, which has a freeboard of "
            f"{hull.freeboard:.3g} m. The model has no load on a deck, and no loss of waterplane.",
        )
    if fall > hull.draft:
        yield Diagnostic(
            "keel-emergence",
            f"{where}, the keel comes out: the water falls about {fall:.3g} m down the hull, which has a draft of "
            f"{hull.draft:.3g} m. The model has no slamming, and no loss of waterplane.",
        )


def _check_heave(floater: Floater, amplitude: float) -> Iterator[Diagnostic]:
    hull, mean = floater.hull, floater.pose[2]
    diameters = [section.diameter for section in floater.spar.sections]
    steps = hull.joints[1:-1][np.diff(diameters) != 0]
    nearest = np.abs(steps + mean).min(initial=np.inf)
    if amplitude > nearest:
        yield Diagnostic(
            "waterplane-change",
            f"the hull's diameter changes {nearest:.3g} m from the waterline, and it heaves further than that. The "
            "model keeps the waterplane that it has at rest.",
        )
    clearance = floater.depth - hull.draft
    if amplitude - mean > clearance:
        yield Diagnostic(
            "keel-grounding",
            f"the keel may strike the seabed, which is {clearance:.3g} m under it at rest. The model has no contact.",
        )
    yield from _check_mathieu(floater, amplitude, floater.period_of(1))


def _check_mathieu(floater: Floater, amplitude: float, period: float) -> Iterator[Diagnostic]:
    limit = mathieu_heave(floater, period)
    if amplitude > limit:
        yield Diagnostic(
            "mathieu-instability",
            f"a lasting heave of over {limit:.2g} m at {period:.3g} s can make pitch, at {floater.period_of(2):.3g} s, "
            "grow by Mathieu's instability. The model leaves that out, so pitch_deg and surge may be far too low.",
        )


def _check_tension(floater: Floater, tension: float) -> Iterator[Diagnostic]:
    mooring = floater.mooring
    if isinstance(mooring, SpringMooring) and 0 < 2 * mooring.pretension < tension:
        yield Diagnostic(
            "slack-line",
            "the tension is over twice the pretension, so a line opposite would go slack. A spring pushes instead: "
            "raise the pretension, or use catenaries.",
        )
    if not isinstance(mooring, CatenaryMooring):
        return
    lifting = mooring.line.lifting_tension(floater.depth + mooring.fairlead_z + floater.pose[2])
    if tension > lifting:
        yield Diagnostic(
            "anchor-uplift",
            f"above about {lifting:.3g} N the whole line is off the seabed, and pulls its anchor upwards. The model "
            "allows for that, but a drag anchor does not hold it.",
        )
    is_taut = mooring.chord > mooring.line.length
    if is_taut and tension > 2 * floater.intact.tensions(np.zeros(6)).max():
        yield Diagnostic(
            "slack-line",
            "the tension is over twice the pretension, so a taut line may also go slack. The model has no snap load "
            "as it comes taut again.",
        )
    yield from check_strain(mooring.line, tension)
