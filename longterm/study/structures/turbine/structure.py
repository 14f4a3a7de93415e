"""A floating turbine as a `Structure`, with what there is to say of it."""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from functools import cache, partial
from math import degrees, isnan, pi

from joblib import cpu_count

from environment.errors import InputError
from longterm.study.structure import Structure
from longterm.study.structures.built_in import structure_of
from response.structures.turbine.simulator import TurbineSimulator
from response.structures.turbine.statics import Afloat
from response.structures.turbine.structure import Turbine
from response.waves.linear import wavenumber
from response.waves.sea import Sea

SLENDER = 0.2  # the diameter over the wavelength, up to which Morison's equation holds; DNV-RP-C205
WORKING_LEAN_DEG = 20.0  # far above the 5 to 8 of Binner's thesis
LARGE_TILT_DEG = 30.0  # half the level flow then runs along the tower


def turbine_structure(turbine: Turbine, sea: Sea, *, jobs: int | None) -> Structure:
    simulator = TurbineSimulator(turbine, sea, jobs=jobs or cpu_count())
    return structure_of(
        simulator,
        warnings=_doubts_at_rest(simulator.afloat),
        sea_doubts=cache(lambda hs, tp: tuple(_sea_doubts(simulator, hs, tp))),
        more_wave_doubts=partial(_wave_doubts, simulator),
        value_doubts=_value_doubts,
    )


def _doubts_at_rest(afloat: Afloat) -> Iterator[str]:
    if (lean := abs(degrees(afloat.pose[2]))) > WORKING_LEAN_DEG:
        yield (
            f"at rest the tower leans by {lean:.0f} degrees, where a rotor would not keep the level thrust that the "
            "model gives it. Check thrust.force and environment.current."
        )


def _value_doubts(name: str, value: float) -> Iterator[str]:
    if name == "least_tension" and value <= 0:
        yield (
            "the leg goes slack, and snaps taut again. The snap loads in cardan_force, top_acceleration and moment "
            "scatter widely, and the model has no drag along the tower to damp its bouncing, so do not design on "
            "them. To keep the leg taut, take mass off or add buoyancy low down."
        )


def _sea_doubts(simulator: TurbineSimulator, hs: float, tp: float) -> Iterator[str]:
    yield from _doubts_of_diffraction(simulator.afloat, tp)
    with suppress(InputError):  # the runs themselves say what is wrong with such a sea
        yield from _doubts_of_motion(simulator, simulator.excursions(hs, tp), tp, f"at Hs {hs:.3g} m, Tp {tp:.3g} s")


def _wave_doubts(simulator: TurbineSimulator, height: float, period: float) -> Iterator[str]:
    yield from _doubts_of_diffraction(simulator.afloat, period)
    with suppress(InputError):
        found = simulator.regular_excursions(height, period)
        yield from _doubts_of_motion(simulator, found, period, f"in a wave {height:g} m high at {period:g} s")


def _doubts_of_diffraction(afloat: Afloat, period: float) -> Iterator[str]:
    slices, wavelength = afloat.slices, 2 * pi / float(wavenumber(2 * pi / period, afloat.sea.depth))
    is_loaded = (slices.bottom < afloat.draft) & (slices.bottom + slices.length > afloat.draft - wavelength / 4)
    if (diameter := slices.diameter[is_loaded].max()) > SLENDER * wavelength:
        yield (
            f"waves of {period:.3g} s are {wavelength:.3g} m long, under five times the tower's diameter of "
            f"{diameter:.2g} m. Morison's equation leaves out their diffraction, and overstates their load."
        )


def _doubts_of_motion(
    simulator: TurbineSimulator, far: Mapping[str, float], period: float, where: str
) -> Iterator[str]:
    afloat, reach = simulator.afloat, simulator.reach(period)
    if isnan(tilt := degrees(far["pitch"])):
        yield f"{where}, the tower capsizes in some runs. To stiffen it, move mass down or add buoyancy."
    if tilt > LARGE_TILT_DEG:
        yield (
            f"{where}, the tower tilts by {tilt:.0f} degrees. The model has no drag along the tower, and keeps the "
            "thrust level and steady, so treat all responses as rough."
        )
    if far["drift"] > reach:
        yield (
            f"{where}, the waterline moves {far['drift']:.3g} m from its place at rest, and the model holds the waves "
            f"only within {reach:.3g} m of it. Treat all responses as rough, or add tension to the leg."
        )
    if afloat.draft + far["rise"] > afloat.turbine.length:
        yield f"{where}, the top of the tower goes under water. The model has no load on a nacelle or a rotor."
    if far["fall"] > afloat.draft:
        yield f"{where}, the keel leaves the water. The model has no slamming, so the responses are too mild."
