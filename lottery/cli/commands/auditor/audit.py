"""lottery log audit"""

from collections.abc import Iterator
from typing import Annotated

import typer

from lottery.cli.console.declare import CHECK_FAILED, command, new_app
from lottery.cli.console.progress import progress
from lottery.cli.console.terminal import paragraph, print_json, say
from lottery.cli.options.common import ChainFiles, CsvFile, Json, Signer
from lottery.cli.options.log_source import ExportFlags
from lottery.cli.options.moments import parse_delay
from lottery.cli.options.outputs import check_outputs, save
from lottery.errors import LotteryError, counted, quoted
from lottery.roles.auditor.audit import AuditReport, audit_report
from lottery.roles.auditor.findings import Finding
from lottery.system.csvfile import to_csv
from lottery.system.documents import read_chain

app = new_app()
_COLUMNS = "level", "kind", "heading", "ceremonies", "titles", "detail", "meaning"
_CEREMONIES_SHOWN = 10


@app.command("audit")
@command
def log_audit(
    source: ExportFlags,
    signer: Signer = None,
    witnesses: Annotated[
        list[str] | None, typer.Option("--witness", metavar="KEY", help="A witness whom you trust.")
    ] = None,
    chain_files: ChainFiles = None,
    grace: Annotated[str, typer.Option(metavar="DELAY", help="How long past its time a draw is overdue.")] = "24h",
    page: Annotated[
        str | None, typer.Option("--report", metavar="FILE", help="Write a page to print or hand in, as HTML.")
    ] = None,
    csv: CsvFile = None,
    as_json: Json = False,
) -> None:
    """Look for what a cheat would leave. Exit with 1 if there are findings.

    \b
    Example:
      lottery log audit log.jsonl --signer KEY --report audit.html
    """
    if (delay := parse_delay(grace)) is None:
        raise LotteryError(f"--grace cannot be {quoted(grace)}.", "write a delay such as 30m, 24h or 7d.")
    for_program = check_outputs(csv, page, inputs=[source.export, *(chain_files or ())], as_json=as_json)
    with progress("Auditing the log") as on_progress:
        report = audit_report(
            source.export,
            grace=delay,
            signer=signer,
            witnesses=witnesses or (),
            chains=[read_chain(path) for path in chain_files or ()],
            home=source.place.open(),
            on_progress=on_progress,
        )
    if csv:
        save(csv, to_csv(_COLUMNS, _rows(report)))
    if page:
        from lottery.site.audit_page import audit_page

        save(page, audit_page(report))
    if as_json:
        print_json(report.to_dict())
    elif not for_program:
        _show(report)
        for written in filter(None, (csv, page)):
            say(f"Wrote {written}.")
    if report.findings:
        raise typer.Exit(CHECK_FAILED)


def _rows(report: AuditReport) -> Iterator[tuple[str, ...]]:
    for level, found in (("finding", report.findings), ("note", report.notes)):
        for one in found:
            yield (
                level,
                one.kind,
                one.heading,
                " ".join(one.ceremonies),
                " | ".join(one.titles),
                one.detail,
                one.meaning,
            )


def _show(report: AuditReport) -> None:
    for finding in report.findings:
        _show_one(finding, "Finding: ", "yellow")
    for note in report.notes:
        _show_one(note, "Note: ", None)
    entries = counted(report.size, "entry", "entries")
    if report.findings:
        count = counted(len(report.findings), "finding")
        paragraph(f"{count} in {entries}. Each is a question for the organiser, not a proof of cheating.")
    else:
        paragraph(f"No findings in {entries}. This speaks for this log alone, not for draws that were kept out of it.")
    if report.signer and not report.pinned:
        paragraph("whose log this is. Add --signer KEY.", "Not proven: ", "  ")
    for absent in (one for one in report.witnesses if one.trusted and not one.cosigned):
        paragraph(f"that {absent.witness} ever saw this log: it holds no cosignature of theirs.", "Not proven: ", "  ")
    present = [one for one in report.witnesses if one.cosigned]
    if present and not any(one.trusted for one in present):
        doubt = "that those who cosigned are independent. Add --witness KEY for each that you trust."
        paragraph(doubt, "Not proven: ", "  ")


def _show_one(finding: Finding, level: str, colour: str | None) -> None:
    paragraph(f"{finding.heading} ({finding.kind})", level, "  ", colour=colour)
    for id_, title in zip(finding.ceremonies[:_CEREMONIES_SHOWN], finding.titles, strict=False):
        paragraph(quoted(title, 200), f"  {id_}  ")
    if (more := len(finding.ceremonies) - _CEREMONIES_SHOWN) > 0:
        say(f"  and {more:,} more, which --csv and --report list")
    paragraph(f"{finding.detail} {finding.meaning}", "  ")
    say()
