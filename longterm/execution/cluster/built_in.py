"""One of Longterm's own simulators, run on a cluster."""

from contextlib import closing
from functools import partial
from math import ceil

import numpy as np

from environment.common.arrays import Integers
from environment.errors import InputError
from environment.sea_states import SeaStates
from longterm.execution.cluster.connection import Cluster
from longterm.execution.job import Job
from longterm.execution.reducers import LANES, Finished, Result


def run_in_batches(
    cluster: Cluster, job: Job[Result], states: SeaStates, seeds: Integers, finished: Finished[Result]
) -> None:
    """Shares the runs among the workers' threads, in batches that fill the SIMD lanes."""
    per_thread = len(seeds) / sum(cluster.workers())
    size = min(LANES * ceil(per_thread / LANES), job.reducer.batch_size)
    order = np.argsort(states.tp, kind="stable")  # runs of like period share a time step
    batches = (order[start : start + size] for start in range(0, len(order), size))
    tasks = (partial(_run_batch, job, batch, states.select(batch), seeds[batch]) for batch in batches)
    with closing(cluster.results(partial(next, tasks, None))) as replies:
        for reply in replies:
            if isinstance(reply, InputError):
                raise reply
            finished(reply)


def _run_batch(
    job: Job[Result], positions: Integers, states: SeaStates, seeds: Integers
) -> dict[int, Result] | InputError:
    try:
        return job.results(positions.tolist(), states, seeds)
    except InputError as error:
        return error
