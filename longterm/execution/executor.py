"""Where a simulator's runs are made, and where they are kept."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass, field, replace
from pathlib import Path

from environment.errors import InputError
from longterm.execution.cluster.built_in import OnCluster
from longterm.execution.cluster.bundle import pack
from longterm.execution.cluster.connection import Cluster, connected
from longterm.execution.cluster.function import Caller
from longterm.execution.store.opening import opened
from longterm.execution.store.session import Session
from longterm.execution.tracking.identity import Identity, identify
from longterm.study.loading import Study
from reliability.experiments.ledger import Ledger
from reliability.protocols import Simulator
from reliability.settings import Settings
from response.external.command.simulator import CommandSimulator
from response.external.function.simulator import FunctionSimulator
from response.external.tracking.watching import Seen


@dataclass(frozen=True, kw_only=True)
class ExecutionOptions:
    store: Path | None
    scheduler: str | None
    fresh: bool

    @property
    def is_plain(self) -> bool:
        return self.store is None and self.scheduler is None


@dataclass(frozen=True)
class Executor:
    simulator: Simulator
    ledger: Ledger = field(default_factory=Ledger)
    end: Callable[[], Iterable[str]] = tuple  # gives the warnings, once all runs are made


@contextmanager
def making(
    simulator: Simulator,
    means: ExecutionOptions,
    *,
    study: Study,
    records: object,
    settings: Settings,
    built: Seen | None,
) -> Iterator[Executor]:
    """`built` is what was used to build the simulator. Plain means need not know."""
    if built is None:
        yield Executor(simulator)
        return
    with study.blame("response"), ExitStack() as stack:
        identity = identify(study, records, simulator, built)
        if means.scheduler:
            _refuse_commands(simulator)
            simulator = _sent_to(stack.enter_context(connected(means.scheduler)), simulator, identity, built)
        database = stack.enter_context(opened(None if identity.doubt else means.store))
        session = Session(database, identity, built, fresh=means.fresh)
        simulator = session.reusing(simulator)
        doubts = [f"no run is stored or reused: {identity.doubt}."] if identity.doubt and means.store else []
        maker = Executor(simulator, session.ledger(simulator, settings), lambda: [*doubts, *session.end()])
        resources = stack.pop_all()
    with resources:
        yield maker


def _sent_to(cluster: Cluster, simulator: Simulator, identity: Identity, built: Seen) -> Simulator:
    if isinstance(simulator, FunctionSimulator):
        return replace(simulator, elsewhere=Caller(cluster, pack(simulator.function, identity, built)))
    return OnCluster(simulator, cluster)


def _refuse_commands(simulator: Simulator) -> None:
    if isinstance(simulator, CommandSimulator):
        raise InputError(
            'kind = "command" cannot use a scheduler. Leave that out, start the command with "srun" or the like, and '
            "set --jobs. Or call the program from a Python function."
        )
