"""lottery timestamp"""

from typing import Annotated

import typer

from lottery.cli.console.declare import command, new_app
from lottery.cli.console.progress import progress
from lottery.cli.console.terminal import paragraph, print_json, say, warn
from lottery.cli.options.common import CeremonyId, Json
from lottery.cli.options.home import HomeFlags
from lottery.cli.options.outputs import check_outputs, save
from lottery.errors import LotteryError
from lottery.protocol.evidence.timestamps import timestamp_request
from lottery.protocol.values.times import to_time
from lottery.roles.organiser.ceremony import look_up
from lottery.roles.organiser.timestamps import attach_timestamp
from lottery.system.documents import SMALL_FILE_BYTES, read_roots
from lottery.system.files import read_file
from lottery.system.network import fetch_timestamp

app = new_app()


@app.command("timestamp")
@command
def timestamp_command(
    id_: CeremonyId,
    place: HomeFlags,
    tsa: Annotated[str | None, typer.Option(metavar="URL", help="Ask this RFC 3161 authority.")] = None,
    request: Annotated[str | None, typer.Option(metavar="FILE", help="Write a request to send yourself.")] = None,
    response: Annotated[str | None, typer.Option(metavar="FILE", help="Attach an authority's response.")] = None,
    tsa_root: Annotated[
        list[str] | None, typer.Option(metavar="FILE", help="Attach it only if it counts under this certificate.")
    ] = None,
    as_json: Json = False,
) -> None:
    """Have an authority certify that the commitment exists now.

    \b
    Example:
      lottery timestamp 3fa1c07b92de --tsa https://tsa.example.org
    """
    if [tsa, request, response].count(None) != 2:
        raise LotteryError("give exactly one of --tsa, --request and --response. There is no default authority.")
    home = place.open()
    found = look_up(id_, home)
    opening = found.opening.record
    if request is not None:
        for_program = check_outputs(request, as_json=as_json)
        save(request, timestamp_request(found.commitment))
        if as_json:
            print_json({"id": found.id, "request": request})
        elif not for_program:
            say(f"Wrote {request}. Attach the answer with: {place.command(f'timestamp {found.id} --response FILE')}")
        return

    roots = [root for path in tsa_root or () for root in read_roots(path)]
    if response is not None:
        token = read_file(response, SMALL_FILE_BYTES)
    else:
        with progress("Asking the authority"):
            token = fetch_timestamp(tsa or "", timestamp_request(found.commitment))
    seconds, authority = attach_timestamp(found, token, home, roots)
    stamped = to_time(seconds)
    if stamped >= opening.draw_at:
        warn(f"this timestamp is not from before the draw at {opening.draw_at}, so it proves nothing about the seed.")
    if as_json:
        print_json({"id": found.id, "time": stamped, "before_draw": stamped < opening.draw_at, "authority": authority})
    else:
        chain = "It is under the root that you gave." if roots else "Its chain is unchecked, as you gave no --tsa-root."
        paragraph(f"Attached a timestamp of {stamped}, from {authority}. {chain}")
        say(f"Publish it with: {place.command(f'export {found.id} --out FILE')}")
