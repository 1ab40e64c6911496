"""Break lines before the terminal does. It would start the rest at the margin, where text can pose as a verdict."""

import os
import re
import shutil
import unicodedata
from collections.abc import Iterator
from typing import TextIO

from lottery.system.streams import is_terminal

# A command in backticks, or a flag with a quoted value, stays on one line if it can, so that it can be pasted.
_PHRASE = re.compile(r"""( *)(`[^`]*`[^ ]*|--[a-z-]+ (?:"[^"]*"|'[^']*')[^ ]*|[^ ]+)""")
_WORD = re.compile("( *)([^ ]+)")
_LEAST_ROOM = 10


def columns_of(stream: TextIO) -> int | None:
    """Return the width of the terminal, or None for a file or a pipe."""
    if not is_terminal(stream):
        return None
    try:
        columns = os.get_terminal_size(stream.fileno()).columns
    except (OSError, ValueError):
        columns = 0
    return columns or shutil.get_terminal_size().columns


def width_of(text: str) -> int:
    """Count the columns that text may take. Terminals disagree on symbols and new characters: those count as wide."""
    return len(text) if text.isascii() else sum(map(_width, text))


def _width(char: str) -> int:
    category = unicodedata.category(char)
    if category == "Mn" and char != "\N{VARIATION SELECTOR-16}":
        return 0
    return 2 if category in ("So", "Cn", "Co") or unicodedata.east_asian_width(char) in "WF" else 1


def wrapped(text: str, columns: int, first: str, rest: str) -> Iterator[str]:
    """Yield lines of at most `columns`. One starts with `first`, and the others with `rest`."""
    if len(rest) + _LEAST_ROOM > columns:
        rest = rest[: max(columns - _LEAST_ROOM, min(len(rest), 4))]
    line, used, gaps = first, width_of(first), False
    for gap, word in _pieces(text, max(columns - width_of(rest), 2)):
        piece = gap + word if gaps else word
        if used + width_of(piece) > columns:
            if line.strip():
                yield line.rstrip()
            line, used, piece = rest, width_of(rest), word
        line, used, gaps = line + piece, used + width_of(piece), True
    yield line


def _pieces(text: str, room: int, pattern: re.Pattern[str] = _PHRASE) -> Iterator[tuple[str, str]]:
    """Yield each piece that fits a line, with the spaces before it."""
    for gap, word in pattern.findall(text):
        if width_of(word) <= room:
            yield gap, word
        elif " " in word:
            yield from _pieces(gap + word, room, _WORD)
        else:
            start = used = 0
            for index, char in enumerate(word):
                if (used := used + width_of(char)) > room:
                    yield gap, word[start:index]
                    gap, start, used = "", index, width_of(char)
            yield gap, word[start:]
