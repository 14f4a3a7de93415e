"""Diagnostics of a sum of fatigue damage, which follow from its runs and its cycles alone."""

from collections.abc import Iterator

import numpy as np

from environment.common.arrays import Array
from environment.diagnostics import Diagnostic
from reliability.fatigue.curves import Curve
from reliability.fatigue.design import Design
from reliability.fatigue.ranges import Ranges
from reliability.fatigue.summation import Summation

MATTERS = 0.02  # of the damage
WIDE = 0.25  # of the damage, from its value to the top of its interval
OFF_SURVEY = 3.0  # times
FEWEST_CYCLES = 1e4  # to failure; tests behind a curve seldom go lower
SHORTEST_RUN = 600.0  # s


def run_in_words(design: Design, run: int) -> str:
    return f"Hs {design.states.hs[run]:.4g} m, Tp {design.states.tp[run]:.4g} s with seed {design.seeds[run]}"


def check_pilot(design: Design, pilot: Summation, final: Summation) -> Iterator[Diagnostic]:
    """The survey, of this design, is a rough sum of its own and may have met what the other runs did not."""
    if pilot.rate.value > OFF_SURVEY * (final.rate.value + final.rate.half_width):
        worst = run_in_words(design, int(pilot.shares.argmax()))
        yield Diagnostic(
            "survey-damage-higher",
            "the first runs, which stay out of the sum, gave far more damage than the others, most of it "
            f"in {worst}. If a few runs do most of the damage, it may be much too low. Make more runs.",
        )


def check_durations(seconds: Array) -> Iterator[Diagnostic]:
    """`seconds` are those of the runs in irregular seas, and 0 where one failed."""
    if seconds.any() and (usual := np.median(seconds[seconds > 0])) < 0.98 * SHORTEST_RUN:
        yield Diagnostic(
            "short-runs",
            f"runs of {usual:.0f} s cut slow cycles short, so the damage may be too low. Make the runs longer.",
        )


def check_precision(summation: Summation, *, is_listed: bool) -> Iterator[Diagnostic]:
    """Where the user lists the sea states, one of them may rightly do most of the damage."""
    rate, shares = summation.rate, summation.shares
    low, high = rate.interval or (0.0, 0.0)
    effective = 1 / np.square(shares).sum()
    if rate.interval is None and not is_listed:
        yield Diagnostic(
            "seed-scatter-unknown",
            "no cell has two runs, so the scatter from seed to seed is unknown and there is no interval. Add seeds.",
        )
    elif effective < min(30, len(shares) / 4) and not is_listed:
        yield Diagnostic(
            "damage-from-few-runs",
            f"a few runs do most of the damage: one does {shares.max():.0%}, and the {len(shares)} count as "
            f"{effective:.0f}. The damage and its interval may both be too low. Make more runs.",
        )
    elif high > (1 + WIDE) * rate.value:
        yield Diagnostic(
            "wide-interval",
            f"the runs leave the damage between {low / rate.value:.2f} and {high / rate.value:.2f} times its value. "
            "Make more.",
        )
    if summation.selection_bias > MATTERS:
        yield Diagnostic(
            "worst-place-uncertain",
            "the runs cannot tell which place is worst, and the largest of their sums may be up to "
            f"{summation.selection_bias:.0%} too high. The interval allows for that.",
        )


def check_sampling(summation: Summation) -> Iterator[Diagnostic]:
    if summation.missed > MATTERS:
        yield Diagnostic(
            "series-sampled-coarsely",
            f"the series is sampled too coarsely to catch its peaks, and the damage is {summation.missed:.0%} or more "
            "too low. Store it at a shorter step: 30 samples or more to a cycle.",
        )


def check_low_cycle(ranges: Ranges, curve: Curve) -> Iterator[Diagnostic]:
    is_low_cycle = ranges.edges[:-1] > curve.range_at(FEWEST_CYCLES)
    share = ranges.damage_shares[is_low_cycle].sum()
    if share > 0.1:
        yield Diagnostic(
            "low-cycle-fatigue",
            f"{share:.0%} of the damage comes from ranges that break the part in under {FEWEST_CYCLES:,.0f} cycles. "
            "That is low-cycle fatigue, for which the curve may not hold.",
        )
