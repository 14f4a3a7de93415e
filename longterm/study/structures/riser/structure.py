"""A riser's two simulators as one `Structure`."""

from dataclasses import replace
from functools import cache, partial

from longterm.study.structure import Structure
from longterm.study.structures.shared.built_in import structure_of, with_vessel
from response.hydro.validity import VesselValidity
from response.structures.riser.beam import Beam
from response.structures.riser.codes.riser_checks import RiserChecks
from response.structures.riser.simulator import RiserSimulator
from response.structures.riser.two_plane.excitation import motion_names
from response.structures.riser.two_plane.simulator import TwoPlaneSimulator
from response.structures.riser.validity import RiserValidity

UNITS = {"moment": "N m", "tension": "N", "stroke": "m", "deg": "deg", "utilisation": ""}  # by a name's last word


def riser_structure(
    full: TwoPlaneSimulator, checks: RiserChecks | None, *, is_full: bool, is_stokes: bool, is_plane_chosen: bool
) -> Structure:
    """A study that is not `is_full` runs on the planar kernel, and on the other only for series and Stokes waves."""
    riser, sea = full.beam.riser, full.sea
    simulator = full if is_full else RiserSimulator(full.beam, sea, jobs=full.jobs)

    @cache
    def loaded_to_crest() -> TwoPlaneSimulator:
        if riser.wheeler:
            return full
        return TwoPlaneSimulator(Beam(replace(riser, wheeler=True)), sea, options=full.options)

    def stokes(height: float, period: float) -> tuple[dict[str, float], float]:
        return loaded_to_crest().regular(height, period, is_stokes=True)

    units = {name: UNITS[name.rpartition("_")[2]] for name in simulator.static()}
    validity = RiserValidity(full, checks, is_plane_chosen)
    structure = replace(
        structure_of(simulator, units, validity, is_stokes=is_stokes),
        conventions=checks.conventions(riser) if checks else {},
        checks=checks.static(riser) if checks else {},
        regular=stokes if is_stokes else simulator.regular,
        stokes=stokes,
        series=full,
        regular_series=partial(full.regular_histories, is_stokes=is_stokes),
    )
    if riser.vessel is None:
        return structure
    names = motion_names(full.options.planes, is_heaving=riser.heave is not None)
    return with_vessel(structure, VesselValidity(riser.vessel, sea, names))
