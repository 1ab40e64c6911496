"""lottery key"""

from typing import Annotated

import typer

from lottery.cli.console.declare import command, new_app
from lottery.cli.console.terminal import ask, at_terminal, print_json, say
from lottery.cli.options.common import Json
from lottery.cli.options.home import HomeFlags, announce_new_key
from lottery.errors import LotteryError
from lottery.protocol.values.keys import VerifierKey
from lottery.store.home import Home

app = new_app()
group = new_app("key", "Print the verifier key, which others give to --signer.\n\n\b\nExample:\n  lottery key")
app.add_typer(group, no_args_is_help=False)


@group.callback(invoke_without_command=True)
@command
def show_key(place: HomeFlags, as_json: Json = False) -> None:
    if place.context.invoked_subcommand is None:
        home = place.open()
        is_new = not home.key_path.exists()
        _show(home.verifier_key(), home, is_new, as_json)


@group.command("init")
@command
def init_key(
    place: HomeFlags,
    name: Annotated[
        str | None, typer.Option(metavar="NAME", help="The signer's name: no space and no plus sign.")
    ] = None,
    passphrase: Annotated[
        bool, typer.Option("--passphrase", help="Ask for a passphrase. Scripts set LOTTERY_PASSPHRASE instead.")
    ] = False,
    as_json: Json = False,
) -> None:
    """Make the signing key, under a name of your choice.

    \b
    Example:
      lottery key init --name example.org/lottery --passphrase
    """
    home = place.open()
    chosen = _new_passphrase() if passphrase and not home.has_passphrase else None
    _show(home.create_key(name, chosen), home, True, as_json)


def _new_passphrase() -> str:
    if not at_terminal():
        raise LotteryError("there is no terminal at which to ask for a passphrase.", "set LOTTERY_PASSPHRASE.")
    chosen = ask("New passphrase", hidden=True)
    if chosen != ask("The same again", hidden=True):
        raise LotteryError("the two passphrases differ. No key was made.")
    return chosen


def _show(key: VerifierKey, home: Home, is_new: bool, as_json: bool) -> None:
    if is_new:
        announce_new_key(home)
    if as_json:
        print_json({"signer": str(key), "name": key.name})
    else:
        say(str(key))
