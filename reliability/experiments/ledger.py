"""What a campaign must remember, so that it can go on after a stop, or build on the runs of another."""

from dataclasses import dataclass, field

from environment.common.arrays import Integers
from environment.probability import Level
from reliability.experiments.runs import Cases, Runs


@dataclass(frozen=True)
class Batch:
    cases: Cases
    seeds: Integers


@dataclass(kw_only=True)
class Ledger:
    """A campaign's batches, in memory. The run store's subclass also writes each to disk."""

    earlier: Runs = field(default_factory=Runs)
    """The finished runs that other campaigns had when this one first began."""
    served: tuple[Level, ...] = ()
    """The levels of those among them that had come to their end."""
    batches: list[Batch] = field(default_factory=list)
    """This campaign's own, in order. The last may be only partly run."""

    def add(self, batch: Batch) -> None:
        """Called before any of its runs starts."""
        self.batches.append(batch)

    def finish(self) -> None:
        """Called when every batch is run, and no more is needed."""
