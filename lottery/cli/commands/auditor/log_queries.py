"""lottery log list, show and unit."""

from fractions import Fraction
from typing import Annotated

import typer
from msgspec import Struct

from lottery.apportion.shares import decimal_text
from lottery.cli.console.declare import command, new_app
from lottery.cli.console.progress import progress
from lottery.cli.console.terminal import print_json, say
from lottery.cli.options.common import CeremonyId, CsvFile, Everything, Json
from lottery.cli.options.log_source import ExportFlags
from lottery.cli.options.moments import parse_bound
from lottery.cli.options.outputs import check_outputs, save
from lottery.cli.views.ceremony import show_ceremony, show_outcome
from lottery.cli.views.narrow import titled_table
from lottery.errors import quoted
from lottery.protocol.transcript.records import State
from lottery.roles.auditor.history import unit_history
from lottery.store.queries import Ceremony, Filters, find_ceremony, list_ceremonies
from lottery.store.transcripts import load_transcript
from lottery.system.csvfile import to_csv
from lottery.system.files import STANDARD_STREAM

app = new_app()
_LIST_KEYS = "id", "commitment", "title", "state", "time", "draw_at", "closed_at", "inputs", "event"
_UNIT_KEYS = "id", "title", "time", "expected", "seats", "surplus"


class FilterFlags(Struct, frozen=True, kw_only=True):
    state: Annotated[State | None, typer.Option(help="Only ceremonies in this state.")] = None
    since: Annotated[str | None, typer.Option(metavar="DATE", help="Opened on or after this UTC date or time.")] = None
    until: Annotated[str | None, typer.Option(metavar="DATE", help="Opened on or before it.")] = None
    title: Annotated[str | None, typer.Option(metavar="TEXT", help="The title holds this, in any case.")] = None
    inputs: Annotated[str | None, typer.Option(metavar="HEX", help="The inputs hash starts with this.")] = None
    unit: Annotated[str | None, typer.Option(metavar="NAME", help="A unit has exactly this name.")] = None
    event: Annotated[str | None, typer.Option(metavar="NAME", help="Opened for this event.")] = None

    def filters(self) -> Filters:
        since, until = parse_bound(self.since, end_of_day=False), parse_bound(self.until, end_of_day=True)
        return Filters(
            state=self.state,
            since=since,
            until=until,
            title=self.title,
            inputs=self.inputs,
            unit=self.unit,
            event=self.event,
        )


@app.command("list")
@command
def log_list(
    filter_flags: FilterFlags,
    source: ExportFlags,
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
        save(csv, to_csv(_LIST_KEYS, rows))
    if as_json:
        print_json([dict(zip(_LIST_KEYS, row, strict=True)) for row in rows])
    elif not for_program and shown:
        cells = [
            (
                one.id,
                one.state,
                _to_the_minute(one.opening.record.time),
                one.title,
                *[f"({one.event})"] * bool(one.event),
            )
            for one in shown
        ]
        titled_table(("ID", "State", "Opened (UTC)", "Title (event)"), cells, "lll")
    elif not for_program:
        say(f"No ceremony matches in {source.name}.")
    if len(found) > len(shown):
        say(f"There are more: add --page {page + 1}, or --all.", err=True)


def _to_the_minute(time: str) -> str:
    return time[:16].replace("T", " ")


def _listed(ceremony: Ceremony) -> tuple[str | None, ...]:
    opening, closed_at = ceremony.opening.record, ceremony.closing.record.time if ceremony.closing else None
    identity = ceremony.id, ceremony.commitment, opening.title, ceremony.state
    return *identity, opening.time, opening.draw_at, closed_at, opening.inputs, ceremony.event


@app.command("show")
@command
def log_show(id_: CeremonyId, source: ExportFlags, everything: Everything = False, as_json: Json = False) -> None:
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
        save(STANDARD_STREAM, transcript.to_json())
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
    source: ExportFlags,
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
        save(csv, to_csv(_UNIT_KEYS, ([_rounded(cell, 6) for cell in row] for row in rows)))
    if as_json:
        exact = ([str(cell) if isinstance(cell, Fraction) else cell for cell in row] for row in rows)
        listed = [dict(zip(_UNIT_KEYS, row, strict=True)) for row in exact]
        print_json({"name": name, "draws": listed, "surplus": str(draws[-1].surplus if draws else 0)})
    elif not for_program and draws:
        cells = [(id_, time[:10], *(_rounded(n, 3) for n in figures), title) for id_, title, time, *figures in rows]
        titled_table(("ID", "Drawn", "Expected", "Seats", "Surplus", "Title"), cells, "llrrr", everything)
        say("The surplus is a running total. Fair draws make it 0 on average,")
        say("but no draw makes up for an earlier one.")
    elif not for_program:
        say(f"No draw of seats has a unit named {quoted(name)} in {source.name}.")


def _rounded(cell: object, places: int) -> str:
    return decimal_text(cell.numerator, cell.denominator, places) if isinstance(cell, Fraction) else str(cell)
