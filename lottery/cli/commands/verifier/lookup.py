"""lottery lookup"""

import msgspec

from lottery.cli.console.declare import command, new_app
from lottery.cli.console.progress import progress
from lottery.cli.console.terminal import print_json
from lottery.cli.options.common import Json, TranscriptFile
from lottery.cli.options.ranking import Name, Salt
from lottery.cli.views.places.entry import show_entry
from lottery.roles.verifier.entries import Published, checked

app = new_app()


@app.command("lookup")
@command
def lookup_command(file: TranscriptFile, name: Name, salt: Salt = None, as_json: Json = False) -> None:
    """Find your own entry before a draw of places, and your rank after it.

    \b
    Example:
      lottery lookup transcript.json --name "A-104" --salt b32987837fc372230b71597cba6b2b77
    """
    with progress("Checking the file"):
        published = Published(checked(file))
        found = published.lookup(name, salt)
    if as_json:
        print_json({**msgspec.to_builtins(found), "event": published.transcript.event})
    else:
        show_entry(published, found)
