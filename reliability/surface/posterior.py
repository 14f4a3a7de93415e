"""The weights of both fields, given maxima that are Gumbel with location exp(f) and scale exp(f + g).

Fisher scoring finds the mode, and the Laplace approximation gives the covariance and the evidence that sets the
hyperparameters (Rasmussen and Williams, 2006, chapters 3 and 5).
"""

from dataclasses import dataclass

import numpy as np
from scipy import linalg
from scipy.optimize import approx_fprime, minimize

from environment.arrays import Array
from reliability.surface.basis import LOG_LOCATION, LOG_RELATIVE_SCALE

SPLIT = LOG_LOCATION.size
TYPICAL = np.log([*LOG_LOCATION.typical, *LOG_RELATIVE_SCALE.typical])
LOG_SD = np.array([*LOG_LOCATION.log_sd, *LOG_RELATIVE_SCALE.log_sd])


@dataclass(frozen=True)
class Posterior:
    mode: Array
    root: Array  # root @ root.T is the covariance
    leverage: Array  # how far each run draws the location to itself


@dataclass(frozen=True)
class Likelihood:
    location_columns: Array
    scale_columns: Array
    maxima: Array

    def fields(self, weights: Array) -> tuple[Array, Array]:
        return self.location_columns @ weights[:SPLIT], self.scale_columns @ weights[SPLIT:]

    def residuals(self, weights: Array) -> Array:
        f, g = np.clip(self.fields(weights), -100, 100)
        return (self.maxima * np.exp(-f) - 1) * np.exp(-g)

    def log(self, weights: Array, leverage: Array) -> float:
        """The leverage term gives back the scatter that the location has absorbed, as in restricted likelihood."""
        (f, g), z = self.fields(weights), self.residuals(weights)
        return float(np.sum(leverage * g - f - g - z - np.exp(np.minimum(-z, 200.0))))

    def score(self, weights: Array, leverage: Array) -> Array:
        g, z = self.fields(weights)[1], self.residuals(weights)
        pull = -np.expm1(-z)
        by_log_scale = z * pull - 1
        by_f, by_g = pull * np.exp(-g) + by_log_scale, by_log_scale + leverage
        return np.concatenate([by_f @ self.location_columns, by_g @ self.scale_columns])

    def information(self, weights: Array) -> Array:
        ratio, tie, rest = np.exp(-self.fields(weights)[1]), 1 - np.euler_gamma, np.pi**2 / 6
        f, g = self.location_columns, self.scale_columns
        root = f * np.sqrt((ratio - tie) ** 2 + rest)[:, None]
        cross = f.T @ (g * (rest - tie * (ratio - tie))[:, None])
        return np.block([[root.T @ root, cross], [cross.T, (tie**2 + rest) * (g.T @ g)]])


def fit_posterior(likelihood: Likelihood) -> Posterior:
    hyper, leverage = TYPICAL, np.zeros(len(likelihood.maxima))
    weights = _start(likelihood, np.exp(-_log_variances(hyper)))
    for _ in range(12):
        weights, information = _mode(likelihood, weights, np.exp(-_log_variances(hyper)), leverage)
        root = _covariance_root(information, np.exp(_log_variances(hyper)))
        before, variance = (hyper, leverage.sum()), np.square(likelihood.location_columns @ root[:SPLIT]).sum(axis=1)
        leverage = np.minimum(variance * np.exp(-2 * likelihood.fields(weights)[1]), 0.9)
        hyper = _best_hyper(information, likelihood.score(weights, leverage), weights, hyper)
        if np.abs(hyper - before[0]).max() < 0.15 and abs(leverage.sum() - before[1]) < 0.01 * len(leverage):
            break
    weights, information = _mode(likelihood, weights, np.exp(-_log_variances(hyper)), leverage)
    return Posterior(weights, _covariance_root(information, np.exp(_log_variances(hyper))), leverage)


def _log_variances(hyper: Array) -> Array:
    return np.concatenate([LOG_LOCATION.log_variances(hyper[:6]), LOG_RELATIVE_SCALE.log_variances(hyper[6:])])


def _start(likelihood: Likelihood, precision: Array) -> Array:
    """Ridge regression on the logarithms, with a scale so wide that no run lies far in the thin lower tail."""
    columns, weights = likelihood.location_columns, np.zeros(len(precision))
    normal = columns.T @ columns + 0.1**2 * np.diag(precision[:SPLIT])
    weights[:SPLIT] = linalg.cho_solve(linalg.cho_factor(normal), np.log(likelihood.maxima) @ columns)
    relative = likelihood.residuals(weights)
    weights[SPLIT] = np.log(max(relative.std(), -relative.min() / 2))
    return weights


def _covariance_root(information: Array, variances: Array) -> Array:
    sd = np.sqrt(variances)
    upper = linalg.cholesky(np.eye(len(sd)) + sd[:, None] * information * sd, check_finite=False)
    return sd[:, None] * linalg.lapack.dtrtri(upper)[0]


def _mode(likelihood: Likelihood, weights: Array, precision: Array, leverage: Array) -> tuple[Array, Array]:
    def log_density(at: Array) -> float:
        return likelihood.log(at, leverage) - float(precision @ at**2) / 2

    for iteration in range(200):
        if iteration % 4 == 0:  # the information changes slowly, and costs far more than the score
            root = _covariance_root(likelihood.information(weights), 1 / precision)
        whitened = (likelihood.score(weights, leverage) - precision * weights) @ root
        if whitened @ whitened < 0.01:
            break
        step, now = root @ whitened, log_density(weights)
        step /= max(1.0, np.abs(likelihood.fields(step)).max())
        trials = (weights + step / 2**halving for halving in range(30))
        weights = next((trial for trial in trials if log_density(trial) > now), weights)
    return weights, likelihood.information(weights)


def _best_hyper(information: Array, score: Array, weights: Array, start: Array) -> Array:
    """Maximises the evidence times the hyperprior, with the likelihood taken as Gaussian about these weights."""

    def cost(hyper: Array) -> tuple[float, Array]:
        variances = np.exp(_log_variances(hyper))
        root = _covariance_root(information, variances)
        whitened, surprise = (score - weights / variances) @ root, (hyper - TYPICAL) / LOG_SD
        volume = np.log(np.diag(root) ** 2 / variances).sum()
        value = (weights**2 @ (1 / variances) - whitened @ whitened - volume + surprise @ surprise) / 2
        slack = 1 - ((weights + root @ whitened) ** 2 + np.square(root).sum(axis=1)) / variances
        return float(value), slack @ approx_fprime(hyper, _log_variances, 1e-6) / 2 + surprise / LOG_SD

    bounds = list(zip(TYPICAL - 4 * LOG_SD, TYPICAL + 4 * LOG_SD, strict=True))
    return minimize(cost, start, jac=True, method="L-BFGS-B", bounds=bounds, options={"maxiter": 12, "gtol": 0.2}).x
