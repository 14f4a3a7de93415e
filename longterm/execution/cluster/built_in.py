"""One of Longterm's own simulators, run on a cluster."""

from collections import defaultdict
from contextlib import closing
from dataclasses import dataclass
from functools import partial
from math import ceil

import numpy as np

from environment.common.arrays import Array, Integers
from environment.errors import InputError
from environment.sea_states import SeaStates
from longterm.execution.cluster.connection import Cluster
from reliability.protocols import Finished, Simulator
from response.finished import unheard

LANES = 16  # as in response.lanes, whose import would load numba
FEWEST_RUNS, MOST_RUNS = 4 * LANES, 16 * LANES


@dataclass(frozen=True)
class OnCluster:
    simulator: Simulator
    cluster: Cluster

    def simulate(self, states: SeaStates, seeds: Integers, finished: Finished = unheard) -> dict[str, Array]:
        share = LANES * ceil(len(states.hs) / sum(self.cluster.workers()) / LANES)
        size = min(max(share, FEWEST_RUNS), MOST_RUNS)
        order = np.argsort(states.tp, kind="stable")  # runs of like period share a step, and so fill the lanes
        parts = (order[start : start + size] for start in range(0, len(order), size))
        work = (partial(_make, self.simulator, at, states.hs[at], states.tp[at], seeds[at]) for at in parts)
        maxima: dict[str, Array] = defaultdict(lambda: np.empty(len(states.hs)))
        with closing(self.cluster.results(lambda: next(work, None))) as results:
            for result in results:
                if isinstance(result, InputError):
                    raise result
                for name, values in result[1].items():
                    maxima[name][result[0]] = values
                finished(*result)
        return dict(maxima)


def _make(
    simulator: Simulator, positions: Integers, hs: Array, tp: Array, seeds: Integers
) -> tuple[Integers, dict[str, Array]] | InputError:
    try:
        return positions, simulator.simulate(SeaStates(hs, tp), seeds)
    except InputError as error:
        return error
