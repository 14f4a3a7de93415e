"""The [response] table of a user's function."""

from collections.abc import Iterator
from typing import Annotated, Any

from pydantic import ValidationInfo, WithJsonSchema, field_validator

from environment.diagnostics import Diagnostic
from environment.errors import InputError
from longterm.study.external.simulator_keys import CodeKeys
from longterm.study.structure import Context, Structure
from response.external.function.arguments import Binding, Bound, binding_of, check_parameter_names
from response.external.function.from_file import FileFunction
from response.external.function.series import FunctionSeries, extremes_of
from response.external.function.simulator import FunctionSimulator, Maximum

Function = Annotated[Any, WithJsonSchema({"type": "string", "pattern": r"\.py:"})]  # from Python, also a callable


class FunctionKeys(CodeKeys):
    function: Function = None
    series: Function = None

    @field_validator("function", "series")
    @classmethod
    def _check(cls, function: Any, about: ValidationInfo) -> Any:
        if not callable(function) and not (isinstance(function, str) and function.rpartition(":")[0].endswith(".py")):
            name = "maximum" if about.field_name == "function" else "history"
            raise ValueError(f'write the file and the function, as in "model.py:{name}", not {function!r}.')
        return function

    def require_consistent(self) -> None:
        if not self.given("function", "series"):
            raise ValueError(
                'the key function is missing. Add function = "model.py:maximum", or series = "model.py:history" for '
                "one that gives time series."
            )

    def build(self, context: Context) -> Structure:
        if self.asks_other_duration(context):
            length = f"a run of {self.run_hours:g} hours" if self.run_hours else "a whole sea state"
            raise InputError(f"a function gives the maximum of {length}. Leave the duration out.")
        self.require_dependencies(context)
        history = None if self.series is None else _loaded(self.series, context)
        if self.function is None:
            assert history is not None
            maximum, given = extremes_of(history, frozenset(self.minima or ()), self.run_seconds(context)), [history]
        else:
            maximum = _loaded(self.function, context)
            given = [maximum] if history is None else [maximum, history]
        warnings = tuple(warning for function in given for warning in _check_names(function))
        series = None if history is None else FunctionSeries(function=history, units=self.units)
        return Structure(model=FunctionSimulator(maximum), series=series, warnings=warnings, **self.shared())


def _loaded(function: str | Maximum, context: Context) -> Maximum:
    if not isinstance(function, str):
        binding = binding_of(function)
        return function if binding == Binding() else Bound(function, binding)
    file, _, name = function.rpartition(":")
    return FileFunction.load(context.folder / file, name)


def _check_names(function: Maximum) -> Iterator[Diagnostic]:
    if isinstance(function, FileFunction):
        return check_parameter_names(getattr(function.loaded.module, function.name), str(function))
    own = function.function if isinstance(function, Bound) else function
    return check_parameter_names(own, getattr(own, "__name__", "the function"))
