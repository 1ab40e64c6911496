"""Tables whose last column is a title, in 80 columns and with nothing cut."""

from collections.abc import Iterator, Sequence

from rich.cells import cell_len, chop_cells

from lottery.cli.console.terminal import table
from lottery.errors import escaped

WIDTH = 80
_LEAST_ROOM = 12


def titled_table(header: Sequence[str], rows: Sequence[Sequence[str]], align: str, everything: bool = True) -> None:
    """Each row has a cell for every column but the last, and then one or more texts for that."""
    fixed = len(header) - 1
    taken = sum(2 + max(len(row[place]) for row in (header, *rows)) for place in range(fixed))
    room = max(WIDTH - taken - 2, _LEAST_ROOM)
    lines = []
    for row in rows:
        first, *others = (line for text in row[fixed:] for line in _wrapped(escaped(text), room))
        lines += [(*row[:fixed], first), *((*[""] * fixed, line) for line in others)]
    table(header, lines, len(lines), align=f"{align}l", everything=everything)


def _wrapped(text: str, room: int) -> Iterator[str]:
    line = ""
    for piece in (piece for word in text.split(" ") for piece in chop_cells(word, room)):
        if line and cell_len(f"{line} {piece}") > room:
            yield line
            line = ""
        line = f"{line} {piece}" if line else piece
    yield line
