"""A flexible riser's simulator as a `Structure`."""

from dataclasses import replace

from longterm.study.structure import Structure
from longterm.study.structures.shared.built_in import structure_of, with_vessel
from response.hydro.validity import VesselValidity
from response.structures.flexible_riser import summary
from response.structures.flexible_riser.armour import Armour, Armoured
from response.structures.flexible_riser.line import Bending
from response.structures.flexible_riser.simulator import FlexibleSimulator
from response.structures.flexible_riser.stepper import MOTIONS
from response.structures.flexible_riser.validity import ArmourValidity, FlexibleValidity
from response.validity import Combined


def flexible_structure(simulator: FlexibleSimulator, least_radius: float | None) -> Structure:
    rest = simulator.rest
    structure = replace(
        structure_of(simulator, simulator.units, FlexibleValidity(simulator, least_radius)),
        conventions=summary.conventions(rest, least_radius),
        line=summary.static_state(rest),
    )
    vessel = rest.chain.line.vessel
    return with_vessel(structure, VesselValidity(vessel, simulator.sea, MOTIONS)) if vessel else structure


def with_armour(structure: Structure, simulator: FlexibleSimulator, armour: Armour, bending: Bending) -> Structure:
    """The structure with the wires' stresses among its series. `bending` is the top section's, as its keys give it."""
    shape = simulator.rest.shape
    source = Armoured(simulator, armour, shape.curvature)
    return replace(
        structure,
        series=source,
        regular_series=lambda height, period: source.added_to(simulator.regular_histories(height, period)),
        conventions=structure.conventions | {"Armour": summary.armour_in_words(armour, simulator.rest)},
        validity=Combined(structure.validity, ArmourValidity(armour, shape, bending)),
    )
