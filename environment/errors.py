"""The one exception that means "mend your input", and the bound on the length of any message."""

import re
from collections.abc import Iterable

# In characters. A word may be a whole path, and a message may hold a traceback or a solver's last lines.
LONGEST_WORD, LONGEST_LINE, LONGEST_MESSAGE = 300, 1200, 3000
GAP = " [...] "


class InputError(ValueError):
    """Bad input: a `ValueError` whose message names the file, key or line, the cause and the fix.

    Examples
    --------
    >>> import longterm
    >>> try:
    ...     longterm.write_example("tanker", "my-study")
    ... except longterm.InputError as error:
    ...     print(str(error).partition(".")[0])
    there is no example 'tanker'
    """

    def __str__(self) -> str:
        return bounded(super().__str__())


class Outage(InputError):
    """The disk, the store or the cluster failed. The same study can go on once that is mended."""


def first_few(items: Iterable[str], most: int = 3, separator: str = ", ") -> str:
    """A list for a message, cut short.

    >>> first_few("abcd"), first_few("ab")
    ('a, b, c and 1 more', 'a, b')
    """
    names = list(items)
    more = f" and {len(names) - most} more" if len(names) > most else ""
    return separator.join(names[:most]) + more


def bounded(message: str) -> str:
    """An error or a warning, with the middle cut out of any word, line or whole that is too long.

    The ends stay, since a message begins with the place and ends with the fix.

    >>> len(bounded(f"unknown key {'k' * 500_000}. Remove it."))
    123
    """
    message = re.sub(rf"\S{{{LONGEST_WORD + 1},}}", lambda word: shortened(word[0], LONGEST_WORD // 3), message)
    lines = [shortened(line, LONGEST_LINE) for line in message.split("\n")]
    return shortened("\n".join(lines), LONGEST_MESSAGE)


def shortened(text: str, limit: int) -> str:
    """The text in at most `limit` characters, cut in the middle.

    >>> shortened("abcdefghijklmnopqrstuvwxyz", 13)
    'abc [...] xyz'
    """
    if len(text) <= limit:
        return text
    kept = (limit - len(GAP)) // 2
    return text[: limit - len(GAP) - kept] + GAP + text[len(text) - kept :]
