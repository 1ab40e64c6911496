"""Spellings that differ only by case or spacing, which a person means as one."""

import unicodedata
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from functools import cached_property

from lottery.errors import quoted
from lottery.protocol.values.limits import MAX_NAME_LENGTH
from lottery.protocol.values.text import FormatError, normalised, tidy_text

# The soft hyphen, the zero-width space, the marks of direction, the word joiner and the byte-order mark.
_INVISIBLE = dict.fromkeys((0xAD, 0x200B, 0x200E, 0x200F, 0x2060, 0xFEFF))


def folded(text: str) -> str:
    """Return what alike spellings share."""
    if not text.isascii():
        text = unicodedata.normalize("NFKC", text.translate(_INVISIBLE))
    return " ".join(text.casefold().split())


def squeezed(text: str) -> str:
    return folded(text).replace(" ", "")


def examples(texts: Iterable[str], most: int = 8) -> str:
    shown = list(texts)
    more = f" and {len(shown) - most:,} more" if len(shown) > most else ""
    return ", ".join(map(quoted, shown[:most])) + more


class Column:
    """A list's column, in which alike cells are one value under their commonest spelling. A blank is None."""

    def __init__(self, heading: str, cells: Sequence[str]) -> None:
        self.heading, self.cells = heading, cells
        self._counts = Counter(cells)
        self._spelling: dict[str, str] = {}
        self._key = {cell: folded(cell) for cell in self._counts}
        for cell, key in self._key.items():
            rival = self._spelling.setdefault(key, cell)
            # A tie goes by code point, so that the order of the rows changes nothing.
            if (-self._counts[cell], cell) < (-self._counts[rival], rival):
                self._spelling[key] = cell
        self._spelling.pop("", None)

    def find(self, typed: str) -> str | None:
        """Return the value that a rule names, or None if nobody has it."""
        self._refuse_doubt(self._gapped.get(squeezed(typed), ()))
        spelling = self._spelling.get(folded(typed))
        return None if spelling is None else self._tidy(spelling)

    def values(self, kept: Iterable[str] | None = None) -> list[str | None]:
        """Return each entrant's value if it is one of `kept`; with no `kept`, whatever it is."""
        if kept is None:
            for keys in self._gapped.values():
                self._refuse_doubt(keys)
        keys_kept = self._spelling if kept is None else map(folded, kept)
        tidy = {key: self._tidy(self._spelling[key]) for key in keys_kept if key in self._spelling}
        value_of = {cell: tidy.get(key) for cell, key in self._key.items()}
        return [value_of[cell] for cell in self.cells]

    def spellings(self) -> list[str]:
        """Return the values, the commonest first."""
        return sorted(self._spelling.values(), key=lambda cell: (-self._counts[cell], cell))

    def merged(self) -> list[tuple[str, str]]:
        """Return each other spelling, and the value that it counts as."""
        pairs = ((cell, self._spelling[key]) for cell, key in self._key.items() if key and self._spelling[key] != cell)
        return sorted({(normalised(a), normalised(b)) for a, b in pairs if normalised(a) != normalised(b)})

    @cached_property
    def _gapped(self) -> dict[str, list[str]]:
        """Group the values that differ only by where their spaces are."""
        groups = defaultdict(list)
        for key in self._spelling:
            if " " in key:
                groups[key.replace(" ", "")].append(key)
        for joined, keys in groups.items():
            keys += [joined] * (joined in self._spelling)
        return groups

    def _refuse_doubt(self, keys: Sequence[str]) -> None:
        # "North East" is "NorthEast", but "Flat 1 12 High St" is not "Flat 11 2 High St".
        if len(keys) > 1:
            raise FormatError(
                f"the column {quoted(self.heading)} holds {examples(sorted(self._spelling[key] for key in keys))}, "
                "which differ only by spaces.",
                "spell them alike if they are the same, and tell them apart by more than a space if they are not.",
            )

    def _tidy(self, cell: str) -> str:
        if cell.isascii() and cell.isalnum() and len(cell) <= MAX_NAME_LENGTH:
            return cell
        return tidy_text(cell, f"in the column {quoted(self.heading)}, the value", MAX_NAME_LENGTH)
