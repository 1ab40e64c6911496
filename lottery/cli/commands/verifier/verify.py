"""lottery verify"""

from typing import TYPE_CHECKING, Annotated

import typer

from lottery.cli.console.declare import CHECK_FAILED, command, new_app
from lottery.cli.console.progress import progress
from lottery.cli.console.terminal import print_json, say, warn
from lottery.cli.options.common import ChainFiles, CsvFile, Everything, Json, TranscriptFile
from lottery.cli.options.ground import PinFlags, TermFlags
from lottery.cli.options.ranking import ReceiptsFile
from lottery.cli.options.table import TableFlags, show_reading
from lottery.cli.views.verdict import show_verdict
from lottery.errors import LotteryError
from lottery.protocol.checks.verdict import Verdict
from lottery.protocol.kinds.known import AnyKind
from lottery.protocol.kinds.ranking.codes import code_of
from lottery.protocol.kinds.ranking.kind import Places
from lottery.protocol.kinds.ranking.roster import Roster
from lottery.protocol.values.limits import MAX_FILE_BYTES
from lottery.ranking.problem import Ranking
from lottery.roles.verifier.lists import outline
from lottery.roles.verifier.verify import verify
from lottery.system.documents import read_chain
from lottery.system.files import STANDARD_STREAM, TooLarge, read_file

if TYPE_CHECKING:
    from lottery.tables import EntrantList, Table

app = new_app()


@app.command("verify")
@command
def verify_command(
    file: TranscriptFile,
    pins: PinFlags,
    inputs: Annotated[str | None, typer.Option(metavar="TABLE", help="Your own copy of the table or the list.")] = None,
    receipts: ReceiptsFile = None,
    csv: CsvFile = None,
    chain_files: ChainFiles = None,
    strict: Annotated[bool, typer.Option("--strict", help="Exit with 1 unless all ten checks pass.")] = False,
    everything: Everything = False,
    as_json: Json = False,
    *,
    terms: TermFlags,
    table_flags: TableFlags,
) -> None:
    """Recompute a draw, and say what is proven and what is not.

    This needs no database and no network, and writes nothing but a --csv that you ask for.

    \b
    Example:
      lottery verify transcript.json --notice NOTICE --log log.jsonl --strict
      lottery verify transcript.json --inputs children.csv --receipts receipts.csv --first sibling=yes
    """
    if [file, inputs, pins.log, receipts].count(STANDARD_STREAM) > 1:
        raise LotteryError("only one file can come from standard input.")
    if inputs is None and table_flags != TableFlags():
        raise LotteryError("the table options need a table.", "add --inputs TABLE.")
    for_program = as_json
    if csv is not None:
        # Most runs write nothing, and need not load the rules for replacing a file.
        from lottery.cli.options.outputs import check_outputs

        for_program = check_outputs(csv, inputs=[file, inputs, receipts, pins.log], as_json=as_json)
    transcript, table, source = (file, None, None) if inputs is None else _read_inputs(file, inputs, terms, table_flags)
    chains = [read_chain(path) for path in chain_files or ()]
    with progress("Verifying"):
        salts = None if receipts is None else _read_salts(receipts)
        verdict = verify(
            transcript, inputs=table, receipts=salts, chains=chains, **pins.keywords(), **terms.keywords(chains)
        )
        kind = _by_name(verdict, salts)
    if source:
        show_reading(source, err=for_program)
        say(err=for_program)
    if csv is not None:
        _save_outcome(csv, verdict, kind)
    if as_json:
        print_json(verdict.to_dict())
    elif not for_program:
        show_verdict(verdict, strict=strict, everything=everything, kind=kind)
    if not (verdict.proven if strict else verdict.valid):
        raise typer.Exit(CHECK_FAILED)


def _read_inputs(
    file: str, inputs: str, terms: TermFlags, table_flags: TableFlags
) -> "tuple[str | bytes, Table | Roster | None, Table | EntrantList | None]":
    """Read the user's file as a table of units or as a list of people, whichever the transcript is a draw of."""
    try:
        data = read_file(file, MAX_FILE_BYTES)
    except TooLarge:
        return file, None, None
    if (problem := outline(data)) is None:
        return data, None, None
    if problem.kind is None and terms.places is None:
        table = table_flags.read(inputs)
        return data, table, table
    return data, *terms.rule_flags.read(inputs, table_flags, optional=problem.columns)


def _read_salts(path: str) -> dict[str, str]:
    from lottery.system.receipts import read_receipts

    return read_receipts(path)


def _by_name(verdict: Verdict, salts: dict[str, str] | None) -> Places | None:
    transcript = verdict.transcript
    if not (salts and verdict.valid and transcript and transcript.event and isinstance(transcript.problem, Ranking)):
        return None
    return Places(transcript.problem, {code_of(transcript.event, name, salt): name for name, salt in salts.items()})


def _save_outcome(path: str, verdict: Verdict, by_name: Places | None) -> None:
    from lottery.cli.options.outputs import save
    from lottery.system.csvfile import to_csv

    if not (verdict.valid and verdict.transcript and verdict.transcript.result):
        warn(f"no CSV was written, as this file {'holds no draw' if verdict.valid else 'is INVALID'}.")
        return
    kind: AnyKind = by_name or verdict.transcript.kind
    save(path, to_csv(*kind.sheet(verdict.transcript.result)), private=by_name is not None)
