"""CSV that a spreadsheet opens as data, never as formulas."""

import re
from collections.abc import Iterable, Sequence
from itertools import chain

# Some spreadsheets skip leading blanks, and read the full-width signs as the plain ones.
_FORMULA = re.compile(r"\s*[=+\-@\uff1d\uff0b\uff0d\uff20]")
_NEGATIVE_NUMBER = re.compile(r"-[0-9]+(\.[0-9]+)?")
# In many locales a semicolon also ends a cell, so a formula could start after one.
_FORMULA_AFTER_SEMICOLON = re.compile(f';(?="*{_FORMULA.pattern})')
_NEEDS_QUOTES = re.compile('[",;\r\n]')
_NEEDS_CARE = re.compile(f"^{_FORMULA.pattern}|{_NEEDS_QUOTES.pattern}")


def to_csv(header: Sequence[str], rows: Iterable[Sequence[object]]) -> bytes:
    """Return UTF-8 CSV. Text that could run as a formula gets a leading apostrophe, and None is empty."""
    text = "".join([",".join(map(_cell, row)) + "\r\n" for row in chain([header], rows)])
    # Without a byte-order mark, Excel reads accents in a legacy code page.
    return text.encode("utf-8" if text.isascii() else "utf-8-sig")


def _cell(value: object) -> str:
    text = "" if value is None else str(value)
    if not _NEEDS_CARE.search(text) or _NEGATIVE_NUMBER.fullmatch(text):
        return text
    text = ("'" if _FORMULA.match(text) else "") + _FORMULA_AFTER_SEMICOLON.sub(";'", text)
    return '"' + text.replace('"', '""') + '"' if _NEEDS_QUOTES.search(text) else text


def as_written(cell: str) -> list[str]:
    """Return the texts that `to_csv` could have written as this cell, the likeliest first."""
    if "'" not in cell:
        return [cell]
    starts = [cell[1:], cell] if cell[0] == "'" and _FORMULA.match(cell, 1) else [cell]
    guard = f";'(?=\"*{_FORMULA.pattern})"
    return list(dict.fromkeys(text for start in starts for text in (re.sub(guard, ";", start), start)))
