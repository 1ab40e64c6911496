"""lottery publish"""

from pathlib import Path
from typing import Annotated

import typer

from lottery.cli.console.declare import command, new_app
from lottery.cli.console.progress import progress
from lottery.cli.console.terminal import print_json, say, warn
from lottery.cli.options.common import Json
from lottery.cli.options.home import HomeFlags
from lottery.errors import counted
from lottery.site.publish import publish

app = new_app()


@app.command("publish")
@command
def publish_command(
    folder: Annotated[str, typer.Argument(metavar="DIR", help="The site's folder. It is made, or updated in place.")],
    place: HomeFlags,
    export: Annotated[
        str | None, typer.Option("--log", metavar="FILE", help="Publish this export, not a home.")
    ] = None,
    as_json: Json = False,
) -> None:
    """Write a static site of every ceremony, for any web server.

    \b
    Example:
      lottery publish site
    """
    warnings: list[str] = []
    with progress("Publishing") as report:
        count = publish(folder, export=export, home=place.open(), on_progress=report, on_warning=warnings.append)
    for warning in warnings:
        warn(warning)
    if as_json:
        print_json({"folder": folder, "ceremonies": count, "warnings": warnings})
    else:
        say(f"Published {counted(count, 'ceremony', 'ceremonies')}. Start at {Path(folder) / 'index.html'}.")
        say(
            "Put the folder on a web server with HTTPS. From disk, its pages show, but cannot fetch a draw to check it."
        )
