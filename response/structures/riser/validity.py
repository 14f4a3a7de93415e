"""Where the model of a top-tensioned riser holds."""

from collections.abc import Iterator
from dataclasses import dataclass
from math import degrees

import numpy as np

from environment.diagnostics import Diagnostic
from response.structures.riser.codes.riser_checks import RiserChecks
from response.structures.riser.two_plane.simulator import TwoPlaneSimulator
from response.structures.riser.two_plane.stepper import rest_state
from response.validity import Validity

LARGEST_ANGLE_DEG = 15.0  # where the small-angle curvature is 10% out
JOINT_ANGLES = ("lower_angle_deg", "upper_angle_deg")


@dataclass(frozen=True)
class RiserValidity(Validity):
    simulator: TwoPlaneSimulator
    checks: RiserChecks | None
    is_plane_chosen: bool  # whether the study itself asks for one plane

    def check_model(self) -> Iterator[Diagnostic]:
        riser, options = self.simulator.beam.riser, self.simulator.options
        if self.checks:
            yield from self.checks.check_riser(riser)
        yield from self._check_slope()
        is_planar_by_default = options.planes == 1 and not self.is_plane_chosen
        if riser.vessel and is_planar_by_default and riser.vessel.moves_across(self.simulator.sea.depth):
            yield Diagnostic(
                "vessel-out-of-plane",
                "at this heading the vessel also moves across the waves, which the planar riser leaves out. Set "
                "planes = 2 to include it, or planes = 1 to do without.",
            )

    def check_value(self, name: str, value: float) -> Iterator[Diagnostic]:
        riser = self.simulator.beam.riser
        curve = riser.curves[JOINT_ANGLES.index(name)] if name in JOINT_ANGLES else None
        if name.endswith("_deg") and value > LARGEST_ANGLE_DEG:
            yield Diagnostic(
                "large-angle",
                f"the angle passes {LARGEST_ANGLE_DEG:g} degrees, and the riser model assumes small angles. Treat all "
                "responses at this level as approximate.",
            )
        if curve and value > degrees(curve.angles[-1]):
            yield Diagnostic(
                "flex-joint-curve-exceeded",
                f"{value:.3g} degrees is past the flex joint's curve, which ends at {degrees(curve.angles[-1]):g}. Its "
                "last slope was carried on: add points to angle_deg and moment.",
            )
        if name == "stroke" and riser.heave and value > riser.heave.stroke_limit:
            yield Diagnostic(
                "stroke-exceeded",
                f"the tensioners are out of stroke: {value:.3g} m against a stroke_limit of "
                f"{riser.heave.stroke_limit:g} m. The model has no end stop, so all responses at this level are too "
                "mild.",
            )
        if name == "least_tension" and value < 0:
            yield Diagnostic(
                "effective-compression",
                f"heave puts the riser in compression, at {value:.3g} N of effective tension, and it may buckle. Raise "
                "the top tension, or soften the tensioners.",
            )

    def _check_slope(self) -> Iterator[Diagnostic]:
        """Warns of a steep riser, which stiff joints can hide from the warning on their angles."""
        beam = self.simulator.beam
        rest = rest_state(beam, self.simulator.sea, self.simulator.options.planes)
        slopes = beam.shapes(beam.nodes, 1) @ rest.coordinates
        steepest = degrees(np.linalg.norm(slopes, axis=1).max())
        if steepest > LARGEST_ANGLE_DEG:
            yield Diagnostic(
                "large-angle",
                f"at rest the riser leans by up to {steepest:.0f} degrees, and its model assumes small angles. Treat "
                "all responses as approximate, or reduce the offset.",
            )
