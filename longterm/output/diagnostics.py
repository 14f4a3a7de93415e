"""Diagnostics as the user is shown them: alike ones merged, failed checks first, and none too long."""

import re
from collections import Counter, defaultdict
from collections.abc import Collection, Hashable, Iterable, Iterator, Sequence

from environment.diagnostics import Diagnostic
from environment.errors import bounded, first_few

FAILED_CHECKS = ("utilisation-above-one", "utilisation-interval-above-one")
NUMBER = re.compile(r"(?<![\w.+-])([+-]?\d+(?:,\d{3})*(?:\.\d+)?(?:e[+-]?\d+)?%?)(?!\w)")
LEVEL = re.compile(r" at q = [\d.e+-]+(?=: )")
MOST_RESPONSES = 12  # that a message names, where it is about them all


def arranged(diagnostics: Iterable[Diagnostic], responses: Collection[str] = ()) -> list[Diagnostic]:
    """The diagnostics merged, ranked and bounded in length. `responses` are all those of the result.

    >>> off = [Diagnostic("off", f"{name}: {n}% off.").about(name) for name, n in zip("abc", (5, 12, 7))]
    >>> arranged([*off, Diagnostic("utilisation-above-one", "the check fails.")], "abc")
    ['the check fails.', 'a, b, c: 5% to 12% off.']
    """
    merged = [each for group in _alike(diagnostics) for each in _merged(group, len(responses))]
    ranked = sorted(merged, key=lambda each: (not is_failed_check(each), each.severity != "warning"))
    return [each.reworded(bounded(each)) for each in ranked]


def _alike(diagnostics: Iterable[Diagnostic]) -> Iterable[list[Diagnostic]]:
    """Groups that share a code and a level, and differ only in their response and their numbers.

    A response's second diagnostic of a kind, as for the second peak of an RAO, goes with the others' second.
    """
    groups: dict[Hashable, list[Diagnostic]] = defaultdict(list)
    seen: Counter[Hashable] = Counter()
    for position, each in enumerate(diagnostics):
        if parts := _level_and_text(each):
            level, text = parts
            kind = each.code, each.severity, level, *NUMBER.split(text)[::2]
            seen[kind, each.responses] += 1
            groups[kind, seen[kind, each.responses]].append(each)
        else:
            groups[position].append(each)
    return groups.values()


def _level_and_text(diagnostic: Diagnostic) -> tuple[str, str] | None:
    """The parts of "NAME: text" or "NAME at q = Q: text", where NAME is the diagnostic's only response."""
    if len(diagnostic.responses) != 1:
        return None
    pattern = f"{re.escape(diagnostic.responses[0])}({LEVEL.pattern}|): (.*)"
    found = re.fullmatch(pattern, diagnostic, re.DOTALL)
    return (found[1], found[2]) if found else None


def _merged(group: list[Diagnostic], response_count: int) -> list[Diagnostic]:
    if len(group) == 1:
        return group
    levels, texts = zip(*filter(None, map(_level_and_text, group)), strict=True)
    if len(group) == len(set(texts)) == 2:  # which read better apart than as ranges
        return group
    names = [each.responses[0] for each in group]
    is_every = len(names) == response_count > MOST_RESPONSES
    subject = f"all {response_count} responses" if is_every else ", ".join(names)
    pieces = zip(*map(NUMBER.split, texts), strict=True)
    text = "".join(map(_span, pieces))
    return [group[0].reworded(f"{subject}{levels[0]}: {text}").about(*names)]


def _span(pieces: Sequence[str]) -> str:
    """What the messages have at one place: the same words, or the range of their numbers."""
    if len(set(pieces)) == 1:
        return pieces[0]
    ordered = sorted(pieces, key=lambda number: float(number.rstrip("%").replace(",", "")))
    return f"{ordered[0]} to {ordered[-1]}"


def across_variants(variants: Sequence[tuple[str, Iterable[Diagnostic]]]) -> Iterator[Diagnostic]:
    """Each diagnostic of a sweep's named variants once, with the variants that gave it unless all did."""
    sources: dict[Diagnostic, list[str]] = defaultdict(list)
    for name, diagnostics in variants:
        for each in diagnostics:
            sources[each].append(name)
    for each, names in sources.items():
        some = first_few(names, separator="; ")
        yield each if len(names) == len(variants) else each.prefixed(f"with {some}: ")


def is_failed_check(diagnostic: Diagnostic) -> bool:
    return diagnostic.code in FAILED_CHECKS


def failed_checks(diagnostics: Iterable[Diagnostic]) -> list[str]:
    """The failed checks, as sentences to set before the results."""
    return [each[0].upper() + each[1:] for each in diagnostics if is_failed_check(each)]


def is_about(diagnostic: Diagnostic, response: str, q: float) -> bool:
    """Whether a diagnostic puts this response's value at this level in question. A failed check does not."""
    level = LEVEL.search(diagnostic)
    is_at_level = level is None or level[0] == f" at q = {q:.3g}"
    return response in diagnostic.responses and is_at_level and not is_failed_check(diagnostic)
