"""lottery log: the log as a whole. Its queries and its audit have their own modules."""

from typing import Annotated

import typer

from lottery.cli.commands.auditor import audit, log_queries
from lottery.cli.console.declare import CHECK_FAILED, command, new_app
from lottery.cli.console.progress import progress
from lottery.cli.console.terminal import fields, paragraph, print_json, say, warn
from lottery.cli.options.common import ChainFiles, Json, Out, Signer
from lottery.cli.options.home import HomeFlags
from lottery.cli.options.log_source import ExportFlags
from lottery.cli.options.outputs import check_outputs, save
from lottery.errors import LotteryError, counted
from lottery.protocol.evidence.checkpoints import parse_checkpoint
from lottery.protocol.seeds.drand import NoPairings, require_pairings
from lottery.protocol.values.encoding import to_base64
from lottery.roles.auditor.soundness import LogReport, checkpoint_of, verify_log
from lottery.roles.organiser.backup import export_log, import_log, latest_checkpoint
from lottery.system.documents import read_chain, read_checkpoint
from lottery.system.files import STANDARD_STREAM

app = new_app()
group = new_app("log", "Query, check, export and import the log.\n\n\b\nExample:\n  lottery log list")
group.add_typer(log_queries.app)
group.add_typer(audit.app)
app.add_typer(group)


@group.command("checkpoint")
@command
def log_checkpoint(source: ExportFlags, out: Out = None, as_json: Json = False) -> None:
    """Print the log's signed size and root. Whoever keeps one can catch a rewrite.

    \b
    Example:
      lottery log checkpoint --out checkpoint.txt
    """
    check_outputs(out, inputs=[source.export], as_json=as_json)
    note = latest_checkpoint(source.place.open()) if source.export is None else checkpoint_of(source.export)
    if out or not as_json:
        save(out or STANDARD_STREAM, note.encode())
    if as_json:
        point = parse_checkpoint(note)
        print_json({"origin": point.origin, "size": point.size, "root": to_base64(point.root), "checkpoint": note})


@group.command("export")
@command
def log_export(
    out: Annotated[str, typer.Option(metavar="FILE", help="The file to write; - for standard output.")],
    place: HomeFlags,
    as_json: Json = False,
) -> None:
    """Write the whole log as one file: the backup, and what auditors need.

    \b
    Example:
      lottery log export --out log.jsonl
    """
    for_program, warnings = check_outputs(out, as_json=as_json, log_export=True), list[str]()
    with progress("Exporting the log") as report:
        size = export_log(out, home=place.open(), on_progress=report, on_warning=warnings.append)
    for warning in warnings:
        warn(warning)
    if as_json:
        print_json({"size": size, "file": out, "warnings": warnings})
    elif not for_program:
        say(f"Wrote {_entries(size)} to {out}.")


@group.command("verify")
@command
def log_verify(
    source: ExportFlags,
    since: Annotated[
        str | None, typer.Option(metavar="CHECKPOINT", help="A file with an earlier checkpoint, or a transcript.")
    ] = None,
    signer: Signer = None,
    chain_files: ChainFiles = None,
    as_json: Json = False,
) -> None:
    """Replay the log: signatures, tree and every draw.

    \b
    Example:
      lottery log verify log.jsonl --signer KEY --since checkpoint.txt
    """
    earlier = None if since is None else read_checkpoint(since)
    chains = [read_chain(path) for path in chain_files or ()]
    with progress("Replaying the log") as report:
        found = verify_log(
            source.export, signer=signer, since=earlier, chains=chains, home=source.place.open(), on_progress=report
        )
    if as_json:
        print_json({"valid": found.valid, **vars(found)})
    elif found.fault:
        paragraph(found.fault, "UNSOUND: ", "  ", colour="red")
    elif not found.signer:
        say("The log is empty.")
    else:
        _show_sound(found, pinned=signer is not None, earlier=earlier)
    if not found.valid:
        raise typer.Exit(CHECK_FAILED)


def _show_sound(found: LogReport, *, pinned: bool, earlier: str | None) -> None:
    say(f"SOUND: {_entries(found.size)}. The signatures, the tree and every draw hold.", colour="green")
    root = to_base64(parse_checkpoint(found.checkpoint or "").root)
    fields([("Signer", f"{found.signer}{' (the key you gave)' * pinned}"), ("Root", root)])
    if earlier:
        say(f"The earlier checkpoint, of {_entries(parse_checkpoint(earlier).size)}, is a prefix of this log.")
    else:
        paragraph("that the log was never rewritten or cut short. Add --since CHECKPOINT.", "Not proven: ", "  ")
    if not pinned:
        paragraph("whose key this is. Add --signer KEY.", "Not proven: ", "  ")
    if found.draws_on_unknown_chains:
        draws = counted(found.draws_on_unknown_chains, "draw")
        try:
            require_pairings()
            why = "on private drand chains. Add --drand-chain FILE."
        except NoPairings as error:
            why = f"from drand: {error}"
        paragraph(f"the seeds of {draws} {why}", "Not proven: ", "  ")


@group.command("import")
@command
def log_import(
    source: ExportFlags,
    signer: Signer = None,
    chain_files: ChainFiles = None,
    as_json: Json = False,
) -> None:
    """Rebuild or update a database from an export. This needs no private key.

    \b
    Example:
      lottery log import log.jsonl --home mirror
    """
    if source.export is None:
        raise LotteryError("no export was named.", "give its file, as in `lottery log import log.jsonl`.")
    chains = [read_chain(path) for path in chain_files or ()]
    with progress("Importing the log") as report:
        added = import_log(source.export, signer=signer, chains=chains, home=source.place.open(), on_progress=report)
    if as_json:
        print_json({"added": added})
    else:
        say(f"Checked the export, and added {_entries(added)}.")


def _entries(count: int) -> str:
    return counted(count, "entry", "entries")
