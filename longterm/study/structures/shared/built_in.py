"""A built-in time-domain simulator as a `Structure`."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from longterm.study.structure import Structure
from response.hydro.validity import VesselValidity
from response.time_domain.series_simulator import SeriesSimulator
from response.time_domain.simulator import LaneSimulator
from response.validity import Combined, Validity
from response.waves.validity import WaveValidity

PERIODS_SHOWN = 10


def structure_of(
    simulator: LaneSimulator[Any], units: Mapping[str, str], validity: Validity, *, is_stokes: bool = False
) -> Structure:
    """The simulator with all that it can do. The limits of its waves are added to its own."""
    static = simulator.static()
    series = simulator if isinstance(simulator, SeriesSimulator) else None
    return Structure(
        model=simulator,
        units={name: units[name] for name in static},
        minima=simulator.minima & set(static),
        validity=Combined(WaveValidity(simulator.sea, is_stokes), validity),
        periods=simulator.periods()[:PERIODS_SHOWN].tolist(),
        static=static,
        prepare=simulator.prepare,
        regular=simulator.regular,
        series=series,
        regular_series=series.regular_histories if series else None,
    )


def with_vessel(structure: Structure, vessel: VesselValidity) -> Structure:
    """The structure with the limits and the conventions of its vessel's RAO."""
    return replace(
        structure,
        validity=Combined(structure.validity, vessel),
        conventions=structure.conventions | vessel.conventions(),
    )
