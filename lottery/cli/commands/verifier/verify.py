"""lottery verify"""

from typing import Annotated

import typer

from lottery.cli.console.declare import CHECK_FAILED, command, new_app
from lottery.cli.console.progress import progress
from lottery.cli.console.terminal import paragraph, print_json, say
from lottery.cli.options.common import ChainFiles, Everything, Json, Signer, TranscriptFile
from lottery.cli.options.table import TableFlags, show_reading
from lottery.cli.views.ceremony import show_ceremony, show_outcome
from lottery.errors import LotteryError, counted, quoted
from lottery.protocol.checks.verdict import Verdict
from lottery.roles.verifier.verify import verify
from lottery.system.documents import read_chain
from lottery.system.files import STANDARD_STREAM

app = new_app()

_GROUPS = ("fail", "Failed", "red"), ("pass", "Proven", "green"), ("unproven", "Not proven", "yellow")


@app.command("verify")
@command
def verify_command(
    file: TranscriptFile,
    inputs: Annotated[str | None, typer.Option(metavar="TABLE", help="Your own copy of the populations.")] = None,
    signer: Signer = None,
    commitment: Annotated[
        str | None, typer.Option(metavar="HEX", help="All 64 digits, as you saw them before the seed.")
    ] = None,
    seed: Annotated[list[str] | None, typer.Option(metavar="TEXT", help="A seed, as you saw it in public.")] = None,
    log: Annotated[str | None, typer.Option(metavar="FILE", help="The organiser's exported log.")] = None,
    witness: Annotated[list[str] | None, typer.Option(metavar="KEY", help="A witness whom you trust.")] = None,
    quorum: Annotated[int, typer.Option(metavar="N", help="How many of your witnesses must have cosigned.")] = 1,
    tsa_root: Annotated[
        list[str] | None, typer.Option(metavar="PEM", help="The root of a timestamp authority that you trust.")
    ] = None,
    chain_files: ChainFiles = None,
    strict: Annotated[bool, typer.Option("--strict", help="Exit with 1 unless all ten checks pass.")] = False,
    everything: Everything = False,
    as_json: Json = False,
    *,
    table_flags: TableFlags,
) -> None:
    """Recompute a draw, and say what is proven and what is not.

    This needs no database and no network, and writes nothing.

    \b
    Example:
      lottery verify transcript.json --inputs states.csv
    """
    if [file, inputs, log].count(STANDARD_STREAM) > 1:
        raise LotteryError("only one file can come from standard input.")
    if inputs is None and table_flags != TableFlags():
        raise LotteryError("the table options need a table.", "add --inputs TABLE.")
    table = None if inputs is None else table_flags.read(inputs)
    with progress("Verifying"):
        verdict = verify(
            file,
            inputs=table.units if table else None,
            signer=signer,
            commitment=commitment,
            seeds=seed or (),
            log=log,
            witnesses=witness or (),
            quorum=quorum,
            tsa_roots=tsa_root or (),
            chains=[read_chain(path) for path in chain_files or ()],
        )
    if table:
        show_reading(table, err=as_json)
        say(err=as_json)
    if as_json:
        print_json(verdict.to_dict())
    else:
        _report(verdict, strict, everything)
    if not (verdict.proven if strict else verdict.valid):
        raise typer.Exit(CHECK_FAILED)


def _report(verdict: Verdict, strict: bool, everything: bool) -> None:
    if transcript := verdict.transcript:
        show_ceremony(transcript)
        say()
        # An invalid file's allocation is left out, so that nobody quotes it.
        result = verdict.unsigned or transcript.result
        if verdict.valid and result:
            if verdict.unsigned:
                paragraph("UNSIGNED outcome, computed here from your seed. The organiser has not signed it.")
            show_outcome(transcript.kind, result, everything=everything)
            say()
    for status, heading, colour in _GROUPS:
        numbered = [(number, check) for number, check in enumerate(verdict.checks, 1) if check.status == status]
        if numbered and (transcript or status == "fail"):
            say("Passed" if status == "pass" and not verdict.valid else heading, colour=colour, bold=True)
            for number, check in numbered:
                paragraph(check.detail, f"  {number:>2} {check.name:<17} ")
            say()
    if verdict.ignored:
        paragraph(f"Evidence of unknown kinds was ignored: {', '.join(map(quoted, verdict.ignored))}.")
    colour = "green" if verdict.proven else "yellow" if verdict.valid else "red"
    paragraph(_conclusion(verdict), colour=colour)
    if strict and verdict.valid and not verdict.proven:
        paragraph("--strict asks for all ten checks, so this counts as a failure.", colour="red")


def _conclusion(verdict: Verdict) -> str:
    if not verdict.transcript:
        return "INVALID: this is not a usable transcript. If an editor or a download changed it, get a fresh copy."
    if not verdict.valid:
        failed = ", ".join(check.name for check in verdict.checks if check.status == "fail")
        return f"INVALID: do not rely on this result. Failed: {failed}."
    if verdict.state != "drawn":
        what = (
            "NOT DRAWN: this is a well-formed announcement" if verdict.state == "open" else "CANCELLED by the organiser"
        )
        more = "" if verdict.unsigned else " If the seed is public, --seed shows what it would give."
        return f"{what}, and no seats have been awarded.{more}"
    if verdict.proven:
        return "VALID: the draw is correct, and all ten checks pass on what you supplied."
    unproven = sum(check.status == "unproven" for check in verdict.checks)
    return (
        f"VALID, with {counted(unproven, 'check')} not proven. The result follows from the table and the seed in this "
        "file, but that alone does not show that the draw was fair."
    )
