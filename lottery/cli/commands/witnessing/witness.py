"""lottery witness"""

from typing import Annotated

import typer

from lottery.cli.commands.witnessing import asking, roster
from lottery.cli.console.declare import command, new_app
from lottery.cli.console.progress import progress
from lottery.cli.console.terminal import paragraph, print_json, say
from lottery.cli.options.common import Everything, Json, Out, Signer
from lottery.cli.options.home import HomeFlags
from lottery.cli.options.outputs import check_outputs, save
from lottery.cli.views.cosigning import show_cosigning
from lottery.errors import LotteryError, counted
from lottery.protocol.evidence.witness_request import parse_request
from lottery.protocol.values.keys import WITNESS, VerifierKey, parse_key
from lottery.protocol.values.times import to_time
from lottery.roles.witness.cosign import cosign_export, cosign_request
from lottery.system.documents import naming, read_note, starts_as_json
from lottery.system.files import STANDARD_STREAM

app = new_app()
group = new_app(
    "witness",
    "Cosign another's log, or have yours cosigned.\n\n\b\nExample:\n  lottery witness cosign log.jsonl --signer KEY",
)
app.add_typer(group)
group.add_typer(roster.app)
group.add_typer(asking.app)


@group.command("key")
@command
def witness_key(place: HomeFlags, as_json: Json = False) -> None:
    """As a witness: print the key that others give to --witness.

    \b
    Example:
      lottery witness key
    """
    own = place.open().verifier_key()
    key = str(VerifierKey(own.name, WITNESS, own.public))
    if as_json:
        print_json({"witness": key})
    else:
        say(key)


@group.command("cosign")
@command
def witness_cosign(
    file: Annotated[str, typer.Argument(metavar="FILE", help="The organiser's log export, or their request.")],
    place: HomeFlags,
    signer: Signer = None,
    out: Out = None,
    dry_run: Annotated[bool, typer.Option("--dry-run", help="Check and show the log, and sign nothing.")] = False,
    everything: Everything = False,
) -> None:
    """As a witness: cosign a log, if it extends the one that you last cosigned.

    --signer is needed the first time that you see a log.

    \b
    Example:
      lottery witness cosign log.jsonl --signer KEY --out cosigned.txt
    """
    if file == STANDARD_STREAM:
        raise LotteryError("a witness should keep what it cosigns.", "save it to a file, and name that.")
    check_outputs(out, inputs=[file])
    home, pinned = place.open(), None if signer is None else parse_key(signer.strip())
    home.signing_key()
    if starts_as_json(file):
        with progress("Replaying the log") as report:
            cosigned = cosign_export(home, file, pinned, report, dry_run=dry_run)
    else:
        text = read_note(file)
        with naming(file):
            request = parse_request(text)
        cosigned = cosign_request(home, request, pinned, dry_run=dry_run)
    show_cosigning(cosigned, str(home.signing_key().verifier(WITNESS)), everything=everything)
    if cosigned.note is None:
        say("This was a dry run. Nothing was cosigned.", err=True)
        return
    save(out or STANDARD_STREAM, cosigned.note.encode())
    origin, size = cosigned.checkpoint.origin, counted(cosigned.checkpoint.size, "entry", "entries")
    paragraph(
        f"Cosigned {origin} at {size}, as of {to_time(cosigned.seconds)}. Return {out or 'this'} to the organiser.",
        err=True,
    )
