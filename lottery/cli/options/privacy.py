"""The options of a private list."""

from typing import Annotated

import typer
from msgspec import Struct

from lottery.errors import LotteryError, quoted
from lottery.protocol.kinds.ranking.roster import Roster
from lottery.system.receipts import HEADINGS, Receipts, tidy_site


class ReceiptFlags(Struct, frozen=True, kw_only=True):
    site: Annotated[
        str | None, typer.Option(metavar="URL", help="Where you publish. Each receipt gets a link to its entry.")
    ] = None
    receipt_column: Annotated[
        list[str] | None, typer.Option(metavar="COLUMN", help="Copy this column, such as an address, to the receipts.")
    ] = None

    def check(self) -> None:
        if self.site is not None:
            tidy_site(self.site)

    def to_csv(self, receipts: Receipts, roster: Roster) -> bytes:
        columns = [roster.column(typed) for typed in self.receipt_column or ()]
        if taken := [column.heading for column in columns if column.heading.lower() in HEADINGS]:
            raise LotteryError(f"the receipts have their own column {quoted(taken[0])}.", "rename yours.")
        return receipts.to_csv(self.site, {column.heading: column.cells for column in columns})


class PrivacyFlags(Struct, frozen=True, kw_only=True):
    private: Annotated[bool, typer.Option("--private", help="Publish codes in place of the names.")] = False
    receipts: Annotated[
        str | None, typer.Option(metavar="FILE", help="With --private: write each entrant's receipt here.")
    ] = None
    receipt_flags: ReceiptFlags

    def check(self, *, of_places: bool, dry_run: bool) -> None:
        if not self.private and (self.receipts is not None or self.receipt_flags != ReceiptFlags()):
            raise LotteryError("only a private list has receipts.", "add --private, or the names will be public.")
        if self.private and not of_places:
            raise LotteryError("only a draw of places can be private.", "give --places, not --seats.")
        if self.private and self.receipts is None and not dry_run:
            raise LotteryError("without a receipt, nobody could find their own entry.", "add --receipts FILE.")
        self.receipt_flags.check()
