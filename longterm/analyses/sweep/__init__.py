"""One study over many values of its keys."""

from longterm.output.wording import Document

SWEEP_FORMAT = 1
Values = dict[str, object]  # by study key

__all__ = ["SWEEP_FORMAT", "Document", "Values"]
