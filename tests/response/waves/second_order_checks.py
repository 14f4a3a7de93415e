"""What the tests and the benchmark of second-order waves share: the plain double sum, and crests read from a record."""

import numpy as np
from scipy.fft import irfft

from environment.common.constants import GRAVITY
from response.waves.kinematics import Band, Sampling
from response.waves.linear import wavenumber
from response.waves.second_order import SecondOrder, cutoff, second_order_basis

FINER = 4  # than a band's step: 16 samples to the shortest period


def sharma_dean(omega, direction, other_omega, other_direction, sign, depth, z):
    """[elevation, x velocity at each z, y velocity at each z; pair] per product of amplitudes, in the usual form."""
    k1, k2 = wavenumber(omega, depth), wavenumber(other_omega, depth)
    r1, r2 = omega**2 / GRAVITY, other_omega**2 / GRAVITY
    vector = k1 * np.exp(1j * direction) + sign * k2 * np.exp(1j * other_direction)
    k, c = np.abs(vector), np.sqrt(r1) + sign * np.sqrt(r2)
    m = k1 * k2 * np.cos(direction - other_direction) - sign * r1 * r2
    forcing = c * (np.sqrt(r2) * (k1**2 - r1**2) + sign * np.sqrt(r1) * (k2**2 - r2**2)) + 2 * c**2 * m
    d = forcing / (c**2 - k * np.tanh(k * depth))
    profile = (np.exp(k * z[:, None]) + np.exp(-k * (z[:, None] + 2 * depth))) / (1 + np.exp(-2 * k * depth))
    velocity = vector * profile * GRAVITY**2 * d / (2 * omega * other_omega * (omega + sign * other_omega))
    return np.vstack([((d - m) / np.sqrt(r1 * r2) + r1 + r2) / 2, velocity.real, velocity.imag])


def plain_sum(train, highest, direction, depth, z):
    """Amplitudes [row of `sharma_dean`, frequency], pair by pair in float64."""
    omega, a = train.omega, train.amplitude
    total = np.zeros((1 + 2 * len(z), 2 * len(omega)), complex)
    for j in np.flatnonzero(omega <= highest):
        i = np.arange(j + 1)
        gain = sharma_dean(omega[j], direction[j], omega[i], direction[i], 1, depth, z)
        total[:, i + j + 1] += gain * a[j] * a[i] * np.where(i == j, 0.5, 1)
        i = i[:-1]
        gain = sharma_dean(omega[j], direction[j], omega[i], direction[i], -1, depth, z)
        total[:, j - i - 1] += gain * a[j] * a[i].conj()
    return total[:, : len(omega)]


def at_heights(amplitudes, basis, z):
    """One run's series as the rows of `plain_sum`."""
    axes = amplitudes[1:].reshape(-1, basis.terms, amplitudes.shape[1])
    return np.vstack([amplitudes[:1], *(basis.polynomials(z) @ axes)])


def spread_directions(count, seed):
    """One of 32 directions of equal energy under a cos² spreading, for each frequency."""
    angle = np.linspace(-np.pi / 2, np.pi / 2, 721)
    choices = np.interp((np.arange(32) + 0.5) / 32, 0.5 + (angle + np.sin(2 * angle) / 2) / np.pi, angle)
    return np.random.default_rng([seed, 1]).permuted(np.tile(choices, (count // 32 + 1, 1)), axis=1).ravel()[:count]


def zero_crossing_crests(surface):
    """The top of a parabola through the three highest samples of each wave of a periodic record."""
    before, after = np.roll(surface, 1), np.roll(surface, -1)
    is_peak = (surface > before) & (surface >= after)
    rise = np.divide((after - before) ** 2, 8 * (2 * surface - before - after), np.zeros_like(surface), where=is_peak)
    return np.maximum.reduceat(surface + rise, np.flatnonzero((before <= 0) & (surface > 0)))


def simulated_crests(spectrum, hs, tp, depth, *, seeds, duration, is_spread=False):
    """For each seed, the crests of the linear surface and those of the second-order one."""
    sampling = Sampling.covering(duration, Band.holding(tp))
    waves = SecondOrder(sampling.omega, second_order_basis(depth, sampling.band))
    for seed in seeds:
        train = sampling.waves(spectrum, hs=hs, tp=tp, seed=seed)
        directions = [spread_directions(len(train.omega), seed)] if is_spread else None
        bound = waves.amplitudes([train], [cutoff(hs, tp)], directions)[0, :, 0]
        yield tuple(
            zero_crossing_crests(irfft(np.append(0, each / 2), FINER * sampling.samples, norm="forward"))
            for each in (train.amplitude, train.amplitude + bound)
        )
