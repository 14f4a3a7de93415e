"""The view model: what a result looks like, apart from where it is shown.

An analysis builds a `View`, and the writers turn it into terminal text, HTML, CSV and JSON. All text in it is plain:
each writer escapes it for its own medium. A block that is empty, or None, is left out.
"""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, Any, Literal, Self

from environment.diagnostics import Diagnostic, of_document
from longterm.output.diagnostics import failed_checks
from longterm.output.wording import Document

if TYPE_CHECKING:
    import matplotlib.figure
    from matplotlib.axes import Axes


@dataclass(frozen=True)
class Span:
    """Words that a page marks or links, and that a terminal prints as they are."""

    text: str
    style: Literal["", "strong", "code", "sup", "note", "default"] = ""
    link: str = ""

    def __str__(self) -> str:
        return self.text


Text = str | Sequence[str | Span]


@dataclass(frozen=True)
class Paragraph:
    """In a terminal only a note is wrapped, so that paths and commands can be copied."""

    text: Text
    style: Literal["", "lead", "note", "failed", "contents"] = ""

    def __bool__(self) -> bool:
        return bool(self.text)


@dataclass(frozen=True)
class Items:
    """A list. If it has an `anchor` it is numbered, and a link to "#ANCHOR-2" leads to its second item."""

    texts: Sequence[str]
    anchor: str = ""

    def __bool__(self) -> bool:
        return bool(self.texts)


@dataclass(frozen=True)
class Table:
    """A table for a reader, with its numbers rounded. The first cell of a row is the row's heading."""

    header: Sequence[str]
    rows: Sequence[Sequence[Text]]
    bold_rows: int = 0
    style: Literal["", "signatures"] = ""

    @classmethod
    def of_pairs(cls, pairs: Mapping[str, str], header: Sequence[str] = ("", ""), bold_rows: int = 0) -> Self:
        return cls(header, list(pairs.items()), bold_rows)

    @classmethod
    def of_columns(cls, columns: Mapping[str, Iterable[str]]) -> Self:
        return cls(list(columns), list(zip(*columns.values(), strict=True)))

    def folded(self, width: int) -> list[Self]:
        """Tables of at most `width` columns after the headings of the rows, which each repeats."""
        tables = []
        for start in range(1, len(self.header), width):
            kept = slice(start, start + width)
            rows = [[row[0], *row[kept]] for row in self.rows]
            tables.append(replace(self, header=[self.header[0], *self.header[kept]], rows=rows))
        return tables

    def __bool__(self) -> bool:
        return bool(self.rows)


@dataclass(frozen=True)
class Figure:
    """A plot on one pair of axes. It is drawn only when a page is written, or a user asks for it."""

    caption: str
    draw: Callable[["Axes"], None]
    files: tuple[str, ...] = ()  # which hold its numbers


@dataclass(frozen=True)
class Section:
    """Blocks under a heading, whose rank follows from the nesting. `style` is a class in the page's style sheet."""

    heading: str
    blocks: "Blocks"
    anchor: str = ""
    style: str = ""

    def __bool__(self) -> bool:
        return any(self.blocks)


Block = Paragraph | Items | Table | Figure | Section
Blocks = Sequence[Block | None]
Row = Iterable[Any]


@dataclass(frozen=True)
class DataTable:
    """A CSV file, with every digit. Its rows are read once."""

    header: Sequence[str]
    rows: Iterable[Row]


@dataclass(frozen=True)
class Picture:
    """A PNG file of one or more panels."""

    size: tuple[float, float]  # inches
    draw: Callable[["matplotlib.figure.Figure"], None]


@dataclass(frozen=True)
class View:
    """A result as a command prints it, or as an output folder holds it."""

    document: Document
    blocks: Blocks = ()
    title: str = ""
    files: Mapping[str, DataTable | Picture] = field(default_factory=dict)
    page_file: str = ""  # the name under which a folder holds the blocks
    json_file: str = ""  # and the document

    @property
    def diagnostics(self) -> list[Diagnostic]:
        return of_document(self.document)

    @property
    def failures(self) -> list[Paragraph]:
        """The failed checks, which every writer sets before the blocks."""
        return failures(self.diagnostics)


def failures(diagnostics: Iterable[Diagnostic]) -> list[Paragraph]:
    return [Paragraph(sentence, "failed") for sentence in failed_checks(diagnostics)]


def note(text: Text) -> Paragraph:
    return Paragraph(text, "note")


def file_link(name: str) -> Span:
    return Span(name, link=name)


def together(*blocks: Block | None) -> Section:
    """Blocks that stay on one printed page."""
    return Section("", blocks, style="together")


def exhibit(heading: str, figures: Iterable[Figure | None], words: Blocks, *, wide: bool = False) -> Section:
    """A section in which a lone figure has the words at its side, and several have them above."""
    drawn = [figure for figure in figures if figure]
    if len(drawn) == 1 and not wide:
        return Section(heading, [Section("", [*drawn, together(*words)], style="beside together")])
    return Section(heading, [together(*words, *drawn[:2]), *drawn[2:]])


def warnings_section(document: Document) -> Section:
    """The diagnostics of a page, numbered in the document's order."""
    listed = Items(of_document(document), anchor="warning")
    return Section("Warnings", [listed or Paragraph("There are none.")], anchor="warnings")
