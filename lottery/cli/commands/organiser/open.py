"""lottery open"""

from typing import Annotated

import typer

from lottery.cli.commands.organiser.subjects import PlacesSubject, SeatsSubject, Subject
from lottery.cli.console.declare import command, new_app
from lottery.cli.console.progress import progress
from lottery.cli.console.terminal import at_terminal, confirm, print_json, say, warn
from lottery.cli.options.common import Json, Yes
from lottery.cli.options.home import HomeFlags, announce_new_key
from lottery.cli.options.moments import DrawAt, parse_draw_time
from lottery.cli.options.outputs import check_outputs, saving_after_commit
from lottery.cli.options.privacy import PrivacyFlags
from lottery.cli.options.ranking import DrawFlags
from lottery.cli.options.sources import SourceFlags
from lottery.cli.options.table import show_reading
from lottery.cli.views.opening import show_next_steps
from lottery.cli.views.witnessing import WitnessReport
from lottery.roles.organiser import ceremony
from lottery.roles.organiser.cautions import warnings_for
from lottery.system.documents import read_chain

app = new_app()


@app.command("open")
@command
def open_command(
    flags: DrawFlags,
    event: Annotated[
        str | None, typer.Option(metavar="NAME", help="The occasion's one name, such as house-2030.")
    ] = None,
    title: Annotated[str | None, typer.Option(metavar="TEXT", help="What is being drawn.")] = None,
    draw_at: DrawAt = None,
    *,
    privacy: PrivacyFlags,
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
    """Commit to a table or a list, its rules, and the origin of the seed.

    With no source given, the seed is 20 ten-sided dice. With no --draw-at, the time of the draw is now.

    \b
    Example:
      lottery open states.csv --seats 435 --min 1 --event house-2030 --drand --draw-at +7d --out announcement.json
      lottery open names.txt --places 1 --event tie-ward-4
      lottery open children.csv --places 60 --event nursery-2031 --first sibling=yes \\
        --reserve 15:district=North --cap 1:household --private --receipts receipts.csv --drand --draw-at +7d
    """
    home, due = place.open(), parse_draw_time(draw_at)
    choices = source_flags.choices(read_chain(drand_chain) if drand_chain else None) or ceremony.DEFAULT_SOURCES
    of_seats = flags.of_seats()
    privacy.check(of_places=of_seats is None, dry_run=dry_run)
    for_program = check_outputs(out, inputs=[flags.path, drand_chain, privacy.receipts], as_json=as_json)
    subject: Subject = SeatsSubject(of_seats, event) if of_seats else PlacesSubject(flags, event, privacy, home)
    show_reading(subject.source, err=for_program)
    with progress("Checking the problem"):
        proposal = ceremony.propose(subject.problem, title, choices, due, subject.event, home)
        seconds = ceremony.now()
        plan = proposal.opening(seconds, "")
        warnings = [*warnings_for(proposal, home, seconds, made_up=subject.event != event), *subject.warnings()]
    subject.show_plan(plan, due, err=for_program)
    for warning in warnings:
        warn(warning)
    facts: dict[str, object] = {
        "event": proposal.event,
        "inputs": None if privacy.private else plan.inputs,
        **subject.facts(),
        "witnesses": proposal.witnesses,
        "warnings": [*subject.source.warnings, *warnings],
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
    proposal = subject.final(proposal)
    facts["inputs"] = proposal.inputs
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
            show_next_steps(announcement, out if saved else None, place.command, privacy.receipts)
        witnesses.show(place.command, err=for_program)
