"""The options that turn a person's table into a problem."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Annotated

import typer
from msgspec import Struct
from msgspec.structs import asdict

from lottery.apportion.problem import Problem, Rule
from lottery.cli.console.declare import REFUSED
from lottery.cli.console.progress import progress
from lottery.cli.console.terminal import paragraph, show_error, warn
from lottery.errors import LotteryError
from lottery.protocol.kinds.seats.problem import make_problem

if TYPE_CHECKING:
    from lottery.tables import EntrantList, Table, TableOptions


def _column(about: str) -> typer.models.OptionInfo:
    option: typer.models.OptionInfo = typer.Option(metavar="COLUMN", help=about)
    return option


class TableFlags(Struct, frozen=True, kw_only=True):
    name_column: Annotated[list[str] | None, _column("The names, by header or number from 1. Repeat to join.")] = None
    population_column: Annotated[str | None, _column("The populations.")] = None
    min_column: Annotated[str | None, _column("Each unit's least seats.")] = None
    max_column: Annotated[str | None, _column("Each unit's most seats.")] = None
    sheet: Annotated[str | None, typer.Option(metavar="NAME", help="The workbook's sheet.")] = None
    where: Annotated[list[str] | None, typer.Option(metavar="COLUMN=VALUE", help="Keep only such rows.")] = None
    exclude: Annotated[list[str] | None, typer.Option(metavar="NAME", help="Leave this unit out.")] = None
    encoding: Annotated[str | None, typer.Option(metavar="NAME", help="The text's encoding, such as cp1252.")] = None
    decimal: Annotated[str | None, typer.Option(metavar="MARK", help="The decimal mark: . or ,")] = None
    header_row: Annotated[int | None, typer.Option(metavar="N", min=0, help="The header's row; 0 for none.")] = None
    rows: Annotated[str | None, typer.Option(metavar="A..B", help="Read just these rows of the file.")] = None
    equal: Annotated[bool, typer.Option("--equal", help="Count every row as 1.")] = False
    add_repeats: Annotated[bool, typer.Option("--add-repeats", help="Add up rows that have one name.")] = False
    drop_totals: Annotated[bool, typer.Option("--drop-totals", help="Leave out rows that add up others.")] = False
    keep_totals: Annotated[bool, typer.Option("--keep-totals", help="Keep such rows as units.")] = False
    expect_total: Annotated[str | None, typer.Option(metavar="N", help="Refuse any other total population.")] = None
    expect_units: Annotated[int | None, typer.Option(metavar="N", help="Refuse any other number of units.")] = None

    def read(self, path: str, group_column: str | None = None) -> "Table":
        # Most runs of `verify` have no table, and need not load the reader.
        from lottery.tables import read_table

        with progress("Reading the table"):
            return read_table(path, self._options(group_column))

    def read_list(
        self, path: str, columns: Sequence[str] = (), tickets_column: str | None = None, optional: Sequence[str] = ()
    ) -> "EntrantList":
        from lottery.tables import read_list

        with progress("Reading the list"):
            return read_list(path, self._options(None), columns, tickets_column, optional)

    def _options(self, group_column: str | None) -> "TableOptions":
        from lottery.tables import TableOptions

        given = {name: value for name, value in asdict(self).items() if value is not None}
        return TableOptions(name_columns=given.pop("name_column", ()), group_column=group_column, **given)


TableFile = Annotated[
    str,
    typer.Argument(metavar="TABLE", help="Names and populations: CSV, a workbook or JSON; - for standard input."),
]


def _refuse_places(context: typer.Context, given: str | None) -> None:
    if given is not None:
        error = f"`lottery {context.info_name}` is for draws of seats, and has no meaning for places."
        show_error(LotteryError(error, "`lottery odds LIST --places N` gives each entrant's chance."))
        raise typer.Exit(REFUSED)


_RANKING_FLAGS = "--places", "--tickets-column", "--first", "--tier-column", "--reserve", "--cap"
SeatsOnly = Annotated[str | None, typer.Option(*_RANKING_FLAGS, hidden=True, is_eager=True, callback=_refuse_places)]


class BoundFlags(Struct, frozen=True, kw_only=True):
    minimum: Annotated[int, typer.Option("--min", metavar="N", help="The least seats for every unit.")] = 0
    maximum: Annotated[int | None, typer.Option("--max", metavar="N", help="The most seats for every unit.")] = None


class ProblemFlags(Struct, frozen=True, kw_only=True):
    path: TableFile
    seats: Annotated[int, typer.Option(metavar="N", help="The seats to share.")]
    bounds: BoundFlags
    rule: Annotated[Rule, typer.Option(help="How expected seats make room for the bounds.")] = "quota"
    table_flags: TableFlags
    seats_only: SeatsOnly = None

    def read(self, group_column: str | None = None) -> tuple[Problem, "Table"]:
        table = self.table_flags.read(self.path, group_column)
        return self.problem_of(table), table

    def problem_of(self, table: "Table") -> Problem:
        with progress("Checking the table"):
            return make_problem(
                table.units,
                self.seats,
                minimum=self.bounds.minimum,
                maximum=self.bounds.maximum,
                rule=self.rule,
            )


def show_reading(table: "Table | EntrantList", *, err: bool = False) -> None:
    """Say how the table was read and what was left out. Use `err` when standard output is for a program."""
    for line in (*table.reading, *table.notices):
        paragraph(line, "", "  ", err=err)
    for line in table.warnings:
        warn(line)
