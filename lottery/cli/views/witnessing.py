"""What the witnesses have cosigned, and what the organiser must still get from them."""

from collections.abc import Callable, Iterable, Sequence

from lottery.cli.console.terminal import paragraph, say, warn
from lottery.cli.views.times import with_local_time
from lottery.errors import counted
from lottery.protocol.values.times import to_seconds
from lottery.roles.organiser import ceremony
from lottery.roles.organiser.rounds import Round
from lottery.roles.organiser.standing import Standing, Tally
from lottery.roles.organiser.witnesses import Witness

Command = Callable[[str], str]

_CEREMONIES_SHOWN = 10
_CONFLICT = (
    "Either this home was restored from an old backup, or its key signs a second log somewhere. Open and draw nothing "
    "more until you know which: each new entry here would fork the log. `lottery log import` takes the newest export."
)
_COST = {
    "opening": "checks 8 and 10 cannot pass on their word",
    "cancel": "check 10 cannot pass on their word for a ceremony that takes its place",
}


class WitnessReport:
    """Give this to a step as `on_round`, and show it once the step itself is reported."""

    def __init__(self) -> None:
        self.round = Round()

    def __call__(self, round_: Round) -> None:
        self.round = round_

    def show(self, command: Command, *, err: bool) -> None:
        """A home with no witnesses gets no line."""
        if self.round.failure:
            warn(f"the step is safely in the log, but the witnesses could not be asked: {self.round.failure}")
        if self.round.standings and not err:
            say()
        show_troubles(self.round)
        show_standings(self.round.standings, command, err=err)


def show_troubles(round_: Round) -> None:
    for trouble in round_.troubles:
        if trouble.conflict:
            paragraph(f"{trouble.witness.name}: {trouble.reason}", "FORK OR ROLLBACK: ", "  ", colour="red", err=True)
        else:
            warn(f"the witness {trouble.witness.name}: {trouble.reason}")
    if round_.has_conflict:
        paragraph(_CONFLICT, "  ", colour="red", err=True)


def show_standings(standings: Sequence[Standing], command: Command, *, err: bool) -> None:
    wanted: list[Witness] = []
    for standing in standings[:_CEREMONIES_SHOWN]:
        name = standing.ceremony.event or standing.ceremony.id
        if standing.closing and not standing.opening.has_majority and standing.closing.step == "draw":
            warn(_too_late(standing.opening, name))
        wanted += _show_tally(standing.closing or standing.opening, name, err)
    if (more := len(standings) - _CEREMONIES_SHOWN) > 0:
        say(f"... and {counted(more, 'older ceremony', 'older ceremonies')}, which --json lists.", err=err)
    if servers := [witness for witness in wanted if witness.url]:
        say(f"To ask {names(servers)} again: {command('witness sync')}", err=err)
    if by_hand := [witness for witness in wanted if not witness.url]:
        say(f"Send {names(by_hand)} the log: {command('log export --out log.jsonl')}", err=err)
        say(f"Attach each answer: {command('witness attach FILE')}", err=err)
    if wanted:
        say("Then export the ceremony and the log again, so that they carry the cosignatures.", err=err)


def names(witnesses: Iterable[Witness]) -> str:
    return ", ".join(dict.fromkeys(witness.name for witness in witnesses))


def _show_tally(tally: Tally, name: str, err: bool) -> Sequence[Witness]:
    """Return those whose cosignature is still needed, and could still count."""
    in_time = " in time" if tally.deadline else ""
    count = f"{len(tally.in_time)} of {tally.size} cosigned the {tally.step} of {name}{in_time}"
    late = f" Too late to count: {names(tally.late)}." if tally.late else ""
    missing = f" Missing: {names(tally.missing)}." if tally.missing else ""
    if tally.has_majority:
        paragraph(f"{count}, which is a majority.{late}{missing}", "Witnesses: ", "  ", err=err)
        return ()
    is_over = tally.deadline and ceremony.now() >= to_seconds(tally.deadline)
    if is_over or tally.size - len(tally.late) < tally.needed:
        warn(_too_late(tally, name))
        return ()
    must = "They must cosign" if tally.step == "opening" else "The witnesses must cosign again"
    when = f" before {with_local_time(tally.deadline, ceremony.now())}" if tally.deadline else ""
    cost = _COST.get(tally.step, "check 10 stays unproven")
    text = f"{count}, and it takes {tally.needed}.{late}{missing} {must}{when}, or {cost}."
    paragraph(text, "Witnesses: ", "  ", colour="yellow", err=err)
    return tally.missing


def _too_late(tally: Tally, name: str) -> str:
    late = f" {names(tally.late)} cosigned too late." if tally.late else ""
    unless = ", unless you attach cosignatures that were made before then" if tally.missing else ""
    return (
        f"{len(tally.in_time)} of {counted(tally.size, 'witness', 'witnesses')} cosigned the {tally.step} of {name} "
        f"before {tally.deadline}, and it takes {tally.needed}.{late} A later cosignature can no longer count, so "
        f"{_COST[tally.step]}{unless}."
    )
