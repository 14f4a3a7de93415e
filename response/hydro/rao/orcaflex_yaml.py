"""Read a vessel type's displacement RAOs from an OrcaFlex text data file (.yml)."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from environment.diagnostics import Diagnostic
from environment.errors import InputError
from environment.io.tables.numbers import to_numbers
from environment.io.tables.table import Column, line_error
from response.hydro.rao.conventions import DOFS, METRES, Choices
from response.hydro.rao.orcaflex import (
    SETTING_NAMES,
    Block,
    Settings,
    choose_draught,
    length_unit,
    orcaflex_rows,
    setting,
)
from response.hydro.rao.rows import Rows, as_columns
from response.hydro.rao.table import Point

_DEEPEST = 100
_FREQUENCIES = ("RAOPeriodOrFrequency", "RAOPeriodOrFreq")


@dataclass(frozen=True)
class Node:
    """Part of a YAML document, as text with its line number. No tag is acted on and no value converted."""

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


def _parse_yaml(path: Path, text: str) -> Node:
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


def is_orcaflex_yaml(text: str) -> bool:
    return re.search(r"(?m)\A\s*%YAML|^ *(VesselTypes|DisplacementRAOs) *:", text) is not None


def read_orcaflex_yaml(path: Path, text: str, given: Choices) -> Rows:
    model = _parse_yaml(path, text)
    draughts = dict(_draughts(model))
    if not draughts:
        raise InputError(f"{path}: no vessel type has DisplacementRAOs. Save the whole model from OrcaFlex as .yml.")
    name = choose_draught(path, list(draughts), given)
    vessel_type, raos = draughts[name]
    _refuse_open_end(raos, text)
    settings = _settings(model.entries().get("General")) | _settings(vessel_type)
    vessel_type.child("WavesReferredToBy")
    if not (blocks := [_block(table) for table in raos.child("RAOs").items()]):
        raise raos.error("has no RAOs. Choose another draught, or add them.")
    metres = METRES[length_unit(path, settings)]
    origin = _point(raos.child("RAOOrigin"), metres)
    phase_origin = _point(node, metres, origin) if (node := raos.entries().get("PhaseOrigin")) else origin
    rows = orcaflex_rows(path, name, blocks, settings, given)
    moved = ("Phases are moved from its PhaseOrigin to its RAOOrigin.",) * (phase_origin[:2] != origin[:2])
    warnings = tuple(_check_vessel_lengths(model, vessel_type))
    return replace(rows, origin=origin, phase_origin=phase_origin, notes=rows.notes + moved, warnings=warnings)


def _draughts(model: Node) -> Iterator[tuple[str, tuple[Node, Node]]]:
    """By `vessel type/draught`: the vessel type and the draught's displacement RAOs."""
    for vessel_type in model.child("VesselTypes").items():
        for draught in vessel_type.child("Draughts").items():
            if raos := draught.entries().get("DisplacementRAOs"):
                yield f"{vessel_type.child('Name').text()}/{draught.child('Name').text()}", (vessel_type, raos)


def _refuse_open_end(raos: Node, text: str) -> None:
    """YAML that is cut between two rows is still valid, so something must follow the RAOs."""
    after = text.split("\n")[raos.raw.end_mark.line :]
    if not any(re.match(r"\.\.\.|[ -]*\w+ *:", line) for line in after) or after[0].lstrip(" -").startswith("RAO"):
        raise raos.error("runs to the end of the file, which may be cut off. If it is whole, add a last line '...'.")


def _settings(node: Node | None) -> Settings:
    entries = node.entries() if node else {}
    return {name: setting(at.path, at.line, name, at.text()) for name, at in entries.items() if name in SETTING_NAMES}


def _number(node: Node) -> float:
    column = Column(node.path, node.name, [node.text()], [node.line])
    if abs(value := to_numbers(column).item()) > 1e9:
        raise column.error(0, "is too large to be real. Mend it.")
    return value


def _point(node: Node, metres: float, default: Point | None = None) -> Point:
    if len(items := node.items()) != 3:
        raise node.error("must be [x, y, z]. Mend it.")
    x, y, z = (
        default[at] if default and each.text() == "~" else metres * _number(each) for at, each in enumerate(items)
    )
    return x, y, z


def _block(table: Node) -> Block:
    found = [node for key, node in table.entries().items() if key.startswith(_FREQUENCIES)]
    names = [name.strip() for name in found[0].name.split(",")] if len(found) == 1 else []
    wanted = {dof: (f"RAO{dof.title()}Amp", f"RAO{dof.title()}Phase") for dof in DOFS}
    if sorted(names[1:]) != sorted(name for pair in wanted.values() for name in pair) or not found[0].items():
        raise table.error(
            "needs one table headed 'RAOPeriodOrFrequency, RAOSurgeAmp, RAOSurgePhase, ...', with all six motions. "
            "The file may be cut off; save it again from OrcaFlex."
        )
    rows = [(row.line, [cell.text() for cell in row.items()]) for row in found[0].items()]
    columns = dict(zip(names, as_columns(table.path, names, rows), strict=True))
    return Block(
        direction=_number(table.child("RAODirection")),
        frequency=columns[names[0]],
        motions={dof: (columns[amplitude], columns[phase]) for dof, (amplitude, phase) in wanted.items()},
    )


def _check_vessel_lengths(model: Node, vessel_type: Node) -> Iterator[Diagnostic]:
    """OrcaFlex scales a vessel type's RAOs to the length of each vessel that uses it."""
    name, length = vessel_type.child("Name").text(), _length(vessel_type)
    for vessel in vessels.items() if (vessels := model.entries().get("Vessels")) else ():
        kind, own = vessel.entries().get("VesselType"), _length(vessel)
        if kind and kind.text() == name and length and own and own != length:
            yield Diagnostic(
                "rao-not-scaled",
                f"{model.path.name} has a vessel of length {own:g} whose type, {name}, has length {length:g}. The "
                "RAOs are used as tabulated for the type, and are not scaled to that vessel.",
            )


def _length(node: Node) -> float | None:
    length = node.entries().get("Length")
    return _number(length) if length and length.text() != "~" else None
