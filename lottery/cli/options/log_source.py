"""Which log a command reads: an export, named either way, or else the home's."""

from typing import Annotated

import typer
from msgspec import Struct

from lottery.cli.console.progress import progress
from lottery.cli.options.home import HomeFlags
from lottery.errors import LotteryError
from lottery.roles.auditor.soundness import database_of
from lottery.store.database import Database


class ExportFlags(Struct, frozen=True, kw_only=True):
    file: Annotated[str | None, typer.Argument(metavar="[FILE]", help="A log export.")] = None
    log: Annotated[str | None, typer.Option(metavar="FILE", help="The same as FILE.")] = None
    place: HomeFlags

    @property
    def export(self) -> str | None:
        if self.file is not None and self.log not in (None, self.file):
            raise LotteryError("two logs were named, one as FILE and one with --log.", "give one.")
        return self.log if self.file is None else self.file

    @property
    def name(self) -> str:
        return self.place.open().name if self.export is None else self.export

    def database(self) -> Database:
        if self.export is None:
            return self.place.open().database()
        with progress("Checking the export") as report:
            return database_of(self.export, report)
