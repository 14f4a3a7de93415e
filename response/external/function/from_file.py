"""A user's function that lies in a file."""

import contextlib
import sys
import traceback
from dataclasses import dataclass, field
from functools import lru_cache
from pathlib import Path
from types import ModuleType
from uuid import uuid4

from environment.errors import InputError
from response.external.function.arguments import Binding, binding_of
from response.external.function.imports import Dependencies, dependencies_of
from response.external.function.last_call import running
from response.external.function.module_space import ONE_AT_A_TIME, ModuleSpace


@dataclass(frozen=True)
class Loaded:
    module: ModuleType
    space: ModuleSpace
    dependencies: Dependencies
    borrowed: list[str]
    """The user's own modules that the caller had imported already, and which may differ from their files."""
    binding: Binding


@dataclass(frozen=True)
class FileFunction:
    """It travels to another process by name, and is loaded there."""

    path: Path
    name: str
    source: bytes
    import_folders: tuple[Path, ...] = ()  # beyond its own
    # Each analysis loads it anew, so that nothing it imports or reads is served from an earlier one.
    token: str = field(default_factory=lambda: uuid4().hex)

    @classmethod
    def load(cls, path: Path, name: str) -> "FileFunction":
        try:
            function = cls(path.resolve(), name, path.resolve().read_bytes())
        except OSError as error:
            raise InputError(f"cannot read {path}: {error.strerror}. Paths are relative to the study file.") from None
        _ = function.loaded  # so that a fault shows before any run
        return function

    @property
    def loaded(self) -> Loaded:
        with ONE_AT_A_TIME:
            return _load(self)

    def __call__(self, hs: float, tp: float, seed: int) -> object:
        loaded = self.loaded
        with loaded.space.entered():
            return loaded.binding.call(getattr(loaded.module, self.name), hs, tp, seed)

    def __str__(self) -> str:
        return f"{self.path.name}:{self.name}"


@lru_cache(maxsize=4)
def _load(function: FileFunction) -> Loaded:
    path, space = function.path, ModuleSpace([function.path.parent, *function.import_folders])
    module = ModuleType(f"_longterm_model_{path.stem}")
    module.__file__ = str(path)
    with space.entered():
        found = dependencies_of(function.source).modules
    outside = {name: getattr(each, "__file__", None) for name, each in tuple(sys.modules.items())}
    namesakes = [name for name, spec in found.items() if outside.get(name, spec.origin) != spec.origin]
    for name in (module.__name__, *namesakes):
        space.claim(name)
    with space.entered():
        sys.modules[module.__name__] = module
        try:
            with running(f"loading {path.name}"):
                exec(compile(function.source, path, "exec", dont_inherit=True), module.__dict__)
        except KeyboardInterrupt:
            raise
        except BaseException as error:
            raise InputError(f"{path.name} failed on loading: {describe(error)}. Mend that file.") from error
        dependencies = dependencies_of(function.source)  # again, as the file may have added to the import path
    if not callable(target := getattr(module, function.name, None)):
        raise InputError(f"{path.name} has no function '{function.name}'. Define {function.name}(hs, tp, seed) there.")
    borrowed = [name for name in dependencies.modules if name in outside and name not in namesakes]
    return Loaded(module, space, dependencies, borrowed, binding_of(target))


def describe(error: BaseException) -> str:
    """The exception, and the line of the user's own code that it came through."""
    ours = (str(Path(__file__).parents[2] / "x")[:-1], contextlib.__file__)
    frames = [frame for frame in traceback.extract_tb(error.__traceback__) if not frame.filename.startswith(ours)]
    own = [frame for frame in frames if frame.filename == frames[0].filename]
    place = f" ({Path(own[-1].filename).name}, line {own[-1].lineno})" if own else ""
    return f"{type(error).__name__}: {error}{place}"
