"""lottery cancel"""

from typing import Annotated

import typer

from lottery.cli.console.declare import command, new_app
from lottery.cli.console.progress import progress
from lottery.cli.console.terminal import at_terminal, confirm, fields, say, warn
from lottery.cli.options.common import CeremonyId, Json, Yes
from lottery.cli.options.home import HomeFlags
from lottery.cli.options.outputs import check_outputs, saving_after_commit
from lottery.cli.views.witnessing import WitnessReport
from lottery.protocol.values.times import to_seconds
from lottery.roles.organiser import ceremony
from lottery.system.files import STANDARD_STREAM

app = new_app()


@app.command("cancel")
@command
def cancel_command(
    id_: CeremonyId,
    reason: Annotated[str, typer.Option(metavar="TEXT", help="Why. This is signed and public.")],
    place: HomeFlags,
    out: Annotated[str | None, typer.Option(metavar="FILE", help="Write the transcript here.")] = None,
    yes: Yes = False,
    as_json: Json = False,
) -> None:
    """Close a ceremony without a draw. This stays in the log.

    \b
    Example:
      lottery cancel 3fa1c07b92de --reason "The table had last year's figures"
    """
    home = place.open()
    for_program = check_outputs(out, as_json=as_json)
    found = ceremony.look_up(id_, home)
    if found.state == "open":
        if ceremony.now() >= to_seconds(found.opening.record.draw_at):
            warn("the time of the draw has come, so the seed could be known. An audit will point this out.")
        if at_terminal() and not yes:
            fields([("Title", found.opening.record.title), ("Reason", reason)], err=True)
            confirm(f"Cancel ceremony {found.id} for good?")
        home.signing_key()
    witnesses = WitnessReport()
    with progress("Cancelling"):
        transcript = ceremony.cancel_ceremony(found.commitment, reason, home=home, on_round=witnesses)
    files = [(out, transcript.to_json), (STANDARD_STREAM if as_json else None, transcript.to_json)]
    with saving_after_commit(files, place.command(f"export {found.id}")):
        if not for_program:
            say(f"Ceremony {found.id} is cancelled. Publish its transcript where you published the announcement.")
        witnesses.show(place.command, err=for_program)
