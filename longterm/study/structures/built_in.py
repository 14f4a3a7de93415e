"""A built-in simulator as a `Structure`."""

from collections.abc import Callable, Iterable
from functools import partial
from typing import Any

from longterm.study.structure import Structure
from longterm.study.structures.synthesis_keys import doubts_of_synthesis
from response.time_domain.series_simulator import SeriesSimulator
from response.waves.stokes import regular_wave_doubts

PERIODS_SHOWN = 10


def structure_of(
    simulator: SeriesSimulator[Any],
    *,
    warnings: Iterable[str] = (),
    more_wave_doubts: Callable[[float, float], Iterable[str]] = lambda height, period: (),
    **more: Any,
) -> Structure:
    """`more` are further fields of the `Structure`, such as its doubts."""
    static, sea = simulator.static(), simulator.sea
    linear_doubts = partial(regular_wave_doubts, depth=sea.depth, is_linear=True)
    fields: dict[str, Any] = {
        "model": simulator,
        "units": {name: simulator.units[name] for name in static},
        "minima": simulator.minima & set(static),
        "warnings": (*warnings, *doubts_of_synthesis(sea.waves)),
        "periods": simulator.periods()[:PERIODS_SHOWN].tolist(),
        "static": static,
        "prepare": simulator.prepare,
        "regular": simulator.regular,
        "series": simulator,
        "regular_series": simulator.regular_histories,
        "wave_doubts": lambda *wave: (*linear_doubts(*wave), *more_wave_doubts(*wave)),
    }
    return Structure(**fields | more)
