"""From a file to units: cells, header, columns, rows, figures, names."""

import os
from collections.abc import Mapping
from dataclasses import dataclass

from lottery.apportion.problem import Unit, total_population
from lottery.errors import counted, quoted
from lottery.protocol.values.limits import MAX_NAME_LENGTH, MAX_UNITS
from lottery.protocol.values.text import normalised, text_fault
from lottery.tables.faults import Findings, TableError, listed
from lottery.tables.formats.source import load_grid
from lottery.tables.grid import Grid, Unusable, cell_at
from lottery.tables.layout.columns import Columns, choose_columns, described
from lottery.tables.layout.edges import check_edges
from lottery.tables.layout.figures import read_bounds, read_populations
from lottery.tables.layout.header import Layout, find_layout
from lottery.tables.layout.names import check_names
from lottery.tables.layout.selection import Selection, select_rows
from lottery.tables.layout.totals import find_totals
from lottery.tables.limits import CUT_DOWN, check_limit
from lottery.tables.numerals import decimal_mark
from lottery.tables.options import TableOptions


@dataclass(frozen=True)
class Table:
    """The units in the file's order, and sentences that tell a person how they were read."""

    units: tuple[Unit, ...]
    groups: Mapping[str, str]
    reading: tuple[str, ...]
    notices: tuple[str, ...]
    warnings: tuple[str, ...]


def read_table(source: str | os.PathLike[str], options: TableOptions | None = None) -> Table:
    """Read the table at `source`, or standard input for "-". Every failure is a `TableError`."""
    try:
        return _read(os.fspath(source), options or TableOptions())
    except MemoryError:
        raise TableError("there is not enough memory to read the table.", CUT_DOWN) from None


def _read(path: str, options: TableOptions) -> Table:
    findings = Findings()
    mark = decimal_mark(options.decimal)
    grid, guessed_encoding = load_grid(path, options, findings)
    if not grid.rows:
        raise TableError("the table is empty.")
    layout = find_layout(grid, options, findings)
    columns = choose_columns(layout, options, findings)
    chosen = select_rows(grid, layout, columns, options.exclude, findings)
    units = _units(grid, layout, columns, chosen, mark, findings)
    groups = _groups(grid, chosen, columns.group, findings)
    findings.refuse_if_faulty()
    if (total := total_population(units)) == "0":
        raise TableError(f"every population in {described(layout, columns.population)} is 0.")
    if hidden := [index for index in chosen.indices if index in grid.hidden]:
        findings.warnings.append(f"Kept hidden rows as units: {listed(map(grid.cited, hidden), len(hidden))}.")
    if guessed_encoding:
        findings.notices.append(_encoding_notice(guessed_encoding, chosen.names))
    reading = (*_how_read(grid, layout, columns), _summary(len(units), total))
    return Table(units, groups, reading, tuple(findings.notices), tuple(findings.warnings))


def _units(
    grid: Grid, layout: Layout, columns: Columns, chosen: Selection, mark: str | None, findings: Findings
) -> tuple[Unit, ...]:
    """Read the chosen rows, and take any total out of `chosen`."""
    if not chosen.indices:
        findings.refuse_if_faulty()
        raise TableError("no row of the table is left to be a unit.")
    numbers = read_populations(grid, chosen, columns.population, mark, findings)
    for position in sorted(find_totals(grid, chosen, numbers, columns.population, findings), reverse=True):
        del chosen.indices[position], chosen.names[position], numbers.values[position]
    check_limit(len(chosen.indices), MAX_UNITS, "units")
    check_edges(grid, layout, chosen, numbers.values, columns.population, findings)
    check_names(grid, chosen, columns.names, findings)
    lows = read_bounds(grid, chosen, columns.minimum, "minimum", mark, findings)
    highs = read_bounds(grid, chosen, columns.maximum, "maximum", mark, findings)
    for index, low, high in zip(chosen.indices, lows, highs, strict=True):
        if high is not None and low is not None and low > high:
            findings.fault(index, f"{grid.cited(index)} has a minimum of {low}, above its maximum of {high}.")
    return tuple(map(Unit, chosen.names, numbers.values, [low or 0 for low in lows], highs))


def _groups(grid: Grid, chosen: Selection, column: int | None, findings: Findings) -> dict[str, str]:
    groups: dict[str, str] = {}
    if column is None:
        return groups
    for index, name in zip(chosen.indices, chosen.names, strict=True):
        cell = cell_at(grid.rows[index], column)
        groups[name] = normalised(str(cell))
        if fault := cell.reason if isinstance(cell, Unusable) else text_fault(groups[name], MAX_NAME_LENGTH):
            findings.fault(index, f"{grid.place(index)}, column {column + 1}: the group of {quoted(name)} {fault}.")
    return groups


def _encoding_notice(encoding: str, names: list[str]) -> str:
    affected = [name for name in names if not name.isascii()]
    if not affected:
        return f"Guessed the encoding {encoding}, which affects no name."
    return (
        f"Guessed the encoding {encoding}, which gives {listed(map(quoted, affected[:3]), len(affected))}. "
        "If that is misspelt, name the encoding with --encoding."
    )


def _how_read(grid: Grid, layout: Layout, columns: Columns) -> tuple[str, str]:
    header = [str(grid.numbers[index]) for index in layout.header_rows]
    if len(header) > 1:
        where = f", with the header in rows {header[0]} to {header[-1]}"
    else:
        where = f", with the header in row {header[0]}" if header else "" if grid.keys else ", with no header"
    parts = [f"names from {' and '.join(described(layout, column) for column in columns.names)}"]
    others = {
        "populations": columns.population,
        "minimums": columns.minimum,
        "maximums": columns.maximum,
        "groups": columns.group,
    }
    parts += [f"{part} from {described(layout, column)}" for part, column in others.items() if column is not None]
    return f"Read {grid.form}{where}.", f"Took {listed(parts, len(parts))}."


def _summary(count: int, total: str) -> str:
    whole, point, decimals = total.partition(".")
    return f"Found {counted(count, 'unit')} with a total population of {int(whole):,}{point}{decimals}."
