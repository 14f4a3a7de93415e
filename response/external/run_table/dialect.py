"""Write rows the way that a table's present rows are written."""

import csv
import io
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

from environment.io.tables.cells import SPACES
from response.external.run_table.file import RunFile
from response.external.run_table.inputs import decimal_mark

_WIDE = ("utf-32-le", "utf-32-be", "utf-16-le", "utf-16-be")


@dataclass(frozen=True, kw_only=True)
class Dialect:
    encoding: str = "utf-8"
    separator: str = ","
    line_end: str = "\n"
    ends_line: bool = True
    marks: dict[str, str] = field(default_factory=dict)  # the decimal mark, by the role of a column

    def number(self, role: str, text: str) -> str:
        return text.replace(".", self.marks.get(role, "."))

    def encoded(self, rows: Iterable[Sequence[str]]) -> bytes:
        """What goes after the file's last byte."""
        lines = [""] * (not self.ends_line) + [self._line(row) for row in rows]
        return "".join(line + self.line_end for line in lines).encode(self.encoding, errors="replace")

    def _line(self, cells: Sequence[str]) -> str:
        if self.separator == SPACES:
            line = " ".join(cell if re.fullmatch(r"\S+", cell) else f'"{cell}"' for cell in cells)
            return re.sub(r'( "")+$', "", line)
        text = io.StringIO()
        csv.writer(text, delimiter=self.separator, lineterminator="\n").writerow(cells)
        return text.getvalue()[:-1]


def dialect_of(data: bytes, file: RunFile | None) -> Dialect:
    encoding = _encoding(data)
    text = data.decode(encoding, errors="replace").lstrip("\ufeff")
    ends = re.findall(r"\r*\n|\r", text)
    return Dialect(
        encoding=encoding,
        separator=file.table.separator if file else ",",
        line_end=ends[-1] if ends else "\n",
        ends_line=not text or text.endswith(("\r", "\n")),
        marks=_marks(file) if file else {},
    )


def _encoding(data: bytes) -> str:
    """Without a byte-order mark of its own, since the file has one already or none."""
    for encoding in _WIDE:
        start = data[:4].decode(encoding, errors="replace")[:1]
        if start and (start == "\ufeff" or ord(start) < 256):
            return encoding
    try:
        data.decode("utf-8")
    except UnicodeDecodeError:
        return "cp1252"
    return "utf-8"


def _marks(file: RunFile) -> dict[str, str]:
    """Each column keeps its own mark. Spreadsheets use semicolons where the comma is the decimal mark."""
    usual = decimal_mark(file.cells("hs") + file.cells("tp"))
    if not usual and file.table.separator != ",":
        usual = decimal_mark([cell for column in file.columns for cell in column.cells])
    usual = usual or ("," if file.table.separator == ";" else ".")
    return {role: decimal_mark(file.cells(role)) or usual for role in ("hs", "tp", "weight")}
