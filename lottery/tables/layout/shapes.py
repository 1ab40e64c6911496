"""Catch rows whose cells have slipped, most often at the unquoted commas of 5,030,053."""

import re
from collections.abc import Sequence
from itertools import pairwise

from lottery.errors import counted
from lottery.tables.faults import Findings
from lottery.tables.grid import Grid, Row, cell_at
from lottery.tables.layout.header import Layout

_LEADING_GROUP = re.compile(r"[0-9]{1,3}")
_LATER_GROUP = re.compile(r"[0-9]{3}(\.[0-9]+)?")
_QUOTE_IT = 'put quotation marks around a cell that holds the delimiter, as in "5,030,053", or add a heading.'


def check_shapes(
    grid: Grid, layout: Layout, indices: Sequence[int], population: int | None, findings: Findings
) -> None:
    if grid.keys is not None or not indices:
        return
    rows = grid.rows
    lengths = set(map(len, map(rows.__getitem__, indices)))
    header_length = max((len(rows[index]) for index in layout.header_rows), default=None)
    if population is None:
        population = max(lengths)
    shortest = min((length for length in lengths if length > population), default=0)
    unheaded_next = header_length is not None and population + 1 not in layout.headings
    even = len(lengths) == 1 and header_length in (None, *lengths)
    if even and max(lengths) <= population + 1:
        return
    for index in indices if unheaded_next or not even else ():
        row = rows[index]
        if grid.delimiter and header_length is not None and any(map(str.strip, row[header_length:])):
            cause = f"has {len(row)} cells, but the header has {header_length}"
        elif (unheaded_next and _splits_at(row, population)) or (
            grid.delimiter == "," and _has_slipped(row, population, shortest, header_length)
        ):
            cause = "seems to hold one number split over two cells"
        else:
            continue
        findings.fault(index, f"{grid.cited(index)} {cause}.", _QUOTE_IT)
    if grid.delimiter == "," and even and all(_splits_at(rows[index], population) for index in indices):
        _doubt_every_row(grid, indices, population, findings)
    if grid.delimiter and header_length is not None and min(lengths) < max(layout.headings) + 1:
        short = [index for index in indices if len(rows[index]) <= max(layout.headings)]
        findings.warnings.append(
            f"The header has more cells than {counted(len(short), 'row')}, first {grid.cited(short[0])}; "
            "the missing cells were taken to be the last."
        )


def _splits_at(row: Row, column: int) -> bool:
    return bool(
        _LATER_GROUP.fullmatch(cell_at(row, column + 1).strip()) and _LEADING_GROUP.fullmatch(row[column].strip())
    )


def _has_slipped(row: Row, population: int, shortest: int, header_length: int | None) -> bool:
    if header_length is None:
        return len(row) > shortest and any(map(_both_digits, pairwise(row[: population + 2])))
    if len(row) > header_length:
        return any(_splits_at(row, column) for column in range(population + 1))
    return len(row) > shortest and _splits_at(row, population)


def _both_digits(pair: tuple[str, str]) -> bool:
    return all(cell.strip().isdigit() for cell in pair)


def _doubt_every_row(grid: Grid, indices: Sequence[int], population: int, findings: Findings) -> None:
    for index in indices:
        if grid.rows[index][population + 1].startswith("0"):
            findings.warnings.append(f"Read {grid.cited(index)} as it stands, but its number may be split in two.")
            return
