"""The keys of a sweep and their values, as typed and as shown."""

import json
import re
import tomllib
from collections.abc import Iterable, Iterator, Mapping
from decimal import Decimal, DecimalException
from itertools import product
from math import isfinite, prod
from typing import Any

from environment.errors import InputError
from longterm.study.loading import read_study
from longterm.study.reading.toml_file import parse_toml

MOST_VARIANTS = 1000
EVERY_ITEM = "all"
Values = dict[str, object]  # by study key
Assignments = Mapping[str, Any] | Iterable[str] | str
_NUMBER = r"[-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d{1,3})?"


def usual_spelling(key: str) -> str:
    """Items count from 1, as in the messages about a study.

    >>> [usual_spelling(key) for key in ("sections[2].cd", "sections (item 2).cd", "sections.*.cd")]
    ['sections.2.cd', 'sections.2.cd', 'sections.all.cd']
    """
    dotted = re.sub(r"\s*(?:\[([^][]*)\]|\(item (\d+)\))", lambda found: f".{found[1] or found[2] or ''}", key)
    parts = [EVERY_ITEM if part.strip() == "*" else part.strip() for part in dotted.split(".")]
    if not all(parts) or len(parts) > 20:
        raise InputError(f"'{key[:80]}' is no key. Join the table and the key with a dot, as in response.offset.")
    return ".".join(parts)


def overlap(one: str, other: str) -> bool:
    """True where a value given to one would replace the other's.

    >>> overlap("sections.all.cd", "sections.2.cd"), overlap("sections.1.cd", "sections.2.cd")
    (True, False)
    """
    steps = zip(one.split("."), other.split("."), strict=False)
    return all(a == b or EVERY_ITEM in (a, b) for a, b in steps)


def assignments(given: Assignments, flag: str, example: str) -> dict[str, Any]:
    """From a mapping, or from texts of the form KEY=TEXT."""
    if isinstance(given, Mapping):
        pairs = list(read_study(given)[0].items())
    else:
        pairs = [_split(text, flag, example) for text in ([given] if isinstance(given, str) else given)]
    found: dict[str, Any] = {}
    for key, value in pairs:
        if (name := usual_spelling(str(key))) in found:
            raise InputError(f"{flag} has {name} twice. Give it once, as in {example}.")
        found[name] = value
    return found


def _split(text: str, flag: str, example: str) -> tuple[str, str]:
    key, _, values = str(text).partition("=")
    if not (key.strip() and values.strip()):
        raise InputError(f"{flag} {text}: write a key, an equals sign and values with no spaces, as in {example}.")
    return key, values


def listed(key: str, given: Any) -> list[Any]:
    """
    >>> listed("offset", "-1,0:0.3:0.1"), listed("grade", "X65, X80"), listed("speed", "[1, 0.4],[0, 0]")
    ([-1, 0.0, 0.1, 0.2, 0.3], ['X65', 'X80'], [[1, 0.4], [0, 0]])
    """
    if isinstance(given, str):
        values = [value for item in _items(given.replace("−", "-")) for value in _expanded(key, item.strip())]
    else:
        values = list(given[: MOST_VARIANTS + 1]) if isinstance(given, list | range) else [given]
    if not 1 <= len(values) <= MOST_VARIANTS:
        raise InputError(f"{key} must have from 1 to {MOST_VARIANTS} values. Give fewer, or at least one.")
    return values


def _items(text: str) -> Iterator[str]:
    """Cuts at the commas outside brackets and quotes."""
    start = depth = 0
    for found in re.finditer(r"""\"[^"]*"|'[^']*'|[][{},]""", text):
        depth += (found[0] in "[{") - (found[0] in "]}")
        if found[0] == "," and depth == 0:
            yield text[start : found.start()]
            start = found.end()
    yield text[start:]


def _expanded(key: str, item: str) -> list[Any]:
    if not item:
        raise InputError(f"{key}: a value is empty. Put one comma between values, and no spaces.")
    if re.fullmatch(rf"{_NUMBER}(\s*(:|\.\.)\s*{_NUMBER})+", item):
        return _range(key, item)
    if re.fullmatch(_NUMBER, item):
        return [int(item) if re.fullmatch(r"[-+]?\d{1,30}", item) else float(item)]
    try:
        value = parse_toml(f"value = {item}")["value"]
    except (tomllib.TOMLDecodeError, InputError):
        if item[0] in "[{\"'":
            raise InputError(f"{key}: cannot read {item[:80]}. Write it as in the study file.") from None
        return [item]
    return [value if isinstance(value, int | float | str | list | dict) else item]  # what looks like a date is text


def _range(key: str, item: str) -> list[Any]:
    form = f"{key}: {item} is no range. Write START:STOP:STEP, as in -10:10:2.5"
    try:
        start, stop, step = map(Decimal, item.split(":"))
        steps = (stop - start) / step
    except (ValueError, DecimalException):
        raise InputError(f"{form}.") from None
    if not 0 < steps < MOST_VARIANTS or steps != int(steps):
        raise InputError(f"{form}, so that from 1 to {MOST_VARIANTS - 1} whole steps lead from START to STOP.")
    kind = float if re.search("[.eE]", item) else int
    return [kind(start + at * step) for at in range(int(steps) + 1)]


def bounds(key: str, given: Any) -> tuple[float, float]:
    """
    >>> bounds("wall", "0.06:0.02")
    (0.02, 0.06)
    """
    ends = re.split("[:,]", given.replace("−", "-")) if isinstance(given, str) else given
    try:
        low, high = sorted(map(float, ends))
    except (TypeError, ValueError):
        low = high = 0.0
    if not (low < high and isfinite(high - low)):
        raise InputError(f"--solve needs two different numbers to search between, as in {key}=0.02:0.06.")
    return low, high


def combinations(lists: dict[str, list[Any]], *, together: bool) -> list[Values]:
    """Every combination, or with `together` the first of each list, then the second. A lone value holds throughout."""
    sizes = {len(values) for values in lists.values()} - {1}
    if together and len(sizes) > 1:
        counts = ", ".join(f"{key} has {len(values)}" for key, values in lists.items())
        raise InputError(f"--together needs as many values for each key, but {counts}.")
    if together:
        count = max(sizes, default=1)
        return [{key: each[at % len(each)] for key, each in lists.items()} for at in range(count)]
    if (count := prod(map(len, lists.values()))) > MOST_VARIANTS:
        raise InputError(f"the keys make {count:,} combinations, and a sweep takes {MOST_VARIANTS}. Give fewer values.")
    return [dict(zip(lists, row, strict=True)) for row in product(*lists.values())]


def plain(value: Any) -> Any:
    """As JSON can hold it. A function or a table of records goes by its name."""
    return json.loads(json.dumps(value, default=lambda other: getattr(other, "__name__", type(other).__name__)))
