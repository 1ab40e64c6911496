"""From a file to units."""

import csv
import os
import sys
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

from lottery.apportion.problem import Unit, total_population
from lottery.errors import counted, quoted
from lottery.protocol.problem import POPULATION, tidy_decimal
from lottery.protocol.text import normalised
from lottery.tables.faults import TableError
from lottery.tables.options import TableOptions


@dataclass(frozen=True)
class Table:
    units: tuple[Unit, ...]
    groups: Mapping[str, str]
    reading: tuple[str, ...]
    notices: tuple[str, ...]
    warnings: tuple[str, ...]


def read_table(source: str | os.PathLike[str], options: TableOptions | None = None) -> Table:
    """Read the table at `source`, or standard input for "-"."""
    options = options or TableOptions()
    units, groups = [], {}
    try:
        data = sys.stdin.buffer.read() if source == "-" else Path(source).read_bytes()
        for row in csv.DictReader(data.decode("utf-8-sig").splitlines()):
            name, population = normalised(row["name"]), tidy_decimal(row["population"])
            if not POPULATION.fullmatch(population):
                raise TableError(f"the population {quoted(population)} is not a number.")
            low, high = row.get(options.min_column or "min"), row.get(options.max_column or "max")
            units.append(Unit(name, population, int(low or 0), int(high) if high else None))
            if options.group_column:
                groups[name] = row[options.group_column]
    except (OSError, KeyError, TypeError, ValueError) as error:
        raise TableError(f"{quoted(os.fspath(source))} is not a table of names and populations.") from error
    reading = f"Read {counted(len(units), 'unit')} with a total population of {total_population(units)}."
    return Table(tuple(units), groups, (reading,), (), ())
