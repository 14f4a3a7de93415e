"""How NDBC names its yearly standard meteorological files, and what a sound one looks like."""

import gzip
import io
import re
import zlib
from datetime import date
from urllib.parse import urlsplit

from environment.errors import InputError
from environment.io.ndbc.web import FetchError, PassingError

SITE = "https://www.ndbc.noaa.gov"
FIRST_YEAR = 1970
# A year of six-minute rows unpacks to 8 MB.
PACKED_LIMIT, UNPACKED_LIMIT = 20_000_000, 100_000_000
_HEADER = re.compile(rb"#? *(YY|YYYY) +MM +DD +hh\b[^\n]* WVHT\b")


def station_id(station: str) -> str:
    """The id as file names have it. Ids have five characters, or four for the buoys from before 1977.

    >>> station_id("TPLM2"), station_id("EB-10")
    ('tplm2', 'eb10')
    """
    name = re.sub("^eb-", "eb", station.strip().lower())
    if not (station.isascii() and re.fullmatch(r"[a-z0-9]{5}|eb\d\d", name)):
        raise InputError(f"{station!r} is not an NDBC station id. Give five letters or digits, like 44014 or TPLM2.")
    return name


def file_names(station: str, year: int) -> tuple[str, str]:
    """A year's file, and the second one that a few years have.

    >>> file_names("44014", 2004)
    ('44014h2004.txt.gz', '44014hb2004.txt.gz')
    """
    return f"{station}h{year}.txt.gz", f"{station}hb{year}.txt.gz"


def folder_url(base_url: str) -> str:
    """The address of the folder of yearly files, from that of the site or of the folder itself."""
    try:
        parts = urlsplit(base_url)
        sound = parts.scheme in ("http", "https") and bool((parts.hostname or "").encode("idna")) and parts.port != 0
    except ValueError:
        sound = False
    if not sound or re.search(r"[^!-~]|[?#@]", base_url):
        raise InputError(
            "--base-url (or LONGTERM_NDBC_URL) must be an http or https address with no spaces, login or query, "
            f"like {SITE}."
        )
    base = base_url.rstrip("/")
    return f"{base}/" if parts.path.rstrip("/").endswith("/stdmet") else f"{base}/data/historical/stdmet/"


def chosen_years(text: str | None, today: date) -> list[int]:
    """By default every year that has ended, since only those have a yearly file.

    >>> chosen_years("1995-1997, 2003", date(2020, 6, 1))
    [1995, 1996, 1997, 2003]
    """
    if text is None:
        return list(range(FIRST_YEAR, today.year))
    years: set[int] = set()
    for part in re.split(r"[,;\s]+", re.sub(r"\s*[-–]\s*", "-", text).strip(" ,")):
        match = re.fullmatch(r"(\d{4})(?:-(\d{4}))?", part)
        if not match or not FIRST_YEAR <= int(match[1]) <= int(match[2] or match[1]) <= today.year:
            raise InputError(
                f"--years: {part!r} is not a year or a rising range of years from {FIRST_YEAR} to {today.year}. "
                "Write them like 1995-2010 or 1995,1998,2003-2005."
            )
        years.update(range(int(match[1]), int(match[2] or match[1]) + 1))
    return sorted(years)


def unpacked(content: bytes) -> bytes:
    """The text of a yearly file, which may be empty. Raises FetchError for anything else."""
    if content.lstrip().startswith(b"<"):
        raise FetchError("a web page came in place of the data")
    if not content:
        raise PassingError("the answer was empty")
    try:
        with gzip.GzipFile(fileobj=io.BytesIO(content)) as stream:
            text = stream.read(UNPACKED_LIMIT + 1)
    except (EOFError, OSError, zlib.error):
        raise PassingError("it is not a whole gzip file") from None
    if len(text) > UNPACKED_LIMIT:
        raise FetchError(f"it unpacks to over the limit of {UNPACKED_LIMIT / 1e6:g} MB")
    if text.strip() and not _HEADER.match(text.lstrip()):
        raise FetchError("it is not a standard meteorological file")
    return text.strip()
