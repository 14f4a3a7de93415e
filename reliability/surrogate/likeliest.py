"""The best single surface, from a posterior that favours no shape of the tail over its neighbours.

Most responses have the bend of drag or that of a linear system, and many need no warp. Averaging over those cases, each
by its chance after the runs, cuts the error where one of them holds. The intervals assume nothing of the kind.
"""

from itertools import product

import numpy as np
from scipy.special import softmax

from environment.common.arrays import Array
from reliability.surrogate.bent_gumbel import GAUSSIAN_BEND
from reliability.surrogate.likelihood import BEND
from reliability.surrogate.posterior import Posterior

BENDS = ((0.75, 0.0, 0.05), (0.15, GAUSSIAN_BEND, 0.05), (0.1, 0.0, 1.0))  # chance, mean and standard deviation
WARPS = ((0.7, 0.01), (0.3, 1.0))  # chance, and the kinks' size over that in the posterior's own prior


def likeliest_weights(posterior: Posterior) -> Array:
    """The weights averaged over the cases. Each swaps the prior on the bend and the kinks, in closed form."""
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
