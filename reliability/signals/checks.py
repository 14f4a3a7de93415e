"""Diagnostics of a measured or calculated series, which follow from its summary alone."""

from collections.abc import Iterator
from math import log10, pi

import numpy as np

from environment.common.constants import HOURS_PER_YEAR
from environment.diagnostics import Diagnostic
from reliability.signals.blocks import FEWEST_BLOCKS
from reliability.signals.filtering import trend
from reliability.signals.summary import Summary

NEGLIGIBLE_DAMAGE = 1e-15  # in a year


def check_sizes(measured: Summary, calculated: Summary) -> Iterator[Diagnostic]:
    ratio = calculated.deviation.value / measured.deviation.value
    if abs(log10(ratio)) > 1:
        yield Diagnostic(
            "series-sizes-differ",
            f"the calculated series varies {ratio:.3g} times as much as the measured. Check their units and channels.",
        )


def check_signal(summary: Summary, highest: float) -> Iterator[Diagnostic]:
    """`highest` is the highest angular frequency that the other series holds too."""
    spectrum, values = summary.spectrum, summary.governing
    common = spectrum.up_to(highest)
    beyond = 1 - common.moment(0) / spectrum.moment(0)
    if beyond > 0.01:
        yield Diagnostic(
            "variance-beyond-common-band",
            f"{beyond:.0%} of its variance is at periods under {2 * pi / highest:.3g} s, which the other series' "
            "step cannot hold. Give --shortest-period, to compare like with like.",
        )
    samples = spectrum.zero_crossing_period / summary.signal.step
    if samples < 5:
        yield Diagnostic(
            "series-sampled-coarsely",
            f"it has only {samples:.1f} samples to a cycle, so its ranges are uncertain. Store it more often or, if "
            "that is noise, give --shortest-period.",
        )
    drift = trend(values[None]).var() / values.var()
    if drift > 0.05:
        yield Diagnostic(
            "series-drifts", f"a steady drift makes {drift:.0%} of its variance. Give --longest-period to take it out."
        )
    elif common.peak_period is None:
        yield Diagnostic(
            "spectral-peak-unresolved",
            "its spectrum peaks at a period too long to show. Give a longer --segment, or --longest-period.",
        )
    if summary.blocks < FEWEST_BLOCKS:
        yield Diagnostic(
            "series-short-for-intervals",
            "it is short for how slowly it changes, so its intervals may be too narrow. Give a longer series.",
        )
    peak = np.abs(values).max() / summary.deviation.value
    if peak > 8:
        yield Diagnostic(
            "series-spike",
            f"it reaches {peak:.0f} standard deviations. If that is a spike, a fill value or a transient, it spoils "
            "the results: take it out.",
        )


def check_damage(summary: Summary) -> Iterator[Diagnostic]:
    """A damage of implausible size points to a wrong unit."""
    rate = summary.rate.value
    if rate * summary.signal.duration > 1:
        yield Diagnostic("damage-above-one", "its damage passes 1 within the series. Check the curve and its unit.")
    elif rate * 3600 * HOURS_PER_YEAR < NEGLIGIBLE_DAMAGE:
        yield Diagnostic("damage-negligible", "its damage is next to nothing. Check its unit, and the curve's.")
