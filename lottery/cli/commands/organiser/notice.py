"""lottery notice"""

from typing import Annotated

import typer

from lottery.cli.console.declare import command, new_app
from lottery.cli.console.terminal import fields, paragraph, print_json, say, warn
from lottery.cli.options.common import Json
from lottery.cli.options.home import HomeFlags, announce_new_key
from lottery.cli.views.opening import WHERE_TO_PUBLISH
from lottery.protocol.transcript.events import tidy_event
from lottery.roles.organiser.notices import live_opening, make_notice, stale_notice, witness_keys

app = new_app()


@app.command("notice")
@command
def notice_command(
    event: Annotated[str, typer.Option(metavar="NAME", help="The occasion's one name, such as house-2030.")],
    place: HomeFlags,
    as_json: Json = False,
) -> None:
    """Print the one string that lets anyone verify an event. It needs no table.

    It stands for the event, your key and your witnesses, so add the witnesses first.

    \b
    Example:
      lottery notice --event house-2030
    """
    home, event = place.open(), tidy_event(event)
    had_key = home.key_path.exists()
    stale = not live_opening(home, event) and stale_notice(home, event, witness_keys(home))
    notice = make_notice(event, home=home)
    if not had_key:
        announce_new_key(home)
    if stale:
        warn(stale)
    if not notice.witnesses:
        warn("this notice names no witnesses, so it cannot prove checks 8 and 10. `lottery witness add` adds one.")
    if as_json:
        print_json({"notice": str(notice), **vars(notice)})
        return
    say(str(notice))
    fields([("Signer", notice.signer), *[("Witness", key) for key in notice.witnesses]], err=True)
    paragraph(f"Print the notice {WHERE_TO_PUBLISH}.", err=True)
