"""The posterior of a surface's weights.

Fisher scoring finds the mode, and the Laplace approximation gives the covariance and the evidence that sets the
hyperparameters (Rasmussen and Williams, 2006, chapters 3 and 5).
"""

from dataclasses import dataclass
from itertools import product

import numpy as np
from scipy import linalg
from scipy.optimize import approx_fprime
from scipy.special import softmax

from environment.common.arrays import Array
from reliability.surrogate.basis import LOG_LOCATION, LOG_RELATIVE_SCALE
from reliability.surrogate.bent_gumbel import GAUSSIAN_BEND, MOST_BEND
from reliability.surrogate.likelihood import BEND, OF_F, OF_G, Likelihood
from reliability.surrogate.warp import KINK_LOG_SD, PIECES, typical_kinks

TYPICAL_BEND, BEND_LOG_SD = 0.7, 0.7
LOG_SD = np.array([*LOG_LOCATION.log_sd, *LOG_RELATIVE_SCALE.log_sd, BEND_LOG_SD, *[KINK_LOG_SD] * (PIECES - 1)])
OF_FIELDS = slice(12)  # among the hyperparameters; the sizes of the bend and the kinks follow
BENDS = ((0.75, 0.0, 0.05), (0.15, GAUSSIAN_BEND, 0.05), (0.1, 0.0, 1.0))  # chance, mean and standard deviation
WARPS = ((0.7, 0.01), (0.3, 1.0))  # chance, and the kinks' size over that in the posterior's own prior


@dataclass(frozen=True)
class Posterior:
    mode: Array
    root: Array  # root @ root.T is the covariance. Its first, square part holds the hyperparameters fixed
    leverage: Array
    variances: Array  # in the prior
    log_evidence: float


def fit_posterior(likelihood: Likelihood, *, tolerance: float, plain: bool) -> Posterior:
    """Steps of the weights and of the hyperparameters alternate, until neither promises a rise of `tolerance`.

    A `plain` fit is held to Gumbel, with no bend and no warp.
    """
    shape = np.array([TYPICAL_BEND, *typical_kinks(likelihood.knots)]) * (1e-6 if plain else 1.0)
    hyper = typical = np.log([*LOG_LOCATION.typical, *LOG_RELATIVE_SCALE.typical, *shape])
    weights = _start(likelihood, np.exp(-_log_variances(typical)))
    pace, step = np.ones(len(hyper)), np.zeros(len(hyper))
    for _ in range(60):
        variances = np.exp(_log_variances(hyper))
        root = _covariance_root(likelihood.information(weights), variances)
        leverage = likelihood.leverage(weights, root)
        weights, rise = _climb(likelihood, weights, variances, root, leverage)
        slope, curvature, moves = _evidence(hyper, weights, root)
        slope, curvature = slope - (hyper - typical) / LOG_SD**2, curvature + np.diag(LOG_SD**-2.0)
        before, step = step, np.linalg.solve(curvature, slope)
        if rise < tolerance and step @ slope / 2 < tolerance:
            break
        pace = np.where(before * step < 0, pace * 0.6, np.minimum(pace * 1.2, 1.0))  # calms a step that swings
        hyper = hyper + pace * step / max(1.0, np.abs(step).max() / 0.7)
        hyper = np.clip(hyper, typical - 4 * LOG_SD, typical + 4 * LOG_SD)
    surprise = np.sum(weights**2 / variances) + np.sum(np.square((hyper - typical) / LOG_SD))
    volume = np.log(np.diag(root) ** 2 / variances).sum()
    evidence = likelihood.log(weights, np.zeros_like(leverage)) + float(volume - surprise) / 2
    # The hyperparameters' own uncertainty moves the mode. Kass and Steffey (1989).
    root = np.hstack([root, moves @ np.linalg.cholesky(np.linalg.inv(curvature))])
    return Posterior(weights, root, leverage, variances, evidence)


def _log_variances(hyper: Array) -> Array:
    """The weights' log prior variances. Each kink has its own, so that one sharp corner does not loosen the rest."""
    fields = LOG_LOCATION.log_variances(hyper[:6]), LOG_RELATIVE_SCALE.log_variances(hyper[6:12])
    return np.concatenate([*fields, 2 * hyper[12:]])


def _start(likelihood: Likelihood, precision: Array) -> Array:
    """Ridge regression on the logarithms, with a scale so wide that no run lies far in the thin lower tail."""
    columns, stand_ins, weights = likelihood.location.rows, likelihood.stand_ins, np.zeros(len(precision))
    normal = columns.T @ (columns * stand_ins.counts[:, None]) + 0.1**2 * np.diag(precision[OF_F])
    sums = np.bincount(stand_ins.of_each_run, likelihood.logs)
    weights[OF_F] = linalg.cho_solve(linalg.cho_factor(normal), sums @ columns)
    relative = likelihood.residuals(weights)
    weights[OF_G.start] = np.log(max(relative.std(), -relative.min() / 2))
    return weights


def _covariance_root(information: Array, variances: Array) -> Array:
    sd = np.sqrt(variances)
    matrix = np.eye(len(sd)) + sd[:, None] * information * sd
    matrix[np.diag_indices(len(sd))] *= 1 + 1e-12  # against rounding, where the response has no scatter
    return sd[:, None] * linalg.lapack.dtrtri(linalg.cholesky(matrix, check_finite=False))[0]


def _climb(
    likelihood: Likelihood, weights: Array, variances: Array, root: Array, leverage: Array
) -> tuple[Array, float]:
    """A few steps of Fisher scoring, which cost far less than the information; and the rise the first promised."""

    def log_density(at: Array) -> float:
        if abs(at[BEND]) > MOST_BEND:
            return -np.inf
        return likelihood.log(at, leverage) - float(np.sum(at**2 / variances)) / 2

    rises, now = [], log_density(weights)
    for _ in range(4):
        slope = likelihood.score(weights, leverage) - weights / variances
        whitened = slope @ root
        step = root @ whitened
        rises.append(float(whitened @ whitened) / 2)
        step /= max(1.0, 3 * np.abs(likelihood.rough_fields(step)).max(), 3 * np.abs(step[BEND:]).max())
        for _ in range(20):
            if (then := log_density(weights + step)) > now + 0.3 * (slope @ step):
                weights, now = weights + step, then
                break
            step /= 2
        if rises[-1] < 0.02:
            break
    return weights, rises[0]


def _evidence(hyper: Array, weights: Array, root: Array) -> tuple[Array, Array, Array]:
    """The log evidence's slope and expected curvature by the hyperparameters, and the mode's slope by them."""
    sd, by_hyper = np.exp(_log_variances(hyper) / 2), _by_hyper(hyper)
    scaled = root / sd[:, None]
    covariance = scaled @ scaled.T
    slope = ((weights / sd) ** 2 + np.diag(covariance) - 1) @ by_hyper / 2
    curvature = by_hyper.T @ np.square(np.eye(len(sd)) - covariance) @ by_hyper / 2
    return slope, curvature, sd[:, None] * (covariance @ ((weights / sd)[:, None] * by_hyper))


def _by_hyper(hyper: Array) -> Array:
    """The derivatives of `_log_variances`."""
    parts = zip(np.split(hyper[OF_FIELDS], 2), (LOG_LOCATION, LOG_RELATIVE_SCALE), strict=True)
    fields = [approx_fprime(part, field.log_variances, 1e-6) for part, field in parts]
    return linalg.block_diag(*fields, 2 * np.eye(PIECES))


def likeliest_weights(posterior: Posterior) -> Array:
    """The best single surface, from a posterior that favours no shape of the tail over its neighbours.

    Most responses have the bend of drag or that of a linear system, and many need no warp. Averaging over those cases,
    each by its chance after the runs, cuts the error where one of them holds. The intervals assume nothing of the kind.
    Each case swaps the prior on the bend and the kinks, in closed form.
    """
    sd, root = np.sqrt(posterior.variances[BEND:]), posterior.root[:, : len(posterior.mode)]
    shape, with_shape = posterior.mode[BEND:] / sd, root @ (root[BEND:] / sd[:, None]).T
    precision = np.linalg.inv(with_shape[BEND:] / sd[:, None])
    of_runs, pull = precision - np.eye(len(sd)), precision @ shape
    means, log_chances = [], []
    for (bend_chance, bend, bend_sd), (warp_chance, size) in product(BENDS, WARPS):
        prior_mean, prior_sd = np.zeros(len(sd)), np.full(len(sd), size)
        prior_mean[0], prior_sd[0] = bend / sd[0], bend_sd / sd[0]
        matrix = np.eye(len(sd)) + prior_sd[:, None] * of_runs * prior_sd
        slope = prior_sd * (pull - of_runs @ prior_mean)
        step = np.linalg.solve(matrix, slope)
        means.append(prior_mean + prior_sd * step)
        fit = prior_mean @ (pull - of_runs @ prior_mean / 2) + (slope @ step - np.linalg.slogdet(matrix)[1]) / 2
        log_chances.append(np.log(bend_chance * warp_chance) + fit)
    return posterior.mode + with_shape @ precision @ (softmax(log_chances) @ np.array(means) - shape)
