"""The one place that opens and decodes a user's text file, and says why it cannot."""

import codecs
import gzip
import io
import os
import re
import zlib
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from environment.errors import InputError

MEGABYTE = 1_000_000
LIMIT_BYTES = 500 * MEGABYTE
MOST_ROWS = 10_000_000

# UTF-32 comes first: its little-endian mark begins with that of UTF-16.
_BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8",
}
GZIP, ZIP, OLD_OFFICE = b"\x1f\x8b", b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
NETCDF_SIGNATURES = (b"CDF\x01", b"CDF\x02", b"CDF\x05", b"\x89HDF")
_BINARY_FORMATS = {
    NETCDF_SIGNATURES: "a NetCDF or HDF5 file. Unpack it if it is gzipped, or export the data as CSV",
    (ZIP,): "an Excel workbook or a zip archive. Save the sheet as CSV, or unpack the archive",
    (OLD_OFFICE,): "an Excel workbook or another Office file. Save the sheet as CSV",
    (b"\xfd7zXZ", b"7z\xbc\xaf", b"BZh91AY", b"\x28\xb5\x2f\xfd"): "an archive other than gzip. Unpack it first",
    (b"GRIB\x00",): "a GRIB file. Download or convert the data as NetCDF",
    (b"%PDF-",): "a PDF document. Export the data as CSV",
}
_CONTROL_CHARACTER = re.compile(r"[\x00-\x08\x0e-\x19]")
ESCAPES = {"\a": r"\a", "\b": r"\b", "\t": r"\t", "\n": r"\n", "\v": r"\v", "\f": r"\f", "\r": r"\r"}
_CONTROL = re.compile(r"[\x00-\x1f]")


def read_text(path: Path, *, limit_bytes: int = LIMIT_BYTES) -> str:
    """The text of a file, gzipped or not and in any usual encoding, with every line end made a newline.

    The limit holds both for the file and for what it unpacks to.
    """
    data = _read_bytes(path, limit_bytes)
    if data.startswith(GZIP):
        data = _unpack(path, data, limit_bytes)
    for signatures, description in _BINARY_FORMATS.items():
        if data.startswith(signatures):
            raise InputError(f"{path}: only text files can be read, and this is {description}.")
    # DOS tools close a file with Ctrl-Z, and joined files carry a byte-order mark each.
    text = _decode(path, data).rstrip("\x1a").replace("\ufeff", "")
    if "\0" in text or _CONTROL_CHARACTER.search(text, 0, 65536):
        raise InputError(f"{path}: this is a binary or damaged file, not text. Save it again as plain text or CSV.")
    return text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n") if "\r" in text else text


def signature(path: Path) -> bytes:
    """The first four bytes, which tell the format. Empty for a pipe, which cannot be read twice, or a bad path."""
    with suppress(OSError, ValueError):
        if path.is_file():
            with path.open("rb") as stream:
                return stream.read(4)
    return b""


def _read_bytes(path: Path, limit_bytes: int) -> bytes:
    with naming_faults(path):
        if path.is_dir():
            raise InputError(f"{path}: this is a folder. Name a file in it.")
        if path.stat().st_size > limit_bytes:
            raise too_large(path, limit_bytes)
        with path.open("rb") as stream:
            return _read_up_to(path, stream, limit_bytes)


@contextmanager
def naming_faults(path: Path) -> Iterator[None]:
    """Words a failure to open or read the file."""
    if fault := escape_fault(str(path)):
        raise InputError(fault)
    try:
        yield
    except InputError:
        raise
    except FileNotFoundError:
        raise InputError(f"{path}: no such file. Check the name and the folder.") from None
    except (OSError, ValueError) as error:
        cause = getattr(error, "strerror", None) or error
        raise InputError(f"{path}: cannot be read ({cause}). Check the name and the permissions.") from None


def _unpack(path: Path, data: bytes, limit_bytes: int) -> bytes:
    try:
        with gzip.GzipFile(fileobj=io.BytesIO(data)) as stream:
            return _read_up_to(path, stream, limit_bytes)
    except (EOFError, OSError, zlib.error):
        raise InputError(f"{path}: the gzip file is cut off or damaged. Download or copy it again.") from None


def _read_up_to(path: Path, stream: io.BufferedIOBase, limit_bytes: int) -> bytes:
    data, lines = io.BytesIO(), 0
    while chunk := stream.read(MEGABYTE):
        data.write(chunk)
        lines += max((chunk.count(end) for end in (b"\n", b"\r") if end in chunk), default=0)
        if lines > MOST_ROWS:
            raise InputError(
                f"{path}: has more than the limit of {MOST_ROWS:,} lines. Check that it is the right file."
            )
        if data.tell() > limit_bytes:
            raise too_large(path, limit_bytes)
    return data.getvalue()


def too_large(path: Path, limit_bytes: int) -> InputError:
    return InputError(
        f"{path}: holds more than the limit of {limit_bytes / MEGABYTE:g} MB. "
        "Check that it is the right file; if so, split it or remove what is not needed."
    )


def _decode(path: Path, data: bytes) -> str:
    encoding = _unicode_encoding(data)
    try:
        return data.decode(encoding or "utf-8")
    except UnicodeDecodeError:
        if encoding:
            raise InputError(
                f"{path}: begins as {encoding.upper()} text but is cut off, damaged or binary. Save it again as UTF-8."
            ) from None
    # Legacy code pages agree on digits and separators, so a wrong choice can only change letters in names.
    return data.decode("cp1252", errors="replace")


def _unicode_encoding(data: bytes) -> str | None:
    """The encoding that a byte-order mark shows, or the zero bytes of mostly Latin UTF-16 text."""
    for mark, encoding in _BYTE_ORDER_MARKS.items():
        if data.startswith(mark):
            return encoding
    even, odd = data[0:4096:2], data[1:4096:2]
    for high, low, encoding in ((odd, even, "utf-16-le"), (even, odd, "utf-16-be")):
        if high.count(0) > len(high) / 2 and low.count(0) < len(low) / 20:
            return encoding
    return None


def escape_fault(path: str) -> str | None:
    """What to tell the user of a path that holds a control character, unless a file does have that name.

    It is most often a Windows path whose backslash was read as an escape.
    """
    found = _CONTROL.search(path)
    if not found or os.path.lexists(path):
        return None
    typed = _CONTROL.sub(lambda mark: ESCAPES.get(mark[0], rf"\{ord(mark[0]):o}"), path)
    meaning = {"\n": "a line break", "\r": "a line break", "\t": "a tab"}.get(found[0], "a control character")
    return (
        f'"{typed}" holds {meaning}, because a backslash in a string starts an escape. Write the path with '
        f'forward slashes, as in "{typed.replace(chr(92), "/")}".'
    )
