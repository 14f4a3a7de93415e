"""A riser's simulators as a `Structure`, with what there is to say of them."""

from collections.abc import Iterator
from dataclasses import replace
from functools import cache, partial
from math import degrees

import numpy as np
from joblib import cpu_count

from longterm.study.structure import Structure
from longterm.study.structures.built_in import PERIODS_SHOWN
from longterm.study.structures.synthesis_keys import doubts_of_synthesis
from longterm.study.structures.vessel_checks import with_vessel
from response.structures.riser.beam import Beam
from response.structures.riser.codes.riser_checks import RiserChecks
from response.structures.riser.simulator import RiserSimulator
from response.structures.riser.structure import Riser
from response.structures.riser.two_plane.excitation import motion_names
from response.structures.riser.two_plane.responses import Options
from response.structures.riser.two_plane.simulator import FullSimulator
from response.structures.riser.two_plane.stepper import rest_state
from response.waves.sea import Sea
from response.waves.second_order import second_order_doubts
from response.waves.stokes import regular_wave_doubts

LARGEST_ANGLE_DEG = 15.0  # where the small-angle curvature is 10% out
UNITS = {"moment": "N m", "tension": "N", "stroke": "m", "deg": "deg", "utilisation": ""}  # by a name's last word


def riser_structure(
    riser: Riser,
    sea: Sea,
    options: Options,
    checks: RiserChecks | None,
    *,
    is_full: bool,
    is_stokes: bool,
    is_plane_chosen: bool,
    jobs: int | None,
) -> Structure:
    """A study that is not `is_full` runs on the planar kernel, and on the other only for series and Stokes waves."""
    beam, jobs = Beam(riser), jobs or cpu_count()
    full = FullSimulator(beam, sea, options=options, jobs=jobs)
    simulator = full if is_full else RiserSimulator(beam, sea, jobs=jobs)
    static = simulator.static()

    @cache
    def to_crest() -> FullSimulator:
        return full if riser.wheeler else FullSimulator(Beam(replace(riser, wheeler=True)), sea, options=options)

    def stokes(height: float, period: float) -> tuple[dict[str, float], float]:
        return to_crest().regular(height, period, is_stokes=True)

    structure = Structure(
        model=simulator,
        units={name: UNITS[name.rpartition("_")[2]] for name in static},
        minima=simulator.minima & set(static),
        conventions=checks.conventions(riser) if checks else {},
        warnings=(
            *(checks.warnings(riser) if checks else ()),
            *_doubts_of_slope(full),
            *doubts_of_synthesis(sea.waves),
        ),
        periods=simulator.periods()[:PERIODS_SHOWN].tolist(),
        static=static,
        prepare=simulator.prepare,
        regular=stokes if is_stokes else simulator.regular,
        stokes=stokes,
        series=full,
        regular_series=partial(full.regular_histories, is_stokes=is_stokes),
        checks=checks.static(riser) if checks else {},
        sea_doubts=lambda hs, tp: second_order_doubts(hs, tp, sea.depth) if sea.waves.is_second_order else (),
        wave_doubts=partial(regular_wave_doubts, depth=sea.depth, is_linear=not is_stokes),
        value_doubts=partial(_value_doubts, riser),
    )
    if riser.vessel is None:
        return structure
    names = motion_names(options.planes, is_heaving=riser.heave is not None)
    structure = with_vessel(structure, riser.vessel, sea, names)
    if options.planes == 1 and not is_plane_chosen and riser.vessel.moves_across(sea.depth):
        return replace(structure, warnings=(*structure.warnings, _LEFT_OUT))
    return structure


_LEFT_OUT = (
    "at this heading the vessel also moves across the waves, which the planar riser leaves out. Set planes = 2 to "
    "include it, or planes = 1 to do without."
)


def _doubts_of_slope(full: FullSimulator) -> Iterator[str]:
    """Stiff joints can hide a steep riser from the warning on their angles."""
    rest = rest_state(full.beam, full.sea, full.options.planes)
    slope = degrees(np.linalg.norm(full.beam.shapes(full.beam.nodes, 1) @ rest.coordinates, axis=1).max())
    if slope > LARGEST_ANGLE_DEG:
        yield (
            f"at rest the riser leans by up to {slope:.0f} degrees, and its model assumes small angles. Treat all "
            "responses as approximate, or reduce the offset."
        )


def _value_doubts(riser: Riser, name: str, value: float) -> Iterator[str]:
    curve = dict(zip(("lower_angle_deg", "upper_angle_deg"), riser.curves, strict=True)).get(name)
    if name.endswith("_deg") and value > LARGEST_ANGLE_DEG:
        yield (
            f"the angle passes {LARGEST_ANGLE_DEG:g} degrees, and the riser model assumes small angles. Treat all "
            "responses at this level as approximate."
        )
    if curve and value > degrees(curve.angles[-1]):
        yield (
            f"{value:.3g} degrees is past the flex joint's curve, which ends at {degrees(curve.angles[-1]):g}. Its "
            "last slope was carried on: add points to angle_deg and moment."
        )
    if name == "stroke" and riser.heave and value > riser.heave.stroke_limit:
        yield (
            f"the tensioners are out of stroke: {value:.3g} m against a stroke_limit of "
            f"{riser.heave.stroke_limit:g} m. The model has no end stop, so all responses at this level are too mild."
        )
    if name == "least_tension" and value < 0:
        yield (
            f"heave puts the riser in compression, at {value:.3g} N of effective tension, and it may buckle. Raise the "
            "top tension, or soften the tensioners."
        )
