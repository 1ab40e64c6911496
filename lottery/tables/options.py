"""What a person can say about a table. Each field is the command line's flag of the same name."""

from collections.abc import Sequence
from dataclasses import dataclass


@dataclass(frozen=True)
class TableOptions:
    """A column is given by its header, or by its number from 1. Rows are given as "5..56", by the file's numbers."""

    name_columns: Sequence[str] = ()
    population_column: str | None = None
    min_column: str | None = None
    max_column: str | None = None
    group_column: str | None = None
    sheet: str | None = None
    where: Sequence[str] = ()
    exclude: Sequence[str] = ()
    encoding: str | None = None
    decimal: str | None = None
    equal: bool = False
    add_repeats: bool = False
    header_row: int | None = None
    rows: str | None = None
    drop_totals: bool = False
    keep_totals: bool = False
    expect_total: int | str | None = None
    expect_units: int | None = None
