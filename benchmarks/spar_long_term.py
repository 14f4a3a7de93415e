"""The example's long-term values by another road: the frequency domain, Poisson upcrossings, and a plain grid.

python -m benchmarks.spar_long_term
"""

import numpy as np
from scipy import optimize, stats

import longterm
from environment.sea_states import SeaState
from longterm.study.loading import load_study
from tests.spars import neptune

study = neptune(stretching="none")  # as the frequency domain has no slow force
study["analysis"]["max_runs"] = 2000
structure = load_study(study).structure(jobs=1)
heights, normals = np.arange(1.5, 31), np.arange(-3, 6.1, 0.4)
weights = np.outer(stats.weibull_min.pdf(heights, 1.2423, scale=2.2178), 0.4 * stats.norm.pdf(normals)).ravel()
spectra = [
    structure.spectra(
        SeaState(hs, np.exp(1.8868 + 0.2587 * hs**0.5 + u * np.sqrt(0.005 + 0.12 * np.exp(-0.2675 * hs))))
    )
    for hs in heights
    for u in normals
]


def level(name, q):
    keys = ("standard_deviation", "zero_crossing_period")
    deviation, period = np.array([[each["responses"][name][key] for key in keys] for each in spectra]).T

    def excess(x):
        crossings = 10_800 / period * np.exp(-0.5 * (x / deviation) ** 2)  # of one side; the other's are the same waves
        return 2920 * weights @ -np.expm1(-crossings) + np.log1p(-q)

    return optimize.brentq(excess, 1e-3, 1e8)


for name, response in longterm.run(study, jobs=1).to_dict()["responses"].items():
    for each in response["levels"]:
        ours, linear = each["long_term"]["value"], level(name, each["q"])
        print(f"{name:14} q = {each['q']:<8g}{ours:10.4g} simulated{linear:10.4g} linear{ours / linear - 1:+8.1%}")
