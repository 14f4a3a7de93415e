"""The keys of a simulator of the user's own that Longterm starts."""

import os
from pathlib import Path
from typing import Annotated

from pydantic import Field

from environment.errors import InputError
from longterm.study.environment.sources import expand
from longterm.study.external.simulator_keys import SimulatorKeys
from longterm.study.reading.table import OneOrMore
from longterm.study.structure import Context


class CodeKeys(SimulatorKeys):
    depends_on: OneOrMore[Annotated[str, Field(min_length=1)]] | None = None

    def dependencies(self, folder: Path) -> list[Path]:
        return [path for pattern in self.depends_on or () for path in expand(pattern, folder)]

    def require_dependencies(self, context: Context) -> None:
        """A slip in a name would leave the real file unwatched."""
        for path in self.dependencies(context.folder):
            if "\0" in str(path) or not os.access(path, os.R_OK):
                raise InputError(
                    f"depends_on names {path}, which cannot be read. Paths are relative to the study file."
                )
