"""lottery next"""

from typing import Annotated

import msgspec
import typer

from lottery.cli.console.declare import command, new_app
from lottery.cli.console.progress import progress
from lottery.cli.console.terminal import paragraph, print_json, say, table
from lottery.cli.options.common import CsvFile, Everything, Json, TranscriptFile
from lottery.cli.options.outputs import check_outputs, save
from lottery.cli.options.ranking import ReceiptsFile
from lottery.cli.views.places.entry import CAVEAT
from lottery.errors import LotteryError, counted
from lottery.ranking.withdrawals import Offers
from lottery.roles.verifier.entries import Published, checked
from lottery.roles.verifier.lists import read_withdrawals
from lottery.system.csvfile import to_csv
from lottery.system.files import STANDARD_STREAM
from lottery.wording import listed

app = new_app()


@app.command("next")
@command
def next_command(
    file: TranscriptFile,
    withdrawn: Annotated[str, typer.Option(metavar="FILE", help="All who withdrew so far: one a line, in order.")],
    receipts: ReceiptsFile = None,
    out: Annotated[
        str | None, typer.Option(metavar="FILE", help="Write the withdrawals as they are to be published.")
    ] = None,
    csv: CsvFile = None,
    everything: Everything = False,
    as_json: Json = False,
) -> None:
    """Say who is offered each place that is given up.

    Nobody loses a place. For a private list, give codes; or give names with --receipts, and --out writes their codes.

    \b
    Example:
      lottery next transcript.json --withdrawn withdrawn.txt
    """
    if [file, withdrawn, receipts].count(STANDARD_STREAM) > 1:
        raise LotteryError("only one file can come from standard input.")
    for_program = check_outputs(out, csv, inputs=[file, withdrawn, receipts], as_json=as_json)
    names = read_withdrawals(withdrawn)
    with progress("Replaying the withdrawals"):
        published = Published(checked(file), receipts)
        found = published.offers(names)
    if out is not None:
        save(out, "".join(f"{published.find(name, None)[1].name}\n" for name in names).encode())
    if csv is not None:
        rows = [(name, stage, None) for name, stage in found.placed.items()]
        waiting = [(name, None, position) for position, name in enumerate(found.waiting, 1)]
        save(csv, to_csv(("name", "stage", "waiting"), [*rows, *waiting]), private=receipts is not None)
    if as_json:
        print_json(msgspec.to_builtins(found))
    elif not for_program:
        _show(found, published.problem.places, everything)


def _show(found: Offers, places: int, everything: bool) -> None:
    rows = [
        (
            str(number),
            offer.withdrawn,
            listed(offer.offered, True) or ("(nobody can take it)" if offer.had_place else "(no place was freed)"),
        )
        for number, offer in enumerate(found.offers, 1)
    ]
    if rows:
        table(("", "Withdrew", "Offered a place"), rows, len(rows), align="rll", everything=everything)
        say()
    paragraph(
        f"After {counted(len(rows), 'withdrawal')}, {len(found.placed):,} of {counted(places, 'place')} are taken, "
        f"and {counted(len(found.waiting), 'entrant waits', 'entrants wait')}."
    )
    paragraph(f"The withdrawals, and their order, are the word of whoever made that list. {CAVEAT}")
