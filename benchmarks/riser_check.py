"""The drilling riser's long-term values, beside brute-force importance sampling that assumes no distribution.

python benchmarks/riser_check.py [--runs 100000] [--jobs N]
"""

import argparse

import numpy as np
from threadpoolctl import threadpool_limits

from longterm.examples import FOLDER
from longterm.site import build_site
from longterm.study.loading import load_study
from reliability.placement import pick
from reliability.quadrature import Lattice, LongTerm
from reliability.runs import run_seeds
from reliability.simulation import analyse_simulator
from reliability.surface.model import fit_surface

parser = argparse.ArgumentParser(description=__doc__)
parser.add_argument("--runs", type=int, default=100_000)
parser.add_argument("--jobs", type=int)
options = parser.parse_args()
threadpool_limits(1)

study = load_study(FOLDER / "drilling-riser" / "study.toml")
settings, riser = study.analysis.build(), study.structure(jobs=options.jobs).model
climate, rng = build_site(study, settings.levels).climate, np.random.default_rng(0)
results, batches = analyse_simulator(climate, riser, settings)

# The surfaces only choose the sea states. The estimate is unbiased whatever they are.
lattice, densities = Lattice.disc(8.0, 0.05), []
for name, result in results.items():
    hs, tp, maxima = np.hstack([[batch.hs, batch.tp, batch.maxima[name]] for batch in batches])
    long_term = LongTerm.on(lattice, climate, fit_surface(hs, tp, maxima, draws=50, rng=rng)[0], "probability")
    for level in result.levels:
        density = lattice.weight * (long_term.integrand(level.comparison.long_term.value) / lattice.weight) ** 0.7
        densities.append(density / density.sum() * (4 if name == "moment" else 1))
density = np.sum(densities, axis=0) / np.sum(densities)
nodes = pick(density, options.runs, rng)
weights = lattice.weight[nodes] / density[nodes] / options.runs
sampled = riser.simulate(*climate.sea_states(lattice.u1[nodes], lattice.u2[nodes]), run_seeds(99, 0, options.runs))

print(f"{'response':16}{'q':>7}  {'surface, ' + str(settings.max_runs) + ' runs':36}sampling, {options.runs} runs")
for name, result in results.items():
    order = np.argsort(sampled[name])[::-1]
    exceedance = np.cumsum(weights[order]) - weights[order] / 2
    for level in result.levels:
        p, surface = level.level.per_state(climate.states_per_year), level.comparison.long_term
        spread = np.exp(1.96 * np.linalg.norm(weights[order][exceedance <= p]) / p)
        brute = np.interp([p, p * spread, p / spread], exceedance, sampled[name][order])
        cells = ["{:.4g} ({:.4g} to {:.4g})".format(*row) for row in ((surface.value, *surface.interval), brute)]
        print(f"{name:16}{level.level.q:7g}  {cells[0]:36}{cells[1]}")
