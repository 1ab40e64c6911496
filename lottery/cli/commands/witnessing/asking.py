"""lottery witness sync, request and attach"""

from typing import Annotated

import typer

from lottery.cli.console.declare import CHECK_FAILED, REFUSED, command, new_app
from lottery.cli.console.progress import progress
from lottery.cli.console.terminal import paragraph, print_json, say, warn
from lottery.cli.options.common import Json, Out
from lottery.cli.options.home import HomeFlags
from lottery.cli.options.outputs import check_outputs, save
from lottery.cli.views.witnessing import names, show_standings, show_troubles
from lottery.errors import LotteryError, counted
from lottery.protocol.values.keys import WITNESS, parse_key
from lottery.protocol.values.times import to_time
from lottery.roles.organiser.cosignatures import Attached, attach_cosignature, make_request
from lottery.roles.organiser.rounds import sync_witnesses
from lottery.system.documents import naming, read_note
from lottery.system.files import STANDARD_STREAM

app = new_app()

_CEREMONIES_NAMED = 5


@app.command("sync")
@command
def witness_sync(place: HomeFlags, as_json: Json = False) -> None:
    """As the organiser: ask every witness's server to cosign the whole log.

    Exit status: 1 if a witness holds a log that this one does not extend; 2 if a server failed and no majority stands.

    \b
    Example:
      lottery witness sync
    """
    with progress("Asking the witnesses"):
        round_ = sync_witnesses(home=place.open())
    if not (round_.cosigned or round_.missing):
        raise LotteryError("this home has no witnesses.", "add one with `lottery witness add KEY --url URL`.")
    show_troubles(round_)
    if as_json:
        print_json(round_.to_dict())
    else:
        whole = f"the whole log, of {counted(round_.size, 'entry', 'entries')}"
        missing = f" Missing: {names(round_.missing)}." if round_.missing else ""
        paragraph(f"Cosigned {whole}: {names(round_.cosigned) or 'nobody'}.{missing}")
    show_standings(round_.standings, place.command, err=as_json)
    if round_.has_conflict:
        raise typer.Exit(CHECK_FAILED)
    if not round_.has_majority and any(witness.url for witness in round_.missing):
        raise typer.Exit(REFUSED)


@app.command("request")
@command
def witness_request(
    place: HomeFlags,
    since: Annotated[int, typer.Option(metavar="SIZE", help="The size that this witness last cosigned.")] = 0,
    out: Out = None,
) -> None:
    """As the organiser: write a short request, to send instead of the whole log.

    \b
    Example:
      lottery witness request --since 12 --out request.txt
    """
    check_outputs(out)
    save(out or STANDARD_STREAM, str(make_request(place.open(), since)).encode())
    if out and out != STANDARD_STREAM:
        say(f"Wrote {out}. Send it to the witness.")


@app.command("attach")
@command
def witness_attach(
    file: Annotated[str, typer.Argument(metavar="FILE", help="The checkpoint or signature that the witness returned.")],
    place: HomeFlags,
    key: Annotated[
        str | None, typer.Option("--witness", metavar="KEY", help="That witness's key, if it was never added here.")
    ] = None,
    as_json: Json = False,
) -> None:
    """As the organiser: attach a cosignature to every ceremony that it covers.

    \b
    Example:
      lottery witness attach cosigned.txt
    """
    cosigner, answer = None if key is None else parse_key(key.strip(), WITNESS), read_note(file)
    with naming(file):
        attached = attach_cosignature(place.open(), answer, cosigner)
    witness, size, time = attached.witness, attached.size, to_time(attached.seconds)
    if as_json:
        ceremonies = [standing.to_dict() for standing in attached.standings]
        print_json({"witness": str(witness), "size": size, "time": time, "ceremonies": ceremonies})
    else:
        paragraph(
            f"Attached: {witness.name} saw the log at {counted(size, 'entry', 'entries')} by {time}. "
            "Transcripts exported from now on carry this."
        )
    _warn_if_unnamed(attached)
    show_standings(attached.standings, place.command, err=as_json)


def _warn_if_unnamed(attached: Attached) -> None:
    openings = (standing.ceremony.opening.record for standing in attached.standings)
    events = [one.event_name for one in openings if one.event_name and str(attached.witness) not in one.witness_keys]
    if events:
        warn(
            f"{attached.witness.name} is not in the notice of {', '.join(events[:_CEREMONIES_NAMED])}, so there this "
            "counts only for verifiers who give that key with --witness."
        )
