"""The [response] tables of the two closed-form responses."""

from collections.abc import Iterator
from functools import partial
from typing import Annotated

from pydantic import Field

from longterm.study.reading.plausible import Plausible
from longterm.study.structure import Context, Note, ResponseKeys, Source, Structure
from longterm.study.structures.shared.notes import RICE
from response.analytic.crest import Crest
from response.analytic.linear_series import Linear, LinearSeries
from response.analytic.oscillator import Oscillator
from response.analytic.regular import oscillator_extremes
from response.analytic.validity import CrestValidity


class CrestKeys(ResponseKeys):
    short_crested: bool = True

    def assumptions(self) -> Iterator[Note]:
        crests = "short" if self.short_crested else "long"
        yield (
            f"Crests follow Forristall's second-order distribution for {crests}-crested seas, and are independent, "
            "with one for each zero upcrossing."
        )
        yield "The crest is at one point, above still water. Tide, surge and the structure's own effect are left out."
        yield Source("Forristall (2000)", "the distribution of crests")

    def build(self, context: Context) -> Structure:
        crest = Crest(sea=context.sea(), short_crested=self.short_crested)
        return Structure(model={"crest": crest}, units={"crest": "m"}, validity=CrestValidity(crest))


class OscillatorKeys(ResponseKeys):
    natural_period: Annotated[float, Plausible(0.1, 600, "s")] = Field(ge=0.05, le=1000)
    damping_ratio: Annotated[float, Plausible(0.001, 0.99, "share")] = Field(ge=1e-4, le=1)

    def assumptions(self) -> Iterator[Note]:
        yield "The response is linear, with one degree of freedom and a static gain of 1 on the wave elevation."
        yield "It is Gaussian, with independent upcrossings, which overstates the maximum a little at light damping."
        yield RICE

    def build(self, context: Context) -> Structure:
        oscillator = Oscillator(
            spectrum=context.environment.build_spectrum(),
            duration=context.duration,
            natural_period=self.natural_period,
            damping_ratio=self.damping_ratio,
        )
        series = LinearSeries(
            responses={"displacement": Linear(gain=oscillator.gain, unit="m")},
            spectrum=oscillator.spectrum,
            duration=context.duration,
            jobs=context.jobs,
            memory=8 * oscillator.decay_time,
        )
        return Structure(
            model={"displacement": oscillator},
            series=series,
            units={"displacement": "m"},
            periods=[self.natural_period],
            static={"displacement": 0.0},
            regular=partial(oscillator_extremes, oscillator),
        )
