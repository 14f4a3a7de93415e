"""The [response] table of a user's function."""

from typing import Any

from pydantic import field_validator

from environment.errors import InputError
from longterm.study.structure import Context, ResponseKeys, Structure
from response.function import FileFunction, FunctionSimulator


class FunctionKeys(ResponseKeys):
    function: Any
    units: dict[str, str] = {}

    @field_validator("function")
    @classmethod
    def _check(cls, function: Any) -> Any:
        if not callable(function) and not (isinstance(function, str) and function.rpartition(":")[0].endswith(".py")):
            raise ValueError(f'write the file and the function, as in "model.py:maximum", not {function!r}.')
        return function

    def build(self, context: Context) -> Structure:
        if context.duration != context.environment.state_hours * 3600:
            raise InputError("a function gives the maximum of a whole sea state. Leave the duration out.")
        function = self.function
        if isinstance(function, str):
            file, _, name = function.rpartition(":")
            function = FileFunction.load(context.folder / file, name)
        # Unasked, one call at a time: the function may use scratch files or a licence.
        return Structure(model=FunctionSimulator(function, jobs=context.jobs or 1), units=self.units)
