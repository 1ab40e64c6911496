"""lottery open"""

import re
from dataclasses import dataclass
from datetime import timedelta
from typing import Annotated

import typer

from lottery.cli.console.declare import command, new_app
from lottery.cli.console.progress import progress
from lottery.cli.console.terminal import at_terminal, confirm, fields, paragraph, print_json, say, warn
from lottery.cli.options.common import Json, Yes
from lottery.cli.options.home import HomeFlags, announce_new_key
from lottery.cli.options.moments import parse_draw_time
from lottery.cli.options.outputs import check_outputs, saving_after_commit
from lottery.cli.options.table import ProblemFlags, show_reading
from lottery.cli.views.ceremony import source_fields
from lottery.errors import LotteryError, quoted
from lottery.protocol.kinds.known import kind_of
from lottery.protocol.seeds.drand import QUICKNET
from lottery.protocol.seeds.sources import Dice, Drand, Numbers, Secret, Text
from lottery.protocol.transcript.document import Transcript
from lottery.roles.organiser import ceremony
from lottery.system.documents import read_chain

app = new_app()


@dataclass(frozen=True, kw_only=True)
class SourceFlags:
    dice: Annotated[
        list[str] | None, typer.Option(metavar="N", help="N ten-sided dice, or Nd6 for six-sided. Default: 20.")
    ] = None
    numbers: Annotated[
        list[str] | None, typer.Option(metavar="COUNT:DESCRIPTION", help="Public numbers, such as a lottery's.")
    ] = None
    text: Annotated[list[str] | None, typer.Option(metavar="DESCRIPTION", help="A public text.")] = None
    secret: Annotated[list[str] | None, typer.Option(metavar="NAME=SHA256", help="A participant's secret.")] = None
    drand: Annotated[bool, typer.Option("--drand", help="The first drand round from --draw-at on.")] = False
    drand_chain: Annotated[
        str | None, typer.Option(metavar="FILE", help="Use this private drand chain instead of quicknet.")
    ] = None

    def choices(self) -> list[ceremony.SourceChoice]:
        chosen: list[ceremony.SourceChoice] = []
        for typed in self.dice or ():
            count, sides = _parts("--dice", "([0-9]{1,9})(?:d(6|10))?", typed.lower(), "20, 20d10 or 26d6")
            chosen.append(Dice(int(count), 6 if sides == "6" else 10))
        for typed in self.numbers or ():
            count, description = _parts("--numbers", "([0-9]{1,9}):(.+)", typed, '"6:Saturday\'s lottery balls"')
            chosen.append(Numbers(int(count), description))
        chosen += map(Text, self.text or ())
        for typed in self.secret or ():
            name, sha256 = _parts("--secret", "(.+)=([0-9a-fA-F]{64})", typed, "a name, =, and 64 hex digits")
            chosen.append(Secret(name, sha256.lower()))
        if self.drand or self.drand_chain:
            chosen.append(read_chain(self.drand_chain) if self.drand_chain else QUICKNET)
        return chosen or list(ceremony.DEFAULT_SOURCES)


def _parts(flag: str, pattern: str, typed: str, example: str) -> tuple[str, ...]:
    if not (parts := re.fullmatch(pattern, typed.strip(), re.DOTALL)):
        raise LotteryError(f"{flag} cannot be {quoted(typed)}.", f"write {example}.")
    return parts.groups()


@app.command("open")
@command
def open_command(
    problem_flags: ProblemFlags,
    source_flags: SourceFlags,
    place: HomeFlags,
    title: Annotated[str, typer.Option(metavar="TEXT", help="What is being drawn.")] = ceremony.DEFAULT_TITLE,
    draw_at: Annotated[
        str | None,
        typer.Option(metavar="TIME", help="When the seed appears: ISO 8601 with a zone, or +10m. Default: now."),
    ] = None,
    out: Annotated[str | None, typer.Option(metavar="FILE", help="Write the announcement here.")] = None,
    dry_run: Annotated[
        bool, typer.Option("--dry-run", help="Show what would be committed, and store nothing.")
    ] = False,
    yes: Yes = False,
    as_json: Json = False,
) -> None:
    """Commit to a table, a rule and the origin of the seed.

    \b
    Example:
      lottery open states.csv --seats 435 --min 1 --title "House 2020" --out announcement.json
    """
    home, choices, due = place.open(), source_flags.choices(), parse_draw_time(draw_at)
    for_program = check_outputs(out, inputs=[problem_flags.path, source_flags.drand_chain], as_json=as_json)
    problem, table = problem_flags.read()
    kind = kind_of(problem)
    show_reading(table, err=for_program)
    with progress("Checking the problem"):
        proposal = ceremony.propose(problem, title, choices, due)
    plan, warnings = proposal.opening(ceremony.now(), ""), ceremony.warnings_for(proposal, home)
    when = "as soon as it is opened" if due is None else plan.draw_at
    if isinstance(due, timedelta):
        when = f"{due} after it is opened; from now, that is {plan.draw_at}"
    summary = [("Title", plan.title), ("Problem", kind.describe()), ("Inputs", plan.inputs)]
    say(err=for_program)
    fields([*summary, ("Draw at", when), *source_fields(plan.sources)], err=for_program)
    say(err=for_program)
    for warning in warnings:
        warn(warning)
    facts = {"inputs": plan.inputs, "units": kind.size, "warnings": [*table.warnings, *warnings]}
    if dry_run:
        say("This was a dry run. Nothing was committed.", err=for_program)
        if as_json:
            print_json({"id": None, "commitment": None, "signer": None, "draw_at": plan.draw_at, **facts})
        return

    if at_terminal() and not yes:
        confirm("A commitment is permanent. Commit to this?")
    had_key = home.key_path.exists()
    home.signing_key()
    if not had_key:
        announce_new_key(home)
    with progress("Committing"):
        announcement = ceremony.commit(proposal, home)
    with saving_after_commit([(out, announcement.to_json)], place.command(f"export {announcement.id}")) as saved:
        opening = announcement.opening.record
        if as_json:
            made = {"id": announcement.id, "commitment": announcement.commitment, "signer": opening.signer}
            sources = [source.describe() for source in opening.sources]
            print_json({**made, "draw_at": opening.draw_at, "sources": sources, **facts})
        elif not for_program:
            _show_next_steps(announcement, out if saved else None, place)


def _show_next_steps(announcement: Transcript, out: str | None, place: HomeFlags) -> None:
    opening, id_ = announcement.opening.record, announcement.id
    say(f"Opened ceremony {id_}.", colour="green", bold=True)
    fields(
        [
            ("Commitment", announcement.commitment),
            ("Signer", opening.signer),
            ("Draw at", opening.draw_at),
            *source_fields(opening.sources),
        ]
    )
    say()
    paragraph(f"Publish {out or 'the announcement'} and the commitment BEFORE the seed exists.", "1. ")
    if not out:
        say(f"     {place.command(f'export {id_} --out announcement.json')}")
    typed = [source for source in opening.sources if not isinstance(source, Drand)]
    order = ", giving the seeds in the order of the sources above" if len(typed) > 1 else ""
    paragraph(f"When the seed is public, draw{order}:", "2. ")
    # A shell refuses these brackets, so the placeholder can never become the seed.
    seeds = "".join(f" --seed <{type(source).__name__.lower()}>" for source in typed)
    say(f"     {place.command(f'draw {id_}{seeds} --out transcript.json')}")
