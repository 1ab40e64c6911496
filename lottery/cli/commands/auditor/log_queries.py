"""lottery log list, show, unit and audit."""

from dataclasses import dataclass
from fractions import Fraction
from typing import Annotated

import typer

from lottery.apportion.shares import decimal_text
from lottery.cli.console.declare import CHECK_FAILED, command, new_app
from lottery.cli.console.progress import progress
from lottery.cli.console.terminal import paragraph, print_json, say, table
from lottery.cli.options.common import CeremonyId, CsvFile, Everything, Json
from lottery.cli.options.home import HomeFlags
from lottery.cli.options.moments import parse_bound, parse_delay
from lottery.cli.options.outputs import check_outputs
from lottery.cli.views.ceremony import show_ceremony, show_outcome
from lottery.errors import LotteryError, counted, quoted
from lottery.protocol.transcript.records import State
from lottery.roles.auditor.audit import audit_log
from lottery.roles.auditor.history import unit_history
from lottery.roles.auditor.soundness import database_of
from lottery.store.database import Database
from lottery.store.queries import Ceremony, Filters, find_ceremony, list_ceremonies
from lottery.store.transcripts import load_transcript
from lottery.system.csvfile import to_csv
from lottery.system.files import STANDARD_STREAM, write_file

app = new_app()
_LIST_KEYS = "id", "commitment", "title", "state", "time", "draw_at", "closed_at", "inputs"
_UNIT_KEYS = "id", "title", "time", "expected", "seats", "surplus"


@dataclass(frozen=True, kw_only=True)
class LogFlags:
    export: Annotated[str | None, typer.Option("--log", metavar="FILE", help="Query this export, not a home.")] = None
    place: HomeFlags

    def database(self) -> Database:
        if self.export is None:
            return self.place.open().database()
        with progress("Checking the export") as report:
            return database_of(self.export, report)


@dataclass(frozen=True, kw_only=True)
class FilterFlags:
    state: Annotated[State | None, typer.Option(help="Only ceremonies in this state.")] = None
    since: Annotated[str | None, typer.Option(metavar="DATE", help="Opened on or after this UTC date or time.")] = None
    until: Annotated[str | None, typer.Option(metavar="DATE", help="Opened on or before it.")] = None
    title: Annotated[str | None, typer.Option(metavar="TEXT", help="The title holds this, in any case.")] = None
    inputs: Annotated[str | None, typer.Option(metavar="HEX", help="The inputs hash starts with this.")] = None
    unit: Annotated[str | None, typer.Option(metavar="NAME", help="A unit has exactly this name.")] = None

    def filters(self) -> Filters:
        since, until = parse_bound(self.since, end_of_day=False), parse_bound(self.until, end_of_day=True)
        return Filters(state=self.state, since=since, until=until, title=self.title, inputs=self.inputs, unit=self.unit)


@app.command("list")
@command
def log_list(
    filter_flags: FilterFlags,
    source: LogFlags,
    limit: Annotated[int, typer.Option(metavar="N", min=1, max=10**9, help="Ceremonies on a page.")] = 50,
    page: Annotated[int, typer.Option(metavar="N", min=1, max=10**9, help="The page to show.")] = 1,
    everything: Annotated[bool, typer.Option("--all", help="Show every page.")] = False,
    csv: CsvFile = None,
    as_json: Json = False,
) -> None:
    """List ceremonies, newest first.

    \b
    Example:
      lottery log list --state drawn --since 2027-01-01 --unit Wyoming
    """
    for_program = check_outputs(csv, inputs=[source.export], as_json=as_json)
    filters, database = filter_flags.filters(), source.database()
    with progress("Searching the log"), database.reading() as connection:
        window = (None, 0) if everything else (limit + 1, (page - 1) * limit)
        found = list_ceremonies(connection, filters, *window)
    shown = found if everything else found[:limit]
    rows = [_listed(ceremony) for ceremony in shown]
    if csv:
        write_file(csv, to_csv(_LIST_KEYS, rows))
    if as_json:
        print_json([dict(zip(_LIST_KEYS, row, strict=True)) for row in rows])
    elif not for_program and shown:
        cells = [(one.id, one.state, one.opening.record.time, one.opening.record.title) for one in shown]
        table(("ID", "State", "Opened", "Title"), cells, len(cells), align="llll", everything=True)
    elif not for_program:
        say("No ceremony matches.")
    if len(found) > len(shown):
        say(f"There are more: add --page {page + 1}, or --all.", err=True)


def _listed(ceremony: Ceremony) -> tuple[str | None, ...]:
    opening, closed_at = ceremony.opening.record, ceremony.closing.record.time if ceremony.closing else None
    identity = ceremony.id, ceremony.commitment, opening.title, ceremony.state
    return *identity, opening.time, opening.draw_at, closed_at, opening.inputs


@app.command("show")
@command
def log_show(id_: CeremonyId, source: LogFlags, everything: Everything = False, as_json: Json = False) -> None:
    """Show one ceremony. With --json, print its transcript.

    \b
    Example:
      lottery log show 3fa1c07b92de
    """
    database = source.database()
    with database.reading() as connection:
        ceremony = find_ceremony(connection, id_)
    with progress("Assembling the transcript"):
        transcript = load_transcript(database, ceremony)
    if as_json:
        write_file(STANDARD_STREAM, transcript.to_json())
        return
    places = [str(index) for index in (ceremony.opening_index, ceremony.closing_index) if index is not None]
    say(f"Ceremony {ceremony.id} is {ceremony.state}. Its place in the log: {' and '.join(places)}.", bold=True)
    show_ceremony(transcript)
    if transcript.result:
        say()
        show_outcome(transcript.kind, transcript.result, everything=everything)


@app.command("unit")
@command
def log_unit(
    name: Annotated[str, typer.Argument(metavar="NAME", help="The unit's exact name.")],
    source: LogFlags,
    csv: CsvFile = None,
    everything: Everything = False,
    as_json: Json = False,
) -> None:
    """Show a unit's seats against its expected seats in every draw.

    \b
    Example:
      lottery log unit Wyoming
    """
    for_program = check_outputs(csv, inputs=[source.export], as_json=as_json)
    database = source.database()
    with progress("Recomputing the draws"):
        draws = list(unit_history(database, name))
    rows = [
        (one.ceremony.id, one.ceremony.opening.record.title, one.time, one.expected, one.seats, one.surplus)
        for one in draws
    ]
    if csv:
        write_file(csv, to_csv(_UNIT_KEYS, ([_rounded(cell, 6) for cell in row] for row in rows)))
    if as_json:
        exact = ([str(cell) if isinstance(cell, Fraction) else cell for cell in row] for row in rows)
        listed = [dict(zip(_UNIT_KEYS, row, strict=True)) for row in exact]
        print_json({"name": name, "draws": listed, "surplus": str(draws[-1].surplus if draws else 0)})
    elif not for_program and draws:
        header = "ID", "Title", "Drawn", "Expected", "Seats", "Running surplus"
        table(
            header, ([_rounded(cell, 3) for cell in row] for row in rows), len(rows), align="lll", everything=everything
        )
        paragraph("Fair draws make the surplus 0 on average, but no draw makes up for an earlier one.")
    elif not for_program:
        say(f"No draw has a unit named {quoted(name)}.")


def _rounded(cell: object, places: int) -> str:
    return decimal_text(cell.numerator, cell.denominator, places) if isinstance(cell, Fraction) else str(cell)


@app.command("audit")
@command
def log_audit(
    source: LogFlags,
    grace: Annotated[str, typer.Option(metavar="DELAY", help="How long past its time a draw is overdue.")] = "24h",
    as_json: Json = False,
) -> None:
    """Look for what a cheat would leave. Exit with 1 if there are findings.

    \b
    Example:
      lottery log audit --log log.jsonl
    """
    if (delay := parse_delay(grace)) is None:
        raise LotteryError(f"--grace cannot be {quoted(grace)}.", "write a delay such as 30m, 24h or 7d.")
    with progress("Auditing the log") as report:
        findings = audit_log(source.export, grace=delay, home=source.place.open(), on_progress=report)
    if as_json:
        print_json({"findings": [vars(finding) for finding in findings]})
    elif findings:
        for finding in findings:
            paragraph(", ".join(finding.ceremonies), f"{finding.kind}: ", "  ", colour="yellow")
            paragraph(finding.detail, "  ")
        say()
        paragraph(
            f"{counted(len(findings), 'finding')}. Each is a question for the organiser, not a proof of cheating."
        )
    else:
        entries = counted(report.done, "entry", "entries")
        paragraph(f"No findings in {entries}. This speaks for this log alone, not for draws that were kept out of it.")
    if findings:
        raise typer.Exit(CHECK_FAILED)
