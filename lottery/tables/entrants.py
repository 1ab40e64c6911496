"""A list of people, for a draw of places."""

import os
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from lottery.errors import counted
from lottery.tables.options import TableOptions
from lottery.tables.reader import Purpose, read_rows


@dataclass(frozen=True)
class EntrantList:
    """The entrants in the file's order. Every sequence runs parallel to `names`."""

    names: Sequence[str]
    rows: Sequence[int]  # the file's own number of each entrant's first row
    tickets: Sequence[int]  # 1 for each row, or what the column of tickets says; 0 is possible
    cells: Mapping[str, Sequence[str]]  # tidied text, or "", under each column as it was asked for
    headings: Mapping[str, str]  # each such column's header as the file spells it, or its number
    reading: tuple[str, ...]
    notices: tuple[str, ...]
    warnings: tuple[str, ...]


def read_list(
    source: str | os.PathLike[str],
    options: TableOptions | None = None,
    columns: Sequence[str] = (),
    tickets_column: str | None = None,
    optional: Sequence[str] = (),
) -> EntrantList:
    """Read names, and each one's text in `columns`. No weight is guessed. Every failure is a `TableError`."""
    options = options or TableOptions()
    if tickets_column is not None:
        options = replace(options, population_column=tickets_column)
    read = read_rows(source, options, Purpose(of_people=True, columns=columns, optional=optional))
    tickets = list(map(int, read.values))
    summary = f"Found {counted(len(tickets), 'entrant')}"
    summary += "." if set(tickets) == {1} else f" with {counted(sum(tickets), 'ticket')}."
    return EntrantList(
        read.names, read.numbers, tickets, read.cells, read.headings, (*read.how, summary), read.notices, read.warnings
    )
