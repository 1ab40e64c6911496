"""The rows that the search box reads, in parts. A part is a script, since a page on disk may load nothing else.

Most tables are one part, so a request tells the server nothing. A longer one is cut, in the order of the folded names,
into equal parts, which leaves at least half of `MOST_IN_A_PART` rows that a request could have been for.
"""

import json
import unicodedata
from collections.abc import Iterator

from lottery.site.pages.view import View

MOST_IN_A_PART = 50_000
# Half of a code is still far too long to match by chance.
CODE_DIGITS = 32


def fold(name: str) -> str:
    """Drop case and accents, exactly as `fold` does in assets/fold.js."""
    if name.isascii():
        return name.lower()
    letters = "".join(c for c in unicodedata.normalize("NFKD", name) if unicodedata.category(c)[0] != "M")
    alike = letters.upper().lower().replace("\u03c2", "\u03c3").replace("\u2018", "'").replace("\u2019", "'")
    return " ".join(alike.split())


def part_names(size: int) -> list[str]:
    return [f"find-{number + 1}.js" for number in range(-(-size // MOST_IN_A_PART))]


class SearchIndex:
    def __init__(self, view: View, state: str) -> None:
        self._view, self._state, size = view, state, len(view.names)
        self._files = part_names(size)
        # JavaScript compares strings by their UTF-16 units.
        self._positions = sorted(range(size), key=lambda position: self._key(position).encode("utf-16-be"))
        self._cuts = [size * number // len(self._files) for number in range(len(self._files) + 1)]
        self.parts, self.smallest_part = len(self._files), size // len(self._files)

    def directory(self) -> list[tuple[str, str]]:
        """Return each part's address and first key. The state in it keeps a cache from serving an old part."""
        firsts = (self._key(self._positions[cut]) for cut in self._cuts[:-1])
        return [(f"{name}?{self._state}", first) for name, first in zip(self._files, firsts, strict=True)]

    def files(self) -> Iterator[tuple[str, bytes]]:
        for name, start, stop in zip(self._files, self._cuts, self._cuts[1:], strict=False):
            rows = [self._view.row(position) for position in self._positions[start:stop]]
            if self._view.is_private:
                rows = [(str(code)[:CODE_DIGITS], *rest) for code, *rest in rows]
            # ASCII alone, whatever character set the server claims.
            part = json.dumps({"state": self._state, "rows": rows}, separators=(",", ":"))
            yield name, f"document.currentScript.contents = {part};\n".encode()

    def _key(self, position: int) -> str:
        name = self._view.names[position]
        return name[:CODE_DIGITS] if self._view.is_private else fold(name)
