"""Reads a TOML file, within limits that keep the parser's time and memory small."""

import re
import tomllib
from pathlib import Path
from typing import Any

from environment.errors import InputError, shortened
from environment.io.tables.text import MEGABYTE, read_text

# The largest real study, with 2,000 listed sea states, has about 30,000 items. None nests 10 deep.
MOST_ITEMS, DEEPEST, MOST_DIGITS = 100_000, 32, 300
LONGEST_QUOTE = 120

# A closing quote is optional, so that the scan stays linear in a file that lacks one.
_TOKEN = re.compile(
    r"""
      (?P<comment> \#[^\n]* )
    | (?P<text> "{3} (?:[^"\\]+ | \\. | "(?!""))*+ "{0,5} | '{3} (?:[^']+ | '(?!''))*+ '{0,5}
              | " (?:[^"\\\n]+ | \\.)*+ "? | '[^'\n]*'? )
    | (?P<word> [\w+-]+ )
    | (?P<dot> \. )
    | (?P<opening> [\[{] )
    | (?P<closing> [\]}] )
    | (?P<separator> [=,\n][=,\s]* )
    """,
    re.VERBOSE | re.DOTALL,
)


def read_toml(path: Path) -> dict[str, Any]:
    text = read_text(path, limit_bytes=10 * MEGABYTE)
    try:
        return parse_toml(text)
    except InputError as error:
        raise InputError(f"{path}: {error}") from None
    except tomllib.TOMLDecodeError as error:
        found = re.search(r"\(at line (\d+), column \d+\)$", str(error))
        lines = text.split("\n")
        line = lines[int(found[1]) - 1] if found else lines[-1]
        quote = f": {shortened(line.strip(), LONGEST_QUOTE)}" if line.strip() else ""
        raise InputError(f"{path}: this is not valid TOML: {error}{quote}. {_fix(line, str(error))}") from None


def parse_toml(text: str) -> dict[str, Any]:
    """`tomllib.loads`, whose memory grows with the square of a key's parts, after a check of the limits."""
    items = depth = dots = 0
    for token in _TOKEN.finditer(text):
        kind = token.lastgroup
        if kind == "dot":
            dots += 1
        elif kind not in ("word", "text"):
            dots = 0
        depth += (kind == "opening") - (kind == "closing")
        items += kind in ("word", "text", "opening", "comment")
        if fault := _past_limit(token, items, max(depth, dots)):
            line = text.count("\n", 0, token.start()) + 1
            raise InputError(f"line {line}: {fault}")
    return tomllib.loads(text)


def _past_limit(token: re.Match[str], items: int, depth: int) -> str | None:
    if depth > DEEPEST:
        return f"keys or lists are nested past the limit of {DEEPEST} levels. Look for stray dots or brackets."
    if items > MOST_ITEMS:
        return f"the limit of {MOST_ITEMS:,} keys, values and comments is passed. Check that this is a study."
    if token.lastgroup == "word" and len(token[0]) > MOST_DIGITS:
        return f"a number or key is longer than the limit of {MOST_DIGITS} characters. Write a shorter one."
    return None


def _fix(line: str, error: str) -> str:
    code = line.partition("#")[0]
    if re.search("[\u2018\u2019\u201c\u201d\u00a0\u2212\u2013]", code):
        return "The line has a curly quote, a long dash or a no-break space: type it again in a plain text editor."
    if code.lstrip().startswith("```"):
        return "This is a Markdown fence, copied with the study. Remove it, and the one at the end."
    if "\\" in code:
        return "A backslash starts an escape: write paths with forward slashes, or in 'single quotes'."
    if re.search("twice|overwrite|redefine|Duplicate", error):
        return "This key or table is already given above. Keep one of the two."
    if re.search(r"=\s*[-+]?\d+,\d+\s*$", code):
        return "Write numbers with a decimal point and no commas, such as 0.5 or 2.5e6."
    if re.search(r"=\s*(True|False|TRUE|FALSE)\s*$", code):
        return "Write true and false in small letters."
    if re.search(r"=\s*[-+]?[\d.]+([eE][-+]?\d+)?\s+[^\W\d][\w/^ ]*$", code):
        return "Write the number alone, in the key's own unit."
    if re.search(r"[=\[,]\s*[-+]?(\.\d|\d+\.(?!\d))", code):
        return "Write a digit on each side of a decimal point, such as 0.5 or 3.0."
    if re.search("Unclosed|Unterminated|end of document", error):
        return "Look there and above for a missing comma, closing bracket or quote."
    return 'Write key = value once for each key, with "quotes" round text and numbers such as 0.5 or 2.5e6.'
