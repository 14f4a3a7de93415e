"""The posterior of a surface's weights.

Fisher scoring finds the mode, and the Laplace approximation gives the covariance and the evidence that sets the
hyperparameters (Rasmussen and Williams, 2006, chapters 3 and 5).
"""

from dataclasses import dataclass

import numpy as np
from scipy import linalg
from scipy.optimize import approx_fprime, minimize

from environment.arrays import Array
from reliability.surface.basis import LOG_LOCATION, LOG_RELATIVE_SCALE
from reliability.surface.likelihood import OF_F, OF_G, OF_WARP, Likelihood
from reliability.surface.warp import KINK_LOG_SD, PIECES, typical_kinks

LOG_SD = np.array([*LOG_LOCATION.log_sd, *LOG_RELATIVE_SCALE.log_sd, *[KINK_LOG_SD] * (PIECES - 1)])


@dataclass(frozen=True)
class Posterior:
    mode: Array
    root: Array  # root @ root.T is the covariance
    leverage: Array


def fit_posterior(likelihood: Likelihood) -> Posterior:
    hyper = typical = np.log([*LOG_LOCATION.typical, *LOG_RELATIVE_SCALE.typical, *typical_kinks(likelihood.knots)])
    posterior = _mode(likelihood, _start(likelihood, np.exp(-_log_variances(hyper))), hyper)
    for _ in range(7):
        before, hyper = hyper, _best_hyper(likelihood, posterior, hyper, typical)
        posterior = _mode(likelihood, posterior.mode, hyper)
        if np.abs(hyper - before).max() < 0.15:
            break
    return posterior


def _log_variances(hyper: Array) -> Array:
    """Each kink has a size of its own, so that one sharp corner does not loosen the rest."""
    fields = LOG_LOCATION.log_variances(hyper[:6]), LOG_RELATIVE_SCALE.log_variances(hyper[6:12])
    return np.concatenate([*fields, 2 * hyper[12:]])


def _start(likelihood: Likelihood, precision: Array) -> Array:
    """Ridge regression on the logarithms, with a scale so wide that no run lies far in the thin lower tail."""
    columns, weights = likelihood.location_columns, np.zeros(len(precision))
    normal = columns.T @ columns + 0.1**2 * np.diag(precision[OF_F])
    weights[OF_F] = linalg.cho_solve(linalg.cho_factor(normal), likelihood.logs @ columns)
    relative = likelihood.residuals(weights)
    weights[OF_G.start] = np.log(max(relative.std(), -relative.min() / 2))
    return weights


def _covariance_root(information: Array, variances: Array) -> Array:
    sd = np.sqrt(variances)
    matrix = np.eye(len(sd)) + sd[:, None] * information * sd
    matrix[np.diag_indices(len(sd))] *= 1 + 1e-12  # against rounding, where the response has no scatter
    return sd[:, None] * linalg.lapack.dtrtri(linalg.cholesky(matrix, check_finite=False))[0]


def _mode(likelihood: Likelihood, weights: Array, hyper: Array) -> Posterior:
    variances = np.exp(_log_variances(hyper))

    def climb(start: Array, root: Array, leverage: Array) -> tuple[Array, float]:
        """One step of Fisher scoring, and the rise that it promised."""

        def log_density(at: Array) -> float:
            return likelihood.log(at, leverage) - float(np.sum(at**2 / variances)) / 2

        whitened = (likelihood.score(start, leverage) - start / variances) @ root
        step, now = root @ whitened, log_density(start)
        step /= max(1.0, 3 * np.abs(likelihood.fields(step)).max(), 3 * np.abs(step[OF_WARP]).max())
        trials = (start + step / 2**halving for halving in range(30))
        return next((trial for trial in trials if log_density(trial) > now), start), float(whitened @ whitened) / 2

    for _ in range(15):
        root = _covariance_root(likelihood.information(weights), variances)
        leverage = likelihood.leverage(weights, root)
        weights, rise = climb(weights, root, leverage)
        if rise < 0.05:
            break
        for _ in range(2):  # the information costs far more than further steps
            weights, _ = climb(weights, root, leverage)
    return Posterior(weights, root, leverage)


def _best_hyper(likelihood: Likelihood, posterior: Posterior, start: Array, typical: Array) -> Array:
    """Maximises the evidence times the hyperprior, with the likelihood taken as Gaussian about the mode."""
    weights = posterior.mode
    information, score = likelihood.information(weights), likelihood.score(weights, posterior.leverage)

    def cost(hyper: Array) -> tuple[float, Array]:
        variances = np.exp(_log_variances(hyper))
        root = _covariance_root(information, variances)
        whitened, surprise = (score - weights / variances) @ root, (hyper - typical) / LOG_SD
        volume = np.log(np.diag(root) ** 2 / variances).sum()
        value = (weights**2 @ (1 / variances) - whitened @ whitened - volume + surprise @ surprise) / 2
        slack = 1 - ((weights + root @ whitened) ** 2 + np.square(root).sum(axis=1)) / variances
        return float(value), slack @ approx_fprime(hyper, _log_variances, 1e-6) / 2 + surprise / LOG_SD

    bounds = list(zip(typical - 4 * LOG_SD, typical + 4 * LOG_SD, strict=True))
    return minimize(cost, start, jac=True, method="L-BFGS-B", bounds=bounds, options={"maxiter": 12, "gtol": 0.2}).x
