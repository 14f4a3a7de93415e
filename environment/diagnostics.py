"""What there is to say of a result beside its numbers, as data."""

from collections.abc import Iterable
from typing import Any, Literal, Self

Severity = Literal["note", "warning"]


class Diagnostic(str):
    """A message with a stable code, a severity, and the responses that it bears on; none stands for all.

    It is a string, since the released lists of `warnings` hold strings. Write the code out in each call, as the
    manual's list of diagnostics is read from the source.

    >>> wide = Diagnostic("morison-diffraction", "the column is too wide.").prefixed("At q = 0.01: ").about("shear")
    >>> wide, wide.code, wide.responses
    ('At q = 0.01: the column is too wide.', 'morison-diffraction', ('shear',))
    """

    code: str
    severity: Severity
    responses: tuple[str, ...]

    def __new__(cls, code: str, message: str, severity: Severity = "warning", responses: Iterable[str] = ()) -> Self:
        diagnostic = super().__new__(cls, message)
        diagnostic.code = code
        diagnostic.severity = severity
        diagnostic.responses = tuple(responses)
        return diagnostic

    def __getnewargs__(self) -> tuple[Any, ...]:
        return self.code, self.message, self.severity, self.responses

    @property
    def message(self) -> str:
        return str.__str__(self)

    def reworded(self, message: str) -> Self:
        return type(self)(self.code, message, self.severity, self.responses)

    def prefixed(self, place: str) -> Self:
        """With the file, the key or the level that it is about before the message."""
        return self.reworded(place + self.message)

    def about(self, *responses: str) -> Self:
        return type(self)(self.code, self.message, self.severity, responses)

    def as_dict(self) -> dict[str, Any]:
        return {"code": self.code, "severity": self.severity, "message": self.message, "responses": [*self.responses]}


def as_keys(diagnostics: Iterable[Diagnostic]) -> dict[str, Any]:
    """The keys `warnings` and `diagnostics` of a JSON document."""
    listed = list(diagnostics)
    return {
        "warnings": [each.message for each in listed if each.severity == "warning"],
        "diagnostics": [each.as_dict() for each in listed],
    }


def of_document(document: dict[str, Any]) -> list[Diagnostic]:
    """Those of a JSON document. Release 0.1 stored only the messages."""
    if "diagnostics" not in document:
        return [Diagnostic("stored-without-code", message) for message in document.get("warnings", ())]
    return [Diagnostic(**each) for each in document["diagnostics"]]
