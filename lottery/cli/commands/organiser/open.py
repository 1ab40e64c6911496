"""lottery open"""

from typing import Annotated

import typer

from lottery.cli.console.declare import command, new_app
from lottery.cli.console.progress import progress
from lottery.cli.console.terminal import at_terminal, confirm, print_json, say, warn
from lottery.cli.options.common import Json, Yes
from lottery.cli.options.home import HomeFlags, announce_new_key
from lottery.cli.options.moments import DrawAt, parse_draw_time
from lottery.cli.options.outputs import check_outputs, saving_after_commit
from lottery.cli.options.sources import SourceFlags
from lottery.cli.options.table import ProblemFlags, show_reading
from lottery.cli.views.opening import show_next_steps, show_plan
from lottery.cli.views.witnessing import WitnessReport
from lottery.protocol.kinds.known import kind_of
from lottery.roles.organiser import ceremony
from lottery.roles.organiser.cautions import warnings_for
from lottery.system.documents import read_chain

app = new_app()


@app.command("open")
@command
def open_command(
    problem_flags: ProblemFlags,
    event: Annotated[
        str | None, typer.Option(metavar="NAME", help="The occasion's one name, such as house-2030.")
    ] = None,
    title: Annotated[str | None, typer.Option(metavar="TEXT", help="What is being drawn.")] = None,
    draw_at: DrawAt = None,
    *,
    source_flags: SourceFlags,
    drand_chain: Annotated[
        str | None, typer.Option(metavar="FILE", help="Use this private drand chain instead of quicknet.")
    ] = None,
    place: HomeFlags,
    out: Annotated[str | None, typer.Option(metavar="FILE", help="Write the announcement here.")] = None,
    dry_run: Annotated[
        bool, typer.Option("--dry-run", help="Show what would be committed, and store nothing.")
    ] = False,
    yes: Yes = False,
    as_json: Json = False,
) -> None:
    """Commit to a table, a rule and the origin of the seed.

    With no source given, the seed is 20 ten-sided dice. With no --draw-at, the time of the draw is now.

    \b
    Example:
      lottery open states.csv --seats 435 --min 1 --event house-2030 --drand --draw-at +7d --out announcement.json
    """
    home, due = place.open(), parse_draw_time(draw_at)
    choices = source_flags.choices(read_chain(drand_chain) if drand_chain else None) or ceremony.DEFAULT_SOURCES
    for_program = check_outputs(out, inputs=[problem_flags.path, drand_chain], as_json=as_json)
    problem, table = problem_flags.read()
    kind = kind_of(problem)
    show_reading(table, err=for_program)
    with progress("Checking the problem"):
        proposal = ceremony.propose(problem, title, choices, due, event, home)
    seconds = ceremony.now()
    plan, warnings = proposal.opening(seconds, ""), warnings_for(proposal, home, seconds)
    show_plan(plan, kind, due, err=for_program)
    for warning in warnings:
        warn(warning)
    facts: dict[str, object] = {
        "event": proposal.event,
        "inputs": plan.inputs,
        "units": kind.size,
        "witnesses": proposal.witnesses,
        "warnings": [*table.warnings, *warnings],
    }
    if dry_run:
        say("This was a dry run. Nothing was committed.", err=for_program)
        if as_json:
            unmade = dict.fromkeys(("id", "commitment", "signer", "notice"))
            print_json({**unmade, "draw_at": plan.draw_at, **facts})
        return

    if at_terminal() and not yes:
        confirm("A commitment is permanent. Commit to this?")
    had_key = home.key_path.exists()
    home.signing_key()
    if not had_key:
        announce_new_key(home)
    with progress("Committing"):
        announcement = ceremony.commit(proposal, home, witnesses := WitnessReport())
    with saving_after_commit([(out, announcement.to_json)], place.command(f"export {announcement.id}")) as saved:
        opening = announcement.opening.record
        if as_json:
            facts["witnessing"] = witnesses.round.to_dict()
            made = {"id": announcement.id, "commitment": announcement.commitment, "signer": opening.signer}
            sources = [source.describe() for source in opening.sources]
            print_json({**made, "notice": opening.notice, "draw_at": opening.draw_at, "sources": sources, **facts})
        elif not for_program:
            show_next_steps(announcement, out if saved else None, place.command)
        witnesses.show(place.command, err=for_program)
