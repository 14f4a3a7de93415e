"""Does the joint model give the response that its own record gives? A bank of oscillators puts it to the test."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from environment.climate import Climate
from environment.common.arrays import Array
from environment.diagnostics import Diagnostic
from environment.fit.cells import Cells
from environment.sea_states import SeaStates
from environment.spectra.shapes import PiersonMoskowitz
from reliability.long_term.integration import Lattice, LongTerm
from response.analytic.oscillator import Oscillator

NATURAL_PERIODS = (3.0, 4.0, 6.0, 8.0, 10.0, 14.0, 20.0)
DAMPING_RATIO = 0.1
WORST_ERROR, RMS_ERROR = 0.1, 0.05


@dataclass(frozen=True, kw_only=True)
class Fidelity:
    """Each oscillator's response at the return period, summed over the record and over the model."""

    return_period: float
    record: Array
    model: Array

    @property
    def errors(self) -> Array:
        return self.model / self.record - 1

    @property
    def rms(self) -> float:
        return float(np.sqrt(np.mean(self.errors**2)))

    def check_errors(self) -> Iterator[Diagnostic]:
        worst = int(np.abs(self.errors).argmax())
        if abs(self.errors[worst]) > WORST_ERROR or self.rms > RMS_ERROR:
            yield Diagnostic(
                "joint-model-misses-record",
                f"the joint model parts from its record: the {self.return_period:.2g}-year response of an oscillator "
                f"of {NATURAL_PERIODS[worst]:g} s is {self.errors[worst]:+.0%} off the record's own, and that of "
                f"seven is {self.rms:.0%} off, rms. Design values may be as far off. Compare other fits, and look at "
                "the plots.",
            )


def measure_fidelity(climate: Climate, cells: Cells, state_hours: float) -> Fidelity:
    """At one year, or less where the sea states are too few to tell that level. The sea is Pierson-Moskowitz."""
    states = float(cells.count.sum())
    per_period = max(min(climate.states_per_year, 2.001 * states), 10.0)
    lattice, nowhere = Lattice.disc(6.5, 0.06), np.zeros_like(cells.hs)
    sums = (
        (Lattice(nowhere, nowhere, cells.count / states), cells.hs, cells.period),
        (lattice, *climate.joint.from_normal(lattice.u1, lattice.u2)),
    )
    values = []
    for oscillator in _oscillators(state_hours):
        for nodes, hs, own_period in sums:
            seas = SeaStates(hs, oscillator.spectrum.peak_period(hs, own_period, cells.kind))
            values.append(LongTerm(nodes, seas, oscillator.short_term(seas), "probability").value(1 / per_period))
    return Fidelity(
        return_period=per_period / climate.states_per_year, record=np.array(values[::2]), model=np.array(values[1::2])
    )


@lru_cache(maxsize=4)
def _oscillators(state_hours: float) -> tuple[Oscillator, ...]:
    """Kept, as their tables take half of a check's time and serve every season, sector and site."""
    spectrum, duration = PiersonMoskowitz(), 3600 * state_hours
    return tuple(
        Oscillator(spectrum=spectrum, duration=duration, natural_period=period, damping_ratio=DAMPING_RATIO)
        for period in NATURAL_PERIODS
    )
