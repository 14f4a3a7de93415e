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

LEAST_SCALE = 1e-4  # relative to the location. A penalty keeps the scale from collapsing below it.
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
        return float(np.sum(leverage * g - f - g - z - np.exp(np.minimum(-z, 200.0)) - _penalty(g) / 2))

    def score(self, weights: Array, leverage: Array) -> Array:
        g, z = self.fields(weights)[1], self.residuals(weights)
        pull = -np.expm1(-z)
        by_log_scale = z * pull - 1
        by_f, by_g = pull * np.exp(-g) + by_log_scale, by_log_scale + leverage + _penalty(g)
        return np.concatenate([by_f @ self.location_columns, by_g @ self.scale_columns])

    def information(self, weights: Array) -> Array:
        log_scale = self.fields(weights)[1]
        ratio, tie, rest = np.exp(-log_scale), 1 - np.euler_gamma, np.pi**2 / 6
        f, g = self.location_columns, self.scale_columns
        root = f * np.sqrt((ratio - tie) ** 2 + rest)[:, None]
        cross = f.T @ (g * (rest - tie * (ratio - tie))[:, None])
        return np.block([[root.T @ root, cross], [cross.T, g.T * (tie**2 + rest + 2 * _penalty(log_scale)) @ g]])

    def leverage(self, weights: Array, root: Array) -> Array:
        variance = np.square(self.location_columns @ root[:SPLIT]).sum(axis=1)
        return np.minimum(variance * np.exp(-2 * self.fields(weights)[1]), 1.0)


def _penalty(g: Array) -> Array:
    return LEAST_SCALE**2 * np.exp(-2 * g)


def fit_posterior(likelihood: Likelihood) -> Posterior:
    hyper = TYPICAL
    posterior = _mode(likelihood, _start(likelihood, np.exp(-_log_variances(hyper))), hyper)
    for _ in range(12):
        before, hyper = hyper, _best_hyper(likelihood, posterior, hyper)
        posterior = _mode(likelihood, posterior.mode, hyper)
        if np.abs(hyper - before).max() < 0.15:
            break
    return posterior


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


def _mode(likelihood: Likelihood, weights: Array, hyper: Array) -> Posterior:
    variances = np.exp(_log_variances(hyper))

    def climb(start: Array, root: Array, leverage: Array) -> tuple[Array, float]:
        """One step of Fisher scoring, and the rise that it promised."""

        def log_density(at: Array) -> float:
            return likelihood.log(at, leverage) - float(np.sum(at**2 / variances)) / 2

        whitened = (likelihood.score(start, leverage) - start / variances) @ root
        step, now = root @ whitened, log_density(start)
        step /= max(1.0, 3 * np.abs(likelihood.fields(step)).max())
        trials = (start + step / 2**halving for halving in range(30))
        return next((trial for trial in trials if log_density(trial) > now), start), float(whitened @ whitened) / 2

    for _ in range(60):
        root = _covariance_root(likelihood.information(weights), variances)
        leverage = likelihood.leverage(weights, root)
        weights, rise = climb(weights, root, leverage)
        if rise < 0.01:
            break
        weights, _ = climb(weights, root, leverage)  # the information costs far more than a second step
    return Posterior(weights, root, leverage)


def _best_hyper(likelihood: Likelihood, posterior: Posterior, start: Array) -> Array:
    """Maximises the evidence times the hyperprior, with the likelihood taken as Gaussian about the mode."""
    weights = posterior.mode
    information, score = likelihood.information(weights), likelihood.score(weights, posterior.leverage)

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
