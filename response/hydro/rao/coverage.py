"""Whether a table's frequencies reach far enough, and lie close enough, for one sea state."""

from collections.abc import Iterator
from dataclasses import replace
from math import pi

import numpy as np

from environment.common.arrays import Array
from environment.diagnostics import Diagnostic
from environment.sea_states import SeaState
from environment.spectra.shapes import Spectrum
from response.analytic.linear_rao import quadrature
from response.hydro.rao.transfer import Transfer

MISSED_VARIANCE = 0.04  # 2% of the response
MISSED_WAVES = 0.25
COARSE_STEP = 0.6  # of the peak; an oscillator's transfer changes this much over 3/8 of its half-power width
COARSE_VARIANCE = 0.1


def check_coverage(transfer: Transfer, spectrum: Spectrum, state: SeaState, *, what: str) -> Iterator[Diagnostic]:
    """`what` names the response in the words of the warning."""
    omega, widths = quadrature(transfer.nodes)
    waves = widths * spectrum.density(omega, state.hs, state.tp)
    parts = waves * transfer.gain(omega) ** 2
    name, (low, high) = transfer.table.name, transfer.span
    variance = max(float(parts.sum()), 1e-200)
    sea = f"the sea state (Hs {state.hs:.1f} m, Tp {state.tp:.1f} s)"
    above, below = (float(waves[part].sum() / waves.sum()) for part in (omega > high, omega < low))
    edge = transfer.gain(high * np.linspace(0.9, 1, 11)).max()  # the last value alone may fall in a trough
    if edge**2 * waves[omega > high].sum() > MISSED_VARIANCE * variance or above > MISSED_WAVES:
        yield Diagnostic(
            "rao-short-periods-missing",
            f"{name} stops at a period of {2 * pi / high:.3g} s, and {what} is taken as zero in shorter waves, which "
            f"hold {above:.1%} of the energy in {sea}. The result may be too low: add shorter periods.",
        )
    if (held := parts[omega < low].sum() / variance) > MISSED_VARIANCE or below > MISSED_WAVES:
        yield Diagnostic(
            "rao-long-periods-missing",
            f"{name} stops at a period of {2 * pi / low:.3g} s, and its last value is held for longer waves, which "
            f"give {held:.0%} of the variance of {what} in {sea}. Add longer periods.",
        )
    for curve, label in _with_terms(transfer, what):
        variances = np.histogram(omega, curve.nodes, weights=waves * curve.gain(omega) ** 2)[0]
        shares = _coarse_intervals(curve) * variances / variance
        if shares.sum() > COARSE_VARIANCE:
            longer, shorter = 2 * pi / np.maximum(curve.nodes[shares.argmax() :][:2], 1e-3)
            share = min(shares.sum(), 1.0)  # terms that cancel are larger than their sum
            yield Diagnostic(
                "rao-coarse-at-peak",
                f"{name} is too coarse at a peak of {label}, between the periods {shorter:.3g} s and {longer:.3g} s. "
                f"Such steps give {share:.0%} of the variance in {sea}, and a resonance may hide in them. Add "
                "periods there.",
            )
            return


def _with_terms(transfer: Transfer, what: str) -> Iterator[tuple[Transfer, str]]:
    """The transfer and then each motion that it sums, with their names.

    A sum, such as the heave at a point, can look smooth where the table steps over a resonance of one of its terms.
    """
    yield transfer, what
    if len(transfer.shares) > 1:
        for motion, share in transfer.shares.items():
            yield replace(transfer, shares={motion: share}), f"{motion} at the origin, which is part of {what}"


def _coarse_intervals(transfer: Transfer) -> Array:
    """1 for each interval that touches a peak and over which the transfer jumps, else 0."""
    values = transfer.at(transfer.nodes)
    size = np.abs(values)
    padded = np.pad(size, 1)
    is_peak = (size >= padded[:-2]) & (size >= padded[2:])
    jumps = np.abs(np.diff(values)) > COARSE_STEP * np.maximum(size[:-1], size[1:])
    return (jumps & (is_peak[:-1] | is_peak[1:])).astype(float)
