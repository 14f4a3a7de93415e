"""The ledger of each campaign on a set of runs, and what a new one inherits from the others."""

import json
import zlib
from collections.abc import Iterator
from dataclasses import astuple, dataclass, replace
from typing import Any

import numpy as np

from environment.probability import Level
from environment.sea_states import SeaStates
from longterm.execution.store.database import Database
from longterm.execution.store.run_set import RunSet
from reliability.experiments.ledger import Batch, Ledger
from reliability.experiments.runs import Cases, Runs
from reliability.protocols import Simulator
from reliability.settings import Settings
from response.external.command.folders import Case, as_cases


@dataclass(frozen=True, kw_only=True)
class StoredCampaign:
    number: int
    settings: dict[str, Any]
    served: tuple[Level, ...]
    earlier: Batch
    batches: list[Batch]
    is_finished: bool

    def cases(self) -> Iterator[Case]:
        for batch in (self.earlier, *self.batches):
            yield from cases_of(batch)


@dataclass(kw_only=True)
class StoredLedger(Ledger):
    database: Database
    number: int

    def add(self, batch: Batch) -> None:
        self.database.write("INSERT INTO batches (campaign_id, cases) VALUES (?, ?)", (self.number, _packed(batch)))
        super().add(batch)

    def finish(self) -> None:
        self.database.write("UPDATE campaigns SET is_finished = 1 WHERE id = ?", (self.number,))


def campaign_for(runs: RunSet, settings: Settings) -> StoredCampaign:
    """The one with these settings, which is begun here if there is none."""
    key, others = _key(settings), stored_campaigns(runs)
    if found := next((campaign for campaign in others if campaign.settings == key), None):
        return found
    earlier, served = _inheritance(runs, [each for each in others if each.settings["max_runs"] <= settings.max_runs])
    number = runs.database.write(
        "INSERT INTO campaigns (set_id, settings, served, earlier) VALUES (?, ?, ?, ?)",
        (runs.number, json.dumps(key), json.dumps([*map(astuple, served)]), _packed(earlier)),
    )
    return StoredCampaign(number=number, settings=key, served=served, earlier=earlier, batches=[], is_finished=False)


def ledger_of(campaign: StoredCampaign, database: Database, simulator: Simulator) -> Ledger:
    """Inherited runs pass through the simulator, which so learns their units, and tries again those that failed."""
    cases, seeds = campaign.earlier.cases, campaign.earlier.seeds
    earlier = Runs(cases=cases, seeds=seeds, values=simulator.simulate(cases.states, seeds) if cases else {})
    return StoredLedger(
        earlier=earlier, served=campaign.served, batches=[*campaign.batches], database=database, number=campaign.number
    )


def stored_campaigns(runs: RunSet) -> list[StoredCampaign]:
    rows = runs.database.rows
    query = "SELECT id, settings, served, earlier, is_finished FROM campaigns WHERE set_id = ? ORDER BY id"
    batches = "SELECT cases FROM batches WHERE campaign_id = ? ORDER BY id"
    try:
        return [
            StoredCampaign(
                number=number,
                settings=json.loads(settings),
                served=tuple(Level(*level) for level in json.loads(served)),
                earlier=_unpacked(earlier),
                batches=[_unpacked(cases) for (cases,) in rows(batches, number)],
                is_finished=bool(is_finished),
            )
            for number, settings, served, earlier, is_finished in rows(query, runs.number)
        ]
    except (zlib.error, json.JSONDecodeError, TypeError):
        raise runs.database.damaged("a list of runs cannot be read") from None


def cases_of(batch: Batch) -> list[Case]:
    return as_cases(batch.cases.states, batch.seeds)


def _key(settings: Settings) -> dict[str, Any]:
    """What decides where runs are placed, and how many."""
    return {
        "levels": [[level.q, level.return_period] for level in settings.levels],
        "contour": settings.contour,
        "max_runs": settings.max_runs,
        "precision": settings.precision and [settings.precision, settings.confidence],
        "sampling_runs": settings.sampling_runs,
    }


def _inheritance(runs: RunSet, others: list[StoredCampaign]) -> tuple[Batch, tuple[Level, ...]]:
    """Campaigns that knew nothing of each other drew the same seeds. Such runs are not independent, so one is taken."""
    taken: dict[int, Case] = {}
    parts = [Batch(Runs().cases, Runs().seeds)]
    for batch in (batch for campaign in others for batch in campaign.batches):
        cases = cases_of(batch)
        chosen = [at for at, case in enumerate(cases) if case[2] not in taken and runs.find(case)]
        taken |= {cases[at][2]: cases[at] for at in chosen}
        parts.append(_part(batch, chosen))
    if not any(map(runs.has, taken.values())):
        return parts[0], ()
    whole = [each for each in others if each.is_finished and all(taken.get(case[2]) == case for case in each.cases())]
    served = dict.fromkeys(Level(*level) for campaign in whole for level in campaign.settings["levels"])
    cases_taken = Cases.joined(*(part.cases for part in parts))
    return Batch(cases_taken, np.concatenate([part.seeds for part in parts])), tuple(served)


def _part(batch: Batch, positions: list[int]) -> Batch:
    """The runs that happened to finish are no fair sample of their batch, so they lose their weights."""
    cases = batch.cases.select(positions)
    if len(cases) < len(batch.cases):
        cases = replace(cases, weights=np.full(len(cases), np.nan))
    return Batch(cases, batch.seeds[positions])


def _packed(batch: Batch) -> bytes:
    cases = batch.cases
    columns = {**cases.states.columns, "purpose": cases.purposes, "weight": cases.weights, "seed": batch.seeds}
    return zlib.compress(json.dumps({name: column.tolist() for name, column in columns.items()}).encode())


def _unpacked(content: bytes) -> Batch:
    columns = json.loads(zlib.decompress(content))
    hs, tp, weights = (np.array(columns[name], dtype=float) for name in ("hs", "tp", "weight"))
    cases = Cases(SeaStates(hs, tp), np.array(columns["purpose"], dtype=str), weights)
    return Batch(cases, np.array(columns["seed"], np.int64))
