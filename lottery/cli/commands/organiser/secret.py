"""lottery secret"""

import secrets
from pathlib import Path
from typing import Annotated

import typer

from lottery.cli.console.declare import command, new_app
from lottery.cli.console.terminal import paragraph, print_json, say
from lottery.cli.options.common import Json
from lottery.errors import LotteryError, escaped
from lottery.protocol.seeds.sources import secret_hash
from lottery.system.files import STANDARD_STREAM, create_private_file
from lottery.system.replacing import check_replaceable
from lottery.system.streams import shell_word

app = new_app()


@app.command("secret")
@command
def secret_command(
    out: Annotated[str, typer.Option(metavar="FILE", help="Where to keep the secret.")] = "secret.txt",
    as_json: Json = False,
) -> None:
    """As a participant: make a secret, and print its hash for the organiser.

    \b
    Example:
      lottery secret --out my-secret.txt
    """
    if out == STANDARD_STREAM:
        raise LotteryError("a secret is never printed.", "give --out a file name.")
    check_replaceable(out)
    secret = secrets.token_hex(32)
    if not create_private_file(Path(out), f"{secret}\n".encode()):
        raise LotteryError(f"{escaped(out)} exists, and is kept.", "choose another name with --out.")
    if as_json:
        print_json({"sha256": secret_hash(secret), "file": out})
        return
    say(secret_hash(secret))
    paragraph(
        f"Give the organiser this hash, and check that the announcement holds it. Keep {shell_word(out)} to yourself "
        "until the time of the draw, and use it for one ceremony only.",
        err=True,
    )
