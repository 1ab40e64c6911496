"""Where the user says that the header and the rows are. Nothing that is said here is guessed again."""

import re
from bisect import bisect_left, bisect_right

from lottery.errors import quoted
from lottery.tables.faults import TableError
from lottery.tables.grid import Grid, filled
from lottery.tables.options import TableOptions

_RANGE = re.compile(r" *([0-9]{1,9})? *(\.\.|-)? *([0-9]{1,9})? *")


def given_header(grid: Grid, options: TableOptions) -> list[int] | None:
    """Return the header's row, no row for --header-row 0, or None if it is to be found."""
    if (number := options.header_row) is None:
        return None
    if grid.keys is not None and number:
        raise TableError("the JSON's keys are its header.", "leave out --header-row.")
    # A cell with line breaks makes one row of several lines.
    index = bisect_right(grid.numbers, number) - 1
    if number and not (0 < number <= grid.numbers[-1] and index >= 0 and filled(grid.rows[index])):
        raise TableError(
            f"there is nothing in row {number} to be the header.{grid.beginning()}",
            "give --header-row a row's number, or 0 if there is no header.",
        )
    return [index] if number else []


def given_rows(grid: Grid, options: TableOptions) -> list[int] | None:
    """Return the rows that --rows names, but for blank ones."""
    if options.rows is None:
        return None
    spans = []
    for text in options.rows.split(","):
        parts = _RANGE.fullmatch(text)
        if not parts or not (parts[1] or parts[3]) or (parts[3] and not parts[2]):
            raise TableError(f"{quoted(text)} is not a range of rows.", "write --rows 5..56, 5.. or 5..20,22..56.")
        first = int(parts[1] or 1)
        last = int(parts[3] or (grid.numbers[-1] if parts[2] else first))
        if not 1 <= first <= last <= grid.numbers[-1]:
            raise TableError(f"--rows {text.strip()} is not a range within the file's rows, 1..{grid.numbers[-1]}.")
        spans.append((bisect_left(grid.numbers, first), bisect_right(grid.numbers, last)))
    header = given_header(grid, options) or []
    indices: list[int] = []
    reached = 0
    for start, stop in sorted(spans):
        indices += (
            i for i in range(max(start, reached), stop) if i not in header and any(map(str.strip, grid.rows[i]))
        )
        reached = max(reached, stop)
    if not indices:
        raise TableError(f"--rows {options.rows} holds no row but blank ones and the header.{grid.beginning()}")
    return indices
