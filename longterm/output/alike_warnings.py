"""One warning for all the responses that draw the same one.

A warning about a response begins "NAME: " or "NAME at q = Q: ". A merged one lists several names there.
"""

import re
from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence

NUMBER = re.compile(r"(?<![\w.+-])([+-]?\d+(?:,\d{3})*(?:\.\d+)?(?:e[+-]?\d+)?%?)(?!\w)")
HEADING = re.compile(r"(?P<names>.+?)(?P<level> at q = [\d.e+-]+)?: (?P<words>.*)", re.DOTALL)
EVERY = re.compile(r"all \d+ responses")
MOST_LISTED = 12  # where a warning is about every response


def merge_alike(warnings: Iterable[str], responses: Collection[str]) -> list[str]:
    """The warnings, with those that differ only in the response and in their numbers as one, in the first's place.

    Two that differ in their numbers stay apart, since that reads better than ranges.

    >>> merge_alike(["a: 5% off.", "no wind.", "b: 12% off.", "c: 7% off."], "abc")
    ['a, b, c: 5% to 12% off.', 'no wind.']
    """
    groups: dict[object, list[str]] = defaultdict(list)
    for place, warning in enumerate(warnings):
        found = HEADING.fullmatch(warning)
        if found and found["names"] in responses:
            between_numbers = NUMBER.split(found["words"])[::2]
            groups[found["level"], *between_numbers].append(warning)
        else:
            groups[place].append(warning)
    return [warning for group in groups.values() for warning in _merged(group, len(responses))]


def _merged(group: Sequence[str], response_count: int) -> Sequence[str]:
    parsed = [found for warning in group if (found := HEADING.fullmatch(warning))]
    names = [found["names"] for found in parsed]
    wordings = [found["words"] for found in parsed]
    repeats_a_name = len(set(names)) < len(names)  # as for two peaks of one RAO, which ranges would blur
    if repeats_a_name:
        return _merged_in_turn(group, names, response_count)
    if len(names) < 2 or len(names) == len(set(wordings)) == 2:
        return group
    pieces = zip(*map(NUMBER.split, wordings), strict=True)
    words = "".join(map(_span, pieces))
    is_every = len(names) == response_count > MOST_LISTED
    listed = f"all {response_count} responses" if is_every else ", ".join(names)
    return [f"{listed}{parsed[0]['level'] or ''}: {words}"]


def _merged_in_turn(group: Sequence[str], names: Sequence[str], response_count: int) -> list[str]:
    """Each response's first warning of the kind with the others' first, and so on."""
    turns: dict[int, list[str]] = defaultdict(list)
    for place, warning in enumerate(group):
        turns[names[:place].count(names[place])].append(warning)
    return [warning for turn in turns.values() for warning in _merged(turn, response_count)]


def _span(pieces: Sequence[str]) -> str:
    """What the warnings have at one place: the same words, or the range of their numbers."""
    if len(set(pieces)) == 1:
        return pieces[0]
    ordered = sorted(pieces, key=lambda number: float(number.rstrip("%").replace(",", "")))
    return f"{ordered[0]} to {ordered[-1]}"


def is_about(warning: str, response: str, q: float) -> bool:
    """Whether a warning, merged or not, names this response at this level or at every level."""
    level = f" at q = {q:.3g}"
    if warning.startswith((f"{response}: ", f"{response}{level}: ")):
        return True
    found = HEADING.fullmatch(warning)
    if not found or found["level"] not in (None, level):
        return False
    return bool(EVERY.fullmatch(found["names"])) or f", {response}, " in f", {found['names']}, "
