"""A YAML document as text that remembers its line numbers. No tag is acted on and no value converted."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

from environment.errors import InputError
from environment.io.tables.table import line_error

_DEEPEST = 100


@dataclass(frozen=True)
class Node:
    path: Path
    name: str
    raw: Any  # PyYAML's node

    @property
    def line(self) -> int:
        return self.raw.start_mark.line + 1

    def error(self, problem: str) -> InputError:
        return line_error(self.path, self.line, f"{self.name} {problem}")

    def text(self) -> str:
        return self._value("scalar", "one value")

    def items(self) -> list["Node"]:
        if self.raw.value in ("", "~"):
            return []
        return [Node(self.path, self.name, item) for item in self._value("sequence", "a list")]

    def entries(self) -> dict[str, "Node"]:
        entries: dict[str, Node] = {}
        for key, value in self._value("mapping", "a table of names and values"):
            name = Node(self.path, "a name", key).text()
            if name in entries:
                raise Node(self.path, name, key).error("is given twice. Keep one.")
            entries[name] = Node(self.path, name, value)
        return entries

    def child(self, name: str) -> "Node":
        if not (child := self.entries().get(name)):
            raise self.error(f"has no {name}. The file may be cut off; save the whole model from OrcaFlex as .yml.")
        return child

    def _value(self, kind: str, description: str) -> Any:
        if self.raw.id != kind:
            raise self.error(f"must be {description}. The file may be cut off; save it again from OrcaFlex.")
        return self.raw.value


def parse_yaml(path: Path, text: str) -> Node:
    import yaml  # type: ignore[import-untyped]

    loader, depth = getattr(yaml, "CBaseLoader", yaml.BaseLoader), 0
    try:
        for event in yaml.parse(text, loader):  # the composer recurses without a limit
            depth += isinstance(event, yaml.CollectionStartEvent) - isinstance(event, yaml.CollectionEndEvent)
            if depth > _DEEPEST:
                raise InputError(f"{path}: is nested over {_DEEPEST} deep. Check that it is the right file.")
        root = yaml.compose(text, loader)
    except yaml.YAMLError as error:
        mark, problem = getattr(error, "problem_mark", None), getattr(error, "problem", None) or "a bad character"
        place = f", line {mark.line + 1}" if mark else ""
        raise InputError(
            f"{path}{place}: this is not valid YAML ({problem}). It may be cut off; save it again from OrcaFlex."
        ) from None
    if root is None:
        raise InputError(f"{path}: holds no data. It may be cut off; save it again from OrcaFlex.")
    return Node(path, "the file", root)
