"""The --against option: a later table, read with the same table options as the first."""

from typing import TYPE_CHECKING, Annotated

import typer

from lottery.cli.console.terminal import say
from lottery.cli.options.table import TableFlags, show_reading
from lottery.errors import LotteryError
from lottery.system.files import STANDARD_STREAM

if TYPE_CHECKING:
    from lottery.tables import Table

Against = Annotated[str | None, typer.Option(metavar="TABLE", help="A second table, such as the next census.")]


def read_second(flags: TableFlags, first: str, against: str | None, *, err: bool) -> "Table | None":
    if against is None:
        return None
    if first == against == STANDARD_STREAM:
        raise LotteryError("only one table can come from standard input.", "give the other as a file.")
    try:
        table = flags.read(against)
    except LotteryError as error:
        raise LotteryError(f"in the second table, {error}", error.hint) from None
    say("The second table:", err=err)
    show_reading(table, err=err)
    return table
