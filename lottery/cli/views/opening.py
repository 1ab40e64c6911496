"""What `open` says before it commits, and after."""

from collections.abc import Callable
from datetime import timedelta

from lottery.cli.console.terminal import fields, paragraph, say
from lottery.cli.views.ceremony import event_fields, show_listing, source_fields
from lottery.cli.views.times import with_local_time
from lottery.protocol.kinds.kind import Listing
from lottery.protocol.seeds.sources import Drand
from lottery.protocol.transcript.document import Transcript
from lottery.protocol.transcript.records import Opening
from lottery.protocol.values.times import to_seconds
from lottery.roles.organiser.ceremony import DrawTime
from lottery.system.streams import shell_word

WHERE_TO_PUBLISH = (
    "in the official announcement, where you cannot change it later: a gazette, a newspaper, or the letter to those "
    "who take part"
)
_WITHOUT_EVENT = (
    "With no --event, nothing says which occasion this is for, or who watches it. So only those who note the "
    "commitment beforehand, or who bring their own table and witnesses, can rule out that you opened several and "
    "showed the best."
)


def show_plan(plan: Opening, problem: str, details: Listing | None, due: DrawTime, *, err: bool) -> None:
    when = "as soon as it is opened" if due is None else with_local_time(plan.draw_at, to_seconds(plan.time))
    if isinstance(due, timedelta):
        when = f"{when}, if it is opened now"
    summary = [("Title", plan.title), *event_fields(plan), ("Problem", problem), ("Inputs", plan.inputs)]
    say(err=err)
    fields([*summary, ("Draw at", when), *source_fields(plan.sources)], err=err)
    say(err=err)
    if details and err:
        for row in details.rows:
            say("  " + "  ".join(row), err=True)
    elif details:
        show_listing(details, everything=False)
        say()
    if plan.event_name is None:
        paragraph(_WITHOUT_EVENT, "Note: ", "  ", err=err)


def show_next_steps(
    announcement: Transcript, out: str | None, command: Callable[[str], str], receipts: str | None = None
) -> None:
    opening, id_ = announcement.opening.record, announcement.id
    say(f"Opened ceremony {id_}.", colour="green", bold=True)
    fields(
        [
            *([("Notice", opening.notice)] if opening.notice else []),
            ("Commitment", announcement.commitment),
            ("Signer", opening.signer),
            ("Draw at", with_local_time(opening.draw_at)),
            *source_fields(opening.sources),
        ]
    )
    say()
    paragraph(f"Publish {out or 'the announcement'} and the commitment BEFORE the seed exists.", "1. ")
    if not out:
        say(f"     {command(f'export {id_} --out announcement.json')}")
    paragraph("To give the public a site that shows it, run:", "   ")
    say(f"     {command('publish site')}")
    if opening.notice:
        paragraph(f"Print the notice {WHERE_TO_PUBLISH}.", "   ")
    if receipts:
        paragraph(f"Send each entrant their own row of {receipts}. Never publish that file.", "   ")
    typed = [source for source in opening.sources if not isinstance(source, Drand)]
    order = ", giving the seeds in the order of the sources above" if len(typed) > 1 else ""
    paragraph(f"When the seed is public, draw{order}:", "2. ")
    # A shell refuses these brackets, so the placeholder can never become the seed.
    seeds = "".join(f" --seed <{type(source).__name__.lower()}>" for source in typed)
    seeds += f" --receipts {shell_word(receipts)} --csv results.csv" if receipts else ""
    say(f"     {command(f'draw {id_}{seeds} --out transcript.json')}")
