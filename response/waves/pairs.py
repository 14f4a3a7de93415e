"""The sum over all pairs of linear waves, for sixteen neighbouring output frequencies at a time.

A wave of negative frequency is the conjugate of its positive twin, with the opposite wavenumber, so one formula gives
sum and difference terms. Waves of amplitudes a₁ and a₂ bind one of frequency Ω = ω₁ + ω₂ and wavenumber K = k₁ + k₂.
With c = g k/ω, the velocity at still water per metre of elevation, its potential and elevation there are a₁a₂ times

    P = (Ω q + h₁ + h₂)/(Ω² − g K tanh Kd),   q = c₁·c₂ − ω₁ω₂,   h = ω (c² − ω²)/2
    E = (Ω P + (ω₁² + ω₂² − q)/2)/g

and half that for a wave with itself. This is the solution of Sharma and Dean (1981), rearranged.
"""

from typing import Any

import numpy as np

from environment.common.arrays import Array
from environment.common.constants import GRAVITY
from environment.common.jit import kernel, part
from response.time_domain.lanes import LANES, Lanes, broadcast, entry, larger, load, smaller, square_root, store
from response.time_domain.rows import add_to, rows
from response.waves.kinematics import Single
from response.waves.linear import Complex

REAL, IMAGINARY, OMEGA, FORCING, C_X, C_Y, K_X, K_Y = range(8)  # the fields of a wave
TILE = 32  # pairs whose velocities wait together in the fastest cache
X, BEFORE, NOW, VELOCITY, WAITING = 0, 1, 2, 3, 7  # the rows that each of them holds there, and their number


def wave_table(amplitude: Complex, omega: Array, k: Array, direction: Array) -> Single:
    """[field, place], with frequency zero at the middle place and calm water at both ends."""
    c, cos, sin = GRAVITY * k / omega, np.cos(direction), np.sin(direction)
    forcing = omega * (c**2 - omega**2) / 2
    fields = np.array([amplitude.real, amplitude.imag, omega, forcing, c * cos, c * sin, k * cos, k * sin])
    mirror = np.array([1, -1, -1, -1, 1, 1, -1, -1])[:, None]
    middle = LANES * (len(omega) // LANES + 2)
    table = np.zeros((len(fields), 2 * middle), np.float32)
    table[:, middle + 1 : middle + 1 + len(omega)] = fields
    table[:, middle - len(omega) : middle] = mirror * fields[:, ::-1]
    return table


@part
def _one_wave(table: Single, place: int, width: int) -> Any:
    return (
        entry(table, place + REAL * width),
        entry(table, place + IMAGINARY * width),
        entry(table, place + OMEGA * width),
        entry(table, place + FORCING * width),
        entry(table, place + C_X * width),
        entry(table, place + C_Y * width),
        entry(table, place + K_X * width),
        entry(table, place + K_Y * width),
    )


@part
def _neighbouring_waves(table: Single, place: int, width: int) -> Any:
    onward, step = table[place:], width // LANES
    return (
        load(onward, REAL * step),
        load(onward, IMAGINARY * step),
        load(onward, OMEGA * step),
        load(onward, FORCING * step),
        load(onward, C_X * step),
        load(onward, C_Y * step),
        load(onward, K_X * step),
        load(onward, K_Y * step),
    )


@part
def _tanh(x: Lanes) -> Lanes:
    """Lambert's continued fraction to nine levels, which reaches 1 at 6.3. It is within 7e-6 for any x ≥ 0."""
    x = smaller(x, 6.3)
    y = x * x
    above = (((y + 990.0) * y + 135135.0) * y + 4729725.0) * y + 34459425.0
    below = (((45.0 * y + 13860.0) * y + 945945.0) * y + 16216200.0) * y + 34459425.0
    return x * above / below


@part
def _bound_wave(a: Any, b: Any, omega: Lanes, k: Lanes, depth: float) -> tuple[Lanes, Lanes]:
    """P and E."""
    q = a[C_X] * b[C_X] + a[C_Y] * b[C_Y] - a[OMEGA] * b[OMEGA]
    detuning = omega * omega - GRAVITY * k * _tanh(k * depth)
    # No real pair is resonant, but a calm place in the table may be, and must give zero.
    potential = (omega * q + a[FORCING] + b[FORCING]) * detuning / (detuning * detuning + 1e-32)
    return potential, (omega * potential + 0.5 * (a[OMEGA] * a[OMEGA] + b[OMEGA] * b[OMEGA] - q)) * (1 / GRAVITY)


@part
def _add_pair(a: Any, b: Any, share: Lanes, omega: Lanes, shape: Any, sums: Single, tile: Single, row: int) -> None:
    """Adds the elevation to the sums, and leaves the velocity at still water in the tile."""
    depth, length, gain, shift = shape
    k_x, k_y = a[K_X] + b[K_X], a[K_Y] + b[K_Y]
    k = square_root(k_x * k_x + k_y * k_y)
    potential, elevation = _bound_wave(a, b, omega, k, depth)
    real = share * (a[REAL] * b[REAL] - a[IMAGINARY] * b[IMAGINARY])
    imaginary = share * (a[REAL] * b[IMAGINARY] + a[IMAGINARY] * b[REAL])
    add_to(sums, 0, elevation * real)
    add_to(sums, 1, elevation * imaginary)
    x = gain / square_root(1.0 + k * length) + shift
    store(tile, row + X, x + x)
    store(tile, row + BEFORE, x)  # T₋₁ = T₁
    store(tile, row + NOW, broadcast(1.0))
    store(tile, row + VELOCITY, potential * k_x * real)
    store(tile, row + VELOCITY + 1, potential * k_x * imaginary)
    store(tile, row + VELOCITY + 2, potential * k_y * real)
    store(tile, row + VELOCITY + 3, potential * k_y * imaginary)


@part
def _add_moments(tile: Single, pairs: int, moments: int, axes: int, sums: Single) -> None:
    """Adds the velocities times each Chebyshev polynomial of x, two polynomials to a pass."""
    for moment in range(0, moments, 2):
        u0 = u1 = u2 = u3 = v0 = v1 = v2 = v3 = broadcast(0.0)
        for row in range(0, pairs * WAITING, WAITING):
            twice_x, even = load(tile, row + X), load(tile, row + NOW)
            odd = twice_x * even - load(tile, row + BEFORE)
            store(tile, row + BEFORE, odd)
            store(tile, row + NOW, twice_x * odd - even)
            real, imaginary = load(tile, row + VELOCITY), load(tile, row + VELOCITY + 1)
            u0, u1 = u0 + even * real, u1 + even * imaginary
            u2, u3 = u2 + odd * real, u3 + odd * imaginary
            if axes == 2:
                real, imaginary = load(tile, row + VELOCITY + 2), load(tile, row + VELOCITY + 3)
                v0, v1 = v0 + even * real, v1 + even * imaginary
                v2, v3 = v2 + odd * real, v3 + odd * imaginary
        for offset, value in enumerate((u0, u1, u2, u3)):
            add_to(sums, 2 + 2 * moment + offset, value)
        for offset, value in enumerate((v0, v1, v2, v3)):
            add_to(sums, 2 + 2 * (moments + moment) + offset, value)


@part
def _write_series(sums: Single, to_terms: Single, axes: int, out: Single, first_row: int) -> None:
    terms, moments = to_terms.shape
    for side in range(2):
        store(out, first_row + side, load(sums, side))
        for axis in range(axes):
            for term in range(terms):
                total = broadcast(0.0)
                for moment in range(moments):
                    value = load(sums, 2 + 2 * (axis * moments + moment) + side)
                    total = total + entry(to_terms, term * moments + moment) * value
                store(out, first_row + 2 * (1 + axis * terms + term) + side, total)


@kernel
def sum_pairs(table: Single, span: tuple[int, int], step: float, shape: Any, to_terms: Single, out: Single) -> None:
    """Fills out[block, series, real or imaginary, lane], at frequency (1 + LANES × block + lane) × step.

    `span` holds the lowest and the highest multiple of the step that has a wave. `shape` is the depth, and the length,
    gain and shift of a `BoundProfiles`, whose `to_terms` has an even number of columns.
    """
    (lowest, highest), (terms, moments) = span, to_terms.shape
    width, flat, axes = table.shape[1], table.reshape(-1), (out.shape[1] - 1) // terms
    sums, tile, lane = rows(2 + 4 * moments), rows(TILE * WAITING), np.arange(LANES).astype(np.float32)
    for block in range(len(out)):
        first, waiting = 1 + block * LANES, 0
        multiple = load(lane, 0) + first
        sums[:] = 0
        for higher in range(max(lowest, (first + 1) // 2), highest + 1):
            lower = first - higher
            if -lowest < lower <= lowest - LANES:
                continue
            share = smaller(larger(higher + 0.5 - 0.5 * multiple, 0.0), 1.0)  # each pair once, a wave with itself half
            a, b = _one_wave(flat, width // 2 + higher, width), _neighbouring_waves(flat, width // 2 + lower, width)
            _add_pair(a, b, share, multiple * step, shape, sums, tile, waiting * WAITING)
            waiting += 1
            if waiting == TILE:
                _add_moments(tile, waiting, moments, axes, sums)
                waiting = 0
        _add_moments(tile, waiting, moments, axes, sums)
        _write_series(sums, to_terms, axes, out, 2 * block * out.shape[1])
