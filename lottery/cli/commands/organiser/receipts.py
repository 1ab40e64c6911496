"""lottery receipts"""

from typing import Annotated

import typer

from lottery.cli.console.declare import command, new_app
from lottery.cli.console.progress import progress
from lottery.cli.console.terminal import print_json, say, warn
from lottery.cli.options.common import Json
from lottery.cli.options.home import HomeFlags
from lottery.cli.options.privacy import ReceiptFlags
from lottery.cli.options.ranking import RuleFlags
from lottery.cli.options.table import TableFlags, show_reading
from lottery.errors import LotteryError, counted
from lottery.protocol.kinds.ranking.alike import examples
from lottery.ranking.problem import Ranking
from lottery.roles.organiser.ceremony import export_transcript
from lottery.roles.organiser.private import make_receipts, save_receipts
from lottery.system.files import real_path

app = new_app()


@app.command("receipts")
@command
def receipts_command(
    path: Annotated[str, typer.Argument(metavar="LIST", help="The list that the event was opened with.")],
    event: Annotated[str, typer.Option(metavar="NAME", help="The event, or the ceremony's ID.")],
    out: Annotated[str, typer.Option(metavar="FILE", help="Write the receipts here.")],
    receipt_flags: ReceiptFlags,
    place: HomeFlags,
    as_json: Json = False,
    *,
    table_flags: TableFlags,
) -> None:
    """Make a private list's receipts again, from the list and this home's key.

    \b
    Example:
      lottery receipts children.csv --event nursery-2031 --out receipts.csv
    """
    home = place.open()
    receipt_flags.check()
    if real_path(out) == real_path(path):
        raise LotteryError("the receipts would replace the list itself.", "choose another name for them.")
    announcement = export_transcript(event, home=home)
    problem = announcement.problem
    if not (isinstance(problem, Ranking) and problem.names == "coded" and announcement.event):
        raise LotteryError(f"ceremony {announcement.id} has no coded names, so it has no receipts.")
    roster, source = RuleFlags().read(path, table_flags, receipt_flags.receipt_column or (), problem.columns)
    show_reading(source, err=as_json)
    with progress("Coding the names"):
        receipts, entered = make_receipts(roster, announcement.event, home=home), set(announcement.kind.names())
    if absent := [name for name, code in receipts.codes.items() if code not in entered]:
        raise LotteryError(
            f"ceremony {announcement.id} has no entry for {examples(absent, 3)}, so a receipt would open nothing.",
            "use the list and the table options that it was opened with.",
        )
    save_receipts(out, receipt_flags.to_csv(receipts, roster), receipts.event, home, warn)
    if missing := len(entered) - len(roster.names):
        warn(f"this list lacks {counted(missing, 'entrant')} of ceremony {announcement.id}.")
    if as_json:
        print_json({"event": receipts.event, "file": out, "receipts": len(roster.names), "missing": missing})
    else:
        say(f"Wrote {counted(len(roster.names), 'receipt')} to {out}. Never publish that file.")
