"""lottery key"""

import os
from typing import Annotated

import typer

from lottery.cli.console.declare import command, new_app
from lottery.cli.console.terminal import ask, at_terminal, paragraph, print_json, say
from lottery.cli.options.common import Json
from lottery.cli.options.home import HomeFlags, announce_new_key
from lottery.errors import LotteryError
from lottery.protocol.values.keys import VerifierKey
from lottery.store.home import Home

_NEW_PASSPHRASE = "LOTTERY_NEW_PASSPHRASE"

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
    chosen = _new_passphrase("LOTTERY_PASSPHRASE") if passphrase and not home.has_passphrase else None
    _show(home.create_key(name, chosen), home, True, as_json)


@group.command("passphrase")
@command
def change_passphrase(
    place: HomeFlags,
    remove: Annotated[bool, typer.Option("--remove", help="Keep the key with no passphrase.")] = False,
    as_json: Json = False,
) -> None:
    """Set, change or remove the signing key's passphrase. The key stays the same.

    Scripts give the old one in LOTTERY_PASSPHRASE, and the new one in LOTTERY_NEW_PASSPHRASE.

    \b
    Example:
      lottery key passphrase
    """
    home, given = place.open(), os.environ.get(_NEW_PASSPHRASE)
    if remove and given:
        raise LotteryError(f"--remove was given, but {_NEW_PASSPHRASE} is set.", "leave one of them out.")
    key = home.change_passphrase(lambda: None if remove else given or _new_passphrase(_NEW_PASSPHRASE))
    if as_json:
        print_json({"signer": str(key), "encrypted": not remove})
    else:
        state = "has no passphrase now" if remove else "is under the new passphrase"
        paragraph(f"The key {home.key_path} {state}. Its backups are as they were, so replace them.")


def _new_passphrase(variable: str) -> str:
    if not at_terminal():
        raise LotteryError("there is no terminal at which to ask for a passphrase.", f"set {variable}.")
    chosen = ask("New passphrase", hidden=True)
    if chosen != ask("The same again", hidden=True):
        raise LotteryError("the two passphrases differ. Nothing was stored.")
    return chosen


def _show(key: VerifierKey, home: Home, is_new: bool, as_json: bool) -> None:
    if is_new:
        announce_new_key(home)
    if as_json:
        print_json({"signer": str(key), "name": key.name})
    else:
        say(str(key))
