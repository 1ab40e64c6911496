"""lottery verify"""

from typing import Annotated

import typer

from lottery.cli.console.declare import CHECK_FAILED, command, new_app
from lottery.cli.console.progress import progress
from lottery.cli.console.terminal import print_json, say
from lottery.cli.options.common import ChainFiles, Everything, Json, TranscriptFile
from lottery.cli.options.ground import PinFlags, TermFlags
from lottery.cli.options.table import TableFlags, show_reading
from lottery.cli.views.verdict import show_verdict
from lottery.errors import LotteryError
from lottery.roles.verifier.verify import verify
from lottery.system.documents import read_chain
from lottery.system.files import STANDARD_STREAM

app = new_app()


@app.command("verify")
@command
def verify_command(
    file: TranscriptFile,
    pins: PinFlags,
    inputs: Annotated[str | None, typer.Option(metavar="TABLE", help="Your own copy of the populations.")] = None,
    chain_files: ChainFiles = None,
    strict: Annotated[bool, typer.Option("--strict", help="Exit with 1 unless all ten checks pass.")] = False,
    everything: Everything = False,
    as_json: Json = False,
    *,
    terms: TermFlags,
    table_flags: TableFlags,
) -> None:
    """Recompute a draw, and say what is proven and what is not.

    This needs no database and no network, and writes nothing.

    \b
    Example:
      lottery verify transcript.json --notice NOTICE --log log.jsonl --strict
    """
    if [file, inputs, pins.log].count(STANDARD_STREAM) > 1:
        raise LotteryError("only one file can come from standard input.")
    if inputs is None and table_flags != TableFlags():
        raise LotteryError("the table options need a table.", "add --inputs TABLE.")
    table = None if inputs is None else table_flags.read(inputs)
    chains = [read_chain(path) for path in chain_files or ()]
    with progress("Verifying"):
        verdict = verify(file, inputs=table, chains=chains, **pins.keywords(), **terms.keywords(chains))
    if table:
        show_reading(table, err=as_json)
        say(err=as_json)
    if as_json:
        print_json(verdict.to_dict())
    else:
        show_verdict(verdict, strict=strict, everything=everything)
    if not (verdict.proven if strict else verdict.valid):
        raise typer.Exit(CHECK_FAILED)
