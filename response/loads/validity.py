"""Where Morison's equation and the models of mooring lines hold."""

from collections.abc import Callable, Iterator

from environment.diagnostics import Diagnostic
from response.loads.mooring.catenary import Catenary
from response.waves.linear import linear_wavelength

SLENDER = 0.2  # diameter over wavelength, up to which Morison's equation holds; DNV-RP-C205
STEEL_BREAKS, FIBRE_BREAKS = 0.01, 0.1  # strains, roughly


def check_diffraction(
    member: str, widest_within: Callable[[float], float], *, period: float, depth: float
) -> Iterator[Diagnostic]:
    """Warns of a member that is too wide for Morison's equation in waves of this period.

    `widest_within` gives its largest diameter from still water to so many metres down. The waves load the top quarter
    of a wavelength.
    """
    wavelength = linear_wavelength(period, depth)
    diameter = widest_within(wavelength / 4)
    if diameter > SLENDER * wavelength:
        yield Diagnostic(
            "morison-diffraction",
            f"waves of {period:.3g} s are {wavelength:.3g} m long, under five times the {member}'s diameter of "
            f"{diameter:.3g} m. Morison's equation leaves out their diffraction, and overstates their load.",
        )


def check_strain(line: Catenary, tension: float) -> Iterator[Diagnostic]:
    """Warns of a tension that may break a mooring line."""
    stretched = []
    for number, section in enumerate(line.segments, 1):
        strain = tension / section.axial_stiffness
        if strain > (STEEL_BREAKS if section.is_steel else FIBRE_BREAKS):
            stretched.append(f"section {number} of a line by {strain:.1%}")
    if stretched:
        yield Diagnostic(
            "mooring-line-strain",
            f"this tension would stretch {' and '.join(stretched)}, at which it may break. The model's lines never "
            "do. Check the strength, and that axial_stiffness is EA in N.",
        )
