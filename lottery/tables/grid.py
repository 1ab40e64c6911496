"""What every file format is turned into: rows of cells, with no meaning given to them yet."""

import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import islice

from lottery.errors import quoted
from lottery.protocol.values.text import normalised

Row = tuple[str, ...]


class StoredNumber(str):
    """A number that the file stores as one. Its point is a decimal point, whatever the column's custom."""

    __slots__ = ()


class Unusable(str):
    """A cell that is neither text nor an exact number. `reason` follows the cell in a sentence."""

    reason: str


def unusable(shown: str, reason: str) -> Unusable:
    cell = Unusable(shown)
    cell.reason = reason
    return cell


@dataclass(frozen=True)
class Grid:
    rows: list[Row]
    numbers: Sequence[int]  # what a person's editor calls each row
    form: str
    delimiter: str | None = None
    keys: Row | None = None  # JSON names its columns, and has neither titles nor footnotes
    hidden: frozenset[int] = frozenset()

    def place(self, index: int) -> str:
        return f"{'row' if self.keys is None else 'entry'} {self.numbers[index]}"

    def cells(self, indices: Sequence[int], column: int) -> list[str]:
        rows = self.rows
        try:
            return [rows[index][column] for index in indices]
        except IndexError:
            return [cell_at(rows[index], column) for index in indices]

    def cited(self, index: int) -> str:
        """Return a row's place and its text."""
        return f"{self.place(index)} ({quoted(text_of(self.rows[index]), 60)})"

    def beginning(self, around: int = 0) -> str:
        """Return lines that show the first rows, or those about a later one, with their row and column numbers."""
        lines = []
        for index in islice((i for i in range(max(0, around - 3), len(self.rows)) if filled(self.rows[i])), 6):
            row, columns = self.rows[index], filled(self.rows[index])
            cells = "  ".join(f"[{column + 1}] {quoted(row[column].strip(), 24)}" for column in columns[:5])
            lines.append(f"\n{self.place(index)}: {cells}{' ..' if len(columns) > 5 else ''}.")
        return "".join(lines)


def cell_at(row: Row, column: int) -> str:
    return row[column] if column < len(row) else ""


def filled(row: Row) -> list[int]:
    """Return the columns in which the row holds something."""
    return [column for column, cell in enumerate(row) if cell.strip()]


def all_tidy(cells: list[str]) -> bool:
    """Say, in one pass at C's speed, whether every cell is printable text with nothing to trim or compose."""
    joined = " ".join(["|", *cells, "|"])
    is_plain = set(map(type, cells)) == {str} and joined.isprintable() and "  " not in joined
    return is_plain and unicodedata.is_normalized("NFC", joined)


def text_of(row: Row) -> str:
    return ", ".join(normalised(cell) for cell in row if cell.strip())
