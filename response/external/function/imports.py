"""What a Python file may come to use, as far as its source tells. An import inside a function counts too."""

import ast
import sys
import warnings
from collections.abc import Iterator
from dataclasses import dataclass, field
from importlib.machinery import ModuleSpec, all_suffixes
from pathlib import Path

from response.external.function.module_space import is_local, locate, places


@dataclass
class Dependencies:
    modules: dict[str, ModuleSpec] = field(default_factory=dict)  # the user's own, by top-level name
    packages: set[str] = field(default_factory=set)  # installed, or not to be found
    imports: set[str] = field(default_factory=set)  # all of these, and those of the standard library
    words: set[str] = field(default_factory=set)  # every literal string, since some name files

    def files(self) -> dict[str, Path]:
        """Each module's files, by their paths from where the module is found."""
        return {name: file for spec in self.modules.values() for name, file in _files(spec)}

    def folders(self) -> list[Path]:
        return sorted({place.parent for spec in self.modules.values() for place in places(spec)})


def dependencies_of(source: bytes) -> Dependencies:
    """Modules are sought on the import path as it is now."""
    dependencies, waiting = Dependencies(), [source]
    while waiting:
        nodes = _nodes(waiting.pop())
        dependencies.words |= {
            node.value for node in nodes if isinstance(node, ast.Constant) and isinstance(node.value, str)
        }
        dependencies.imports |= _imported(nodes)
        for name in dependencies.imports - {
            *dependencies.modules,
            *dependencies.packages,
            *sys.stdlib_module_names,
            "__main__",
        }:
            if (spec := locate(name)) and is_local(spec):
                dependencies.modules[name] = spec
                waiting += [file.read_bytes() for _, file in _files(spec) if file.suffix == ".py"]
            else:
                dependencies.packages.add(name)
    return dependencies


def _nodes(source: bytes) -> list[ast.AST]:
    """A file that cannot be parsed will say so itself, if it is ever imported."""
    try:
        with warnings.catch_warnings(action="ignore"):
            return list(ast.walk(ast.parse(source)))
    except (SyntaxError, ValueError, RecursionError):
        return []


def _imported(nodes: list[ast.AST]) -> set[str]:
    names = [alias.name for node in nodes if isinstance(node, ast.Import) for alias in node.names]
    names += [node.module for node in nodes if isinstance(node, ast.ImportFrom) and node.module and not node.level]
    return {name.partition(".")[0] for name in names}


def _files(spec: ModuleSpec) -> Iterator[tuple[str, Path]]:
    for place in places(spec):
        for file in sorted(place.rglob("*")) if place.is_dir() else [place]:
            if file.name.endswith(tuple(all_suffixes())) and "__pycache__" not in file.parts and file.is_file():
                yield file.relative_to(place.parent).as_posix(), file
