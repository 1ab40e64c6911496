"""lottery witness add, remove and list"""

from typing import Annotated

import typer

from lottery.cli.console.declare import command, new_app
from lottery.cli.console.terminal import fields, paragraph, print_json, say, warn
from lottery.cli.options.common import Json
from lottery.cli.options.home import HomeFlags, announce_new_key
from lottery.errors import counted
from lottery.roles.organiser.notices import stale_notices
from lottery.roles.organiser.witnesses import add_witness, list_witnesses, remove_witness
from lottery.store.home import Home

app = new_app()

Key = Annotated[str, typer.Argument(metavar="KEY", help="The witness's key, as `lottery witness key` prints it.")]


@app.command("add")
@command
def witness_add(
    key: Key,
    place: HomeFlags,
    url: Annotated[
        str | None, typer.Option("--url", metavar="URL", help="Where this witness's server takes requests.")
    ] = None,
    as_json: Json = False,
) -> None:
    """As the organiser: name a witness in every event opened from now on.

    \b
    Example:
      lottery witness add KEY --url https://witness.example.org
    """
    home = place.open()
    had_key = home.key_path.exists()
    added = add_witness(key, url, home=home)
    if not had_key:
        announce_new_key(home)
    asked = f"at {added.url} after each step" if added.url else "by hand"
    _show_change(home, f"Events opened from now on name {added.name} as a witness, to be asked {asked}.", as_json)


@app.command("remove")
@command
def witness_remove(key: Key, place: HomeFlags, as_json: Json = False) -> None:
    """As the organiser: leave a witness out of events opened from now on.

    \b
    Example:
      lottery witness remove KEY
    """
    home = place.open()
    removed = remove_witness(key, home=home)
    _show_change(home, f"Removed {removed.name}. Events already opened keep the witnesses that they named.", as_json)


@app.command("list")
@command
def witness_list(place: HomeFlags, as_json: Json = False) -> None:
    """As the organiser: show the witnesses whom new events name.

    \b
    Example:
      lottery witness list
    """
    home = place.open()
    if as_json:
        print_json(_as_json(home))
        return
    for witness in list_witnesses(home=home):
        say(witness.name, bold=True)
        fields([("Key", witness.key), ("Asked", witness.url or "by hand")])
    paragraph(_tally(home))


def _show_change(home: Home, change: str, as_json: bool) -> None:
    warnings = stale_notices(home)
    for warning in warnings:
        warn(warning)
    if as_json:
        print_json({**_as_json(home), "warnings": warnings})
    else:
        paragraph(f"{change} {_tally(home)}")


def _as_json(home: Home) -> dict[str, object]:
    return {"witnesses": [{"name": one.name, "key": one.key, "url": one.url} for one in list_witnesses(home=home)]}


def _tally(home: Home) -> str:
    count = len(list_witnesses(home=home))
    if not count:
        return f"The home {home.path} has no witnesses. `lottery witness add KEY` adds one."
    return f"This home has {counted(count, 'witness', 'witnesses')}, of whom {count // 2 + 1} must cosign."
