"""One entrant's entry: the answer first, and then what it rests on."""

from lottery.cli.console.terminal import fields, paragraph, say
from lottery.cli.views.times import with_local_time
from lottery.protocol.kinds.ranking.codes import numbered_columns
from lottery.protocol.kinds.ranking.description import stage_text
from lottery.ranking.problem import Ranking
from lottery.roles.verifier.entries import Found, Published

CAVEAT = (
    "This file agrees with itself. That does not show who made it, or that the seed was unknown when the ceremony "
    "opened: `lottery verify` says what is proven."
)


def show_entry(published: Published, found: Found) -> None:
    opening = published.transcript.opening.record
    paragraph(answer(found), colour="green" if found.stage is not None else None)
    say()
    pairs = [("Name", found.name), ("Title", opening.title), ("Event", opening.event_name or "")]
    fields([*pairs, *entry_fields(published.problem, found)])
    say()
    if found.state == "open":
        paragraph(f"The draw is set for {with_local_time(opening.draw_at)}. If anything here is wrong, say so before.")
    paragraph(CAVEAT)


def answer(found: Found) -> str:
    if found.state != "drawn":
        return f"ENTERED, {'and not drawn yet' if found.state == 'open' else 'but the organiser cancelled this draw'}."
    if found.stage is None:
        return (
            f"WAITING: number {found.waiting:,} on the waiting list, as drawn. Withdrawals since are not in this file."
        )
    return "PLACED: the draw gave this entrant a place."


def entry_fields(problem: Ranking, found: Found) -> list[tuple[str, str]]:
    pairs = [("Code", found.code)] if found.code else []
    pairs += [("Tier", f"{found.tier:,}"), ("Tickets", f"{found.tickets:,}")]
    numbered = numbered_columns(problem) if found.code else set()
    for column, value in found.values.items():
        shown = "none that a rule names" if value is None else value
        if value is not None and column in numbered:
            shown = f"number {value}, with {problem.cells(column).count(value):,} in all"
        # A column's name is the organiser's text, so it is never the label.
        pairs.append(("Value", f"{column}: {shown}"))
    if found.rank is not None:
        pairs.append(("Rank", f"{found.rank:,} of {len(problem.entrants):,}"))
    if found.stage is not None and problem.reserves:
        pairs.append(("Stage", f"{found.stage}, {stage_text(problem, found.stage)}"))
    return pairs
