"""The processes, the store and the cluster with which one command makes all its runs."""

import os
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from threadpoolctl import threadpool_limits

from longterm.execution.cluster.connection import Cluster, connected, require_address
from longterm.execution.store.session import Store


@dataclass
class Backend:
    """It opens the store and the cluster at first need, as a study may have no runs to make."""

    jobs: int | None
    store: Store
    scheduler: str | None
    _resources: ExitStack

    @property
    def tracks_inputs(self) -> bool:
        """Whether runs are stored or sent elsewhere, so that their inputs must be known."""
        return bool(self.store.folder or self.scheduler)

    @cached_property
    def cluster(self) -> Cluster | None:
        return self._resources.enter_context(connected(self.scheduler)) if self.scheduler else None


@contextmanager
def open_backend(
    jobs: int | None,
    store: str | os.PathLike[str] | None = None,
    fresh: bool = False,
    scheduler: str | None = None,
) -> Iterator[Backend]:
    """The backend for these keywords of an analysis."""
    if scheduler is not None:
        require_address(scheduler)
    folder = None if store is None else Path(store).absolute()  # a user's function may change the working folder
    # One BLAS thread is faster on these small matrices, and makes the last digits the same on any core count.
    with threadpool_limits(1, "blas"), ExitStack() as resources:
        backend = Backend(jobs, Store(folder, fresh, resources), scheduler, resources)
        yield backend
        backend.store.announce_reuse()
