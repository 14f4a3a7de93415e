"""One analysis's use of a store."""

from collections.abc import Iterator
from dataclasses import replace

from longterm.execution.store.campaigns import campaign_for, ledger_of
from longterm.execution.store.choice import choose_runs
from longterm.execution.store.database import Database
from longterm.execution.store.reusing import Keeper, Reusing
from longterm.execution.tracking.identity import Identity
from longterm.execution.tracking.tracker import InputTracker
from longterm.notices import listed, notice
from reliability.experiments.ledger import Ledger
from reliability.protocols import Simulator
from reliability.settings import Settings
from response.external.command.simulator import CommandSimulator
from response.external.function.simulator import FunctionSimulator
from response.external.tracking.watching import Seen


class Session:
    def __init__(self, database: Database, identity: Identity, built: Seen, *, fresh: bool) -> None:
        self._runs = choose_runs(database, identity, fresh=fresh)
        self._tracker = InputTracker(self._runs, identity, built)
        self._announced = 0

    def reusing(self, simulator: Simulator) -> Simulator:
        keeper = Keeper(self._runs, self._tracker.look)
        if isinstance(simulator, CommandSimulator):
            simulator.memory = keeper  # it judges each run by its first, so it must meet the stored ones too
            return simulator
        if isinstance(simulator, FunctionSimulator):
            simulator = replace(simulator, saw=self._tracker.saw)
        return Reusing(simulator, keeper)

    def ledger(self, simulator: Simulator, settings: Settings) -> Ledger:
        campaign = campaign_for(self._runs, settings)
        self._announce(sum(map(self._runs.has, campaign.cases())))
        return ledger_of(campaign, self._runs.database, simulator)

    def end(self) -> Iterator[str]:
        """Gives the warnings. A campaign may have planned runs that another had made, so the count may have grown."""
        self._announce(self._runs.reused)
        self._tracker.end()
        return self._tracker.doubts()

    def _announce(self, count: int) -> None:
        if count <= self._announced:
            return
        words = f"Reusing {count:,} runs from {self._runs.database.path}. --fresh makes them again."
        if own := self._tracker.unchecked():
            words += f" Taken as output, and not checked for changes: {listed(own)}."
        notice(words)
        self._announced = count
