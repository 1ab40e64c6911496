"""lottery verifier"""

from typing import Annotated

import typer

from lottery.cli.console.declare import command, new_app
from lottery.cli.console.terminal import say, warn
from lottery.cli.options.outputs import check_outputs, save
from lottery.site.verifier_page import checks_drand, verifier_html

app = new_app()


@app.command("verifier")
@command
def verifier_command(
    out: Annotated[str, typer.Option(metavar="FILE", help="The page to write.")] = "verify.html",
) -> None:
    """Write the browser verifier as one file that needs no network.

    \b
    Example:
      lottery verifier --out verify.html
    """
    for_program = check_outputs(out)
    save(out, verifier_html().encode())
    if not for_program:
        say(f"Wrote {out}. Open it in a browser, type the notice, and drop the transcript and the log on it.")
    if not checks_drand():
        warn("this copy of lottery was built without npm, so the page cannot check a draw that was seeded by drand.")
