"""From a file to units: cells, header, columns, rows, figures, totals, names."""

import os
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from typing import Any

from lottery.apportion.problem import Unit
from lottery.errors import brief, counted, quoted
from lottery.protocol.values.limits import MAX_UNITS
from lottery.tables.faults import Findings, TableError, listed
from lottery.tables.formats.source import load_grid
from lottery.tables.grid import Grid
from lottery.tables.layout.columns import Columns, choose_columns, described
from lottery.tables.layout.edges import check_edges
from lottery.tables.layout.figures import read_bounds, read_labels, read_populations
from lottery.tables.layout.header import Layout, find_layout
from lottery.tables.layout.list_header import find_list_layout
from lottery.tables.layout.names import add_repeats, check_names
from lottery.tables.layout.selection import Selection, select_rows
from lottery.tables.limits import CUT_DOWN, check_limit
from lottery.tables.numerals import NumberError, added, decimal_mark, parse_number
from lottery.tables.options import TableOptions
from lottery.tables.sums.totals import find_totals


@dataclass(frozen=True)
class Table:
    """The units in the file's order, and sentences that tell a person how they were read."""

    units: tuple[Unit, ...]
    groups: Mapping[str, str]
    reading: tuple[str, ...]
    notices: tuple[str, ...]
    warnings: tuple[str, ...]

    __repr__ = brief


@dataclass(frozen=True)
class Purpose:
    """People have whole tickets, no bounds, and no weight unless its column is named."""

    of_people: bool = False
    columns: Sequence[str] = ()
    optional: Sequence[str] = ()  # columns that are read only if the table has them


@dataclass(frozen=True)
class Rows:
    """The rows that count, column by column."""

    names: list[str]
    numbers: list[int]
    values: list[str]
    total: Decimal
    lows: list[int | None]
    highs: list[int | None]
    groups: list[str]
    cells: dict[str, list[str]]
    headings: dict[str, str]
    how: tuple[str, ...]
    notices: tuple[str, ...]
    warnings: tuple[str, ...]


def read_table(source: str | os.PathLike[str], options: TableOptions | None = None) -> Table:
    """Read the table at `source`, or standard input for "-". Every failure is a `TableError`."""
    read = read_rows(source, options or TableOptions(), Purpose())
    units = tuple(map(Unit, read.names, read.values, [low or 0 for low in read.lows], read.highs))
    summary = f"Found {counted(len(units), 'unit')} with a total population of {read.total:,f}."
    groups = dict(zip(read.names, read.groups, strict=False))
    return Table(units, groups, (*read.how, summary), read.notices, read.warnings)


def read_rows(source: str | os.PathLike[str], options: TableOptions, purpose: Purpose) -> Rows:
    try:
        return _read(os.fspath(source), options, purpose)
    except MemoryError:
        raise TableError("there is not enough memory to read the table.", CUT_DOWN) from None


def _read(path: str, options: TableOptions, purpose: Purpose) -> Rows:
    _check_options(options)
    findings = Findings()
    mark = decimal_mark(options.decimal)
    weighted = options.population_column is not None or not (options.equal or purpose.of_people)
    grid, guessed_encoding = load_grid(path, options, weighted, findings)
    if not any(map(any, grid.rows)):
        raise TableError("the table is empty.")
    layout = (find_layout if weighted else find_list_layout)(
        grid, options, [*purpose.columns, *purpose.optional], findings
    )
    labels = [*purpose.columns, *(text for text in purpose.optional if layout.headed(text))]
    columns = choose_columns(layout, options, labels, weighted, purpose.of_people, findings)
    chosen = select_rows(grid, layout, columns, options.exclude, findings)
    numbers = read_populations(grid, chosen, columns.population, mark, purpose.of_people, findings)
    values = numbers.values
    _drop(
        find_totals(grid, chosen, numbers, columns.population, options, findings), chosen.indices, chosen.names, values
    )
    if columns.population is not None:
        check_edges(grid, layout, chosen, values, columns.population, findings)
    check_limit(len(chosen.indices), MAX_UNITS, "units")
    check_names(grid, chosen, columns, options.add_repeats, findings)
    lows, highs = _bounds(grid, chosen, columns, mark, findings)
    groups = [] if columns.group is None else read_labels(grid, chosen, columns.group, "group", True, findings)
    cells = {text: read_labels(grid, chosen, i, "value", False, findings) for text, i in columns.labels.items()}
    findings.refuse_if_faulty()
    if not values:
        raise TableError("no row of the table is left to be a unit.")
    if options.add_repeats:
        others: list[list[Any]] = [lows, highs, *filter(None, [groups]), *cells.values()]
        _drop(add_repeats(grid, chosen, values, others, findings), chosen.indices, chosen.names, values, *others)
        findings.refuse_if_faulty()
    if not (total := added(values)) and columns.population is not None:
        raise TableError(f"every population in {described(layout, columns.population)} is 0.")
    _check_expected(options, len(values), total, findings)
    if hidden := [index for index in chosen.indices if index in grid.hidden]:
        findings.warnings.append(f"Kept hidden rows as units: {listed(map(grid.cited, hidden), len(hidden))}.")
    if guessed_encoding:
        findings.notices.append(_encoding_notice(guessed_encoding, chosen.names))
    headings = {text: layout.heading(column) or str(column + 1) for text, column in columns.labels.items()}
    told = _how_read(grid, layout, columns, purpose), tuple(findings.notices), tuple(findings.warnings)
    row_numbers = [grid.numbers[index] for index in chosen.indices] if purpose.of_people else []
    return Rows(chosen.names, row_numbers, values, total, lows, highs, groups, cells, headings, *told)


def _check_options(options: TableOptions) -> None:
    if options.equal and options.population_column is not None:
        raise TableError("--equal counts everyone as 1, so no column can give weights.", "leave out one of the two.")
    if options.drop_totals and options.keep_totals:
        raise TableError("--drop-totals and --keep-totals contradict each other.", "leave out one of the two.")


def _drop(positions: set[int], *columns: list[Any]) -> None:
    for column in columns if positions else ():
        column[:] = [item for position, item in enumerate(column) if position not in positions]


def _bounds(
    grid: Grid, chosen: Selection, columns: Columns, mark: str | None, findings: Findings
) -> tuple[list[int | None], list[int | None]]:
    lows = read_bounds(grid, chosen, columns.minimum, "minimum", mark, findings)
    highs = read_bounds(grid, chosen, columns.maximum, "maximum", mark, findings)
    for index, low, high in zip(chosen.indices, lows, highs, strict=True):
        if high is not None and low is not None and low > high:
            findings.fault(index, f"{grid.cited(index)} has a minimum of {low}, above its maximum of {high}.")
    return lows, highs


def _check_expected(options: TableOptions, count: int, total: Decimal, findings: Findings) -> None:
    """Hold the reading to the publisher's own figures."""
    misses = []
    if options.expect_units not in (None, count):
        misses.append(f"has {counted(count, 'unit')}, but --expect-units is {options.expect_units:,}")
    if options.expect_total is not None and total not in (expected := _meanings(str(options.expect_total))):
        gap = added([f"{total:f}", f"-{expected[0]:f}"])
        side = "more" if gap > 0 else "less"
        misses.append(f"adds up to {total:,f}, which is {gap.copy_abs():,f} {side} than --expect-total")
    if misses:
        raise TableError(
            "\n".join([f"the table {', and '.join(misses)}.", *findings.notices, *findings.warnings]),
            "look for a total among the rows, a missing row, or the wrong column. --rows and --exclude choose rows.",
        )
    if options.expect_units is not None or options.expect_total is not None:
        findings.notices.append("The reading agrees with the figures that you expected.")


def _meanings(typed: str) -> list[Decimal]:
    """A figure is copied as its publisher wrote it, with either decimal mark."""
    meanings = []
    for mark in ".,":
        try:
            meanings.append(Decimal(parse_number(typed, mark)))
        except NumberError as error:
            if mark == "," and not meanings:
                raise TableError(f"--expect-total {error}") from None
    return meanings


def _encoding_notice(encoding: str, names: list[str]) -> str:
    affected = [name for name in names if not name.isascii()]
    if not affected:
        return f"Guessed the encoding {encoding}, which affects no name."
    return (
        f"Guessed the encoding {encoding}, which gives {listed(map(quoted, affected[:3]), len(affected))}. "
        "If that is misspelt, name the encoding with --encoding."
    )


def _how_read(grid: Grid, layout: Layout, columns: Columns, purpose: Purpose) -> tuple[str, str]:
    header = [str(grid.numbers[index]) for index in layout.header_rows]
    if len(header) > 1:
        where = f", with the header in rows {header[0]} to {header[-1]}"
    else:
        where = f", with the header in row {header[0]}" if header else "" if grid.keys else ", with no header"
    parts = [f"names from {' and '.join(described(layout, column) for column in columns.names)}"]
    others = {
        "tickets" if purpose.of_people else "populations": columns.population,
        "minimums": columns.minimum,
        "maximums": columns.maximum,
        "groups": columns.group,
    }
    parts += [f"{part} from {described(layout, column)}" for part, column in others.items() if column is not None]
    equal = ", and counted each row as 1" if columns.population is None else ""
    return f"Read {grid.form}{where}.", f"Took {listed(parts, len(parts))}{equal}."
