"""The [response] tables of the two closed-form responses."""

from collections.abc import Iterator
from typing import Annotated

import numpy as np
from pydantic import Field

from environment.sea_states import SeaState
from longterm.study.reading.plausible import Plausible
from longterm.study.structure import Context, ResponseKeys, Structure
from response.analytic.crest import Crest
from response.analytic.linear_series import Linear, LinearSeries
from response.analytic.oscillator import Oscillator


class CrestKeys(ResponseKeys):
    short_crested: bool = True

    def build(self, context: Context) -> Structure:
        crest = Crest(sea=context.sea(), short_crested=self.short_crested)

        def doubts(name: str, worst: SeaState, value: float) -> Iterator[str]:
            ursell = crest.ursell_number(np.array([worst.hs]), np.array([worst.tp])).item()
            if ursell > 1:
                yield (
                    f"the sea state has an Ursell number of {ursell:.2g}. Above 1, second-order waves and "
                    "Forristall's distribution do not hold."
                )

        return Structure(model={"crest": crest}, units={"crest": "m"}, doubts=doubts)


class OscillatorKeys(ResponseKeys):
    natural_period: Annotated[float, Plausible(0.1, 600, "s")] = Field(ge=0.05, le=1000)
    damping_ratio: Annotated[float, Plausible(0.001, 0.99, "share")] = Field(ge=1e-4, le=1)

    def build(self, context: Context) -> Structure:
        oscillator = Oscillator(
            spectrum=context.environment.build_spectrum(),
            duration=context.duration,
            natural_period=self.natural_period,
            damping_ratio=self.damping_ratio,
        )

        def regular(height: float, period: float) -> tuple[dict[str, float], float]:
            return {"displacement": height / 2 * float(oscillator.gain(2 * np.pi / period))}, period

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
            regular=regular,
        )
