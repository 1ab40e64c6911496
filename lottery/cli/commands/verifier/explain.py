"""`lottery explain`: why each unit got its seats, or each entrant their place."""

from collections.abc import Iterator
from difflib import get_close_matches
from itertools import islice
from typing import Annotated

import typer

from lottery.analysis.explanation import Explanation, Step
from lottery.apportion.problem import Problem
from lottery.apportion.shares import decimal_text, fraction_text, quotas
from lottery.cli.console.declare import command, new_app
from lottery.cli.console.long_json import print_json_with_units
from lottery.cli.console.progress import progress
from lottery.cli.console.terminal import fields, paragraph, say, table
from lottery.cli.options.common import Everything, Json, TranscriptFile
from lottery.cli.options.ranking import Salt
from lottery.cli.views.openssl_lines import openssl_lines
from lottery.cli.views.places.story import Story
from lottery.errors import LotteryError, counted, quoted
from lottery.protocol.kinds.seats.draw import Result
from lottery.protocol.transcript.document import Transcript
from lottery.protocol.values.text import normalised
from lottery.ranking.problem import Ranking
from lottery.roles.verifier.entries import Published, checked
from lottery.wording import listed, percent, seats_text

app = new_app()

_CELLS = 8
_PLACES = 3
_NAMES_SEARCHED = 20_000
_CAVEAT = (
    "This shows how the seats follow from the seed. It does not show who signed the file, or that the seed was "
    "unknown when the ceremony opened: `lottery verify` says what is proven."
)


@app.command("explain")
@command
def explain_command(
    path: TranscriptFile,
    unit: Annotated[
        str | None, typer.Option("--unit", "--name", metavar="NAME", help="Tell one unit's or entrant's story.")
    ] = None,
    salt: Salt = None,
    everything: Everything = False,
    as_json: Json = False,
) -> None:
    """Walk through a draw, from the seed to each unit's seats or each entrant's place.

    With --unit or --name, also print the openssl lines that recompute that one's ticket.

    \b
    Example:
      lottery explain transcript.json
      lottery explain transcript.json --unit Montana
      lottery explain transcript.json --name A-104 --salt b32987837fc372230b71597cba6b2b77
    """
    with progress("Replaying the draw"):
        transcript = checked(path)
        story = Story(Published(transcript)) if isinstance(transcript.problem, Ranking) else None
    if salt is not None and not (story and unit):
        raise LotteryError("a salt opens one entry of a private list.", "give it with --name, for a draw of places.")
    if story is None:
        _explain_seats(transcript, unit, everything, as_json)
    elif unit is None:
        story.of_everyone(everything=everything, as_json=as_json)
    else:
        story.of_one(unit, salt, as_json=as_json)


def _explain_seats(transcript: Transcript, unit: str | None, everything: bool, as_json: bool) -> None:
    with progress("Replaying the draw"):
        draw = _drawn(transcript)
        step = None if unit is None else _find(draw, unit)
    if as_json:
        _print_json(draw, step)
        return
    say(transcript.opening.record.title, bold=True)
    _show_key(draw)
    if step:
        _show_unit(draw, step)
    else:
        _show_all(draw, everything)
    say()
    paragraph(_CAVEAT)


def _drawn(transcript: Transcript) -> Explanation:
    problem, result, expected = transcript.problem, transcript.result, transcript.kind.expected
    if not (transcript.draw and expected and isinstance(problem, Problem) and isinstance(result, Result)):
        state = "was cancelled" if transcript.state == "cancelled" else "is still open"
        raise LotteryError(f"this ceremony {state}, so it has no draw to explain.", "`lottery odds` shows the chances.")
    return Explanation(problem, expected, transcript.commitment, transcript.draw.seeds, result)


def _find(draw: Explanation, typed: str) -> Step:
    names = [unit.name for unit in draw.problem.units]
    name = typed if typed in names else normalised(typed)
    if name not in names:
        alike = [other for other in names if other.casefold() == name.casefold()]
        if len(alike) != 1:
            near = alike or get_close_matches(name, islice(names, _NAMES_SEARCHED))
            hint = f"did you mean {listed(near)}?" if near else "leave out --unit to see the names."
            raise LotteryError(f"this draw has no unit {quoted(typed)}.", hint)
        name = alike[0]
    return next(step for step in draw.steps() if step.name == name)


def _show_key(draw: Explanation) -> None:
    say()
    paragraph("The commitment and the seed give the key K, by HMAC-SHA-256. All the rest comes from K.", "1. ")
    fields([("Commitment", draw.commitment), *(("Seed", seed) for seed in draw.seeds), ("K", draw.stream.key.hex())])
    say()
    paragraph(
        f"K gives the offset U, from 0 up to 1: one of {counted(draw.denominator, 'equally likely value')}.", "2. "
    )
    fields([("U", f"{draw.offset}/{draw.denominator}, about {_point(draw.offset, draw.denominator)}")])
    say()


def _show_all(draw: Explanation, everything: bool) -> None:
    paragraph("K gives each unit a ticket, and the units line up by ticket.", "3. ")
    say()
    paragraph(
        "Each unit gets the whole part of its expected seats. The fractional parts are laid end to end, starting "
        "at U, and a unit whose interval holds an integer gets one seat more.",
        "4. ",
    )
    header = ("Unit", "Ticket", "Expected", "Interval", "", "Seats")
    table(header, _rows(draw), len(draw.problem.units), align="llrll", everything=everything)
    paragraph("= is the interval. | is the next integer, or # if the interval holds it. Interval ends are rounded up.")


def _rows(draw: Explanation) -> Iterator[tuple[str, ...]]:
    for step in draw.steps():
        yield (
            step.name,
            step.ticket[:3].hex(),
            seats_text(step.expected, draw.denominator),
            _interval(step, draw.denominator) if step.start < step.end else "empty",
            _picture(step, draw.denominator),
            str(step.seats) if step.integer is None else f"{step.lower_seats}+1 = {step.seats}",
        )


def _point(numerator: int, denominator: int) -> str:
    """Round up: then the printed interval holds an integer exactly when the true one does."""
    scale = 10**_PLACES
    return decimal_text(-(-numerator * scale // denominator), scale, _PLACES)


def _interval(step: Step, denominator: int) -> str:
    return f"[{_point(step.start, denominator)}, {_point(step.end, denominator)})"


def _picture(step: Step, denominator: int) -> str:
    """Draw one seat's length on each side of the first integer at or after the interval's start."""
    origin = (-(-step.start // denominator) - 1) * denominator
    first = (step.start - origin) * _CELLS // denominator
    last = -(-(step.end - origin) * _CELLS // denominator) if step.start < step.end else first
    cells = "." * first + "=" * (last - first) + "." * (2 * _CELLS - last)
    return cells[:_CELLS] + ("|" if step.integer is None else "#") + cells[_CELLS:]


def _show_unit(draw: Explanation, step: Step) -> None:
    problem, denominator, name = draw.problem, draw.denominator, step.name
    index = next(index for index, unit in enumerate(problem.units) if unit.name == name)
    quota = quotas(problem)
    paragraph(f"K gives each unit a ticket. {name}'s comes at place {step.place:,} of {len(problem.units):,}.", "3. ")
    fields([("Ticket", step.ticket.hex())])
    say()
    paragraph(_outcome_text(step, denominator), "4. ")
    exact = (("Quota", quota.numerators[index], quota.denominator), ("Expected", step.expected, denominator))
    interval = f"[{fraction_text(step.start, denominator)}, {fraction_text(step.end, denominator)})"
    fields(
        [
            ("Population", problem.units[index].population),
            *((label, f"{seats_text(*value)}, exactly {fraction_text(*value)}") for label, *value in exact),
            *([("Interval", interval), ("Picture", _picture(step, denominator))] if step.start < step.end else []),
            ("Seats", str(step.seats)),
        ]
    )
    say()
    say("To recompute K and the ticket, paste these lines into a POSIX shell:")
    say()
    for line in openssl_lines(draw.commitment, draw.seeds, name):
        say(line)


def _outcome_text(step: Step, denominator: int) -> str:
    certain = counted(step.lower_seats, "seat")
    if step.start == step.end:
        return f"{step.name} expects exactly {certain}, so the draw could not change that."
    chance = percent(step.end - step.start, denominator)
    held = "holds no integer" if step.integer is None else f"holds the integer {step.integer}"
    return (
        f"{step.name} was sure of {certain}, and its chance of one more was {chance}. "
        f"Its interval is as long as that chance, and starts at U plus the chances of the units before it. "
        f"That is about {_interval(step, denominator)}, which {held}, so it gets {counted(step.seats, 'seat')}."
    )


def _print_json(draw: Explanation, only: Step | None) -> None:
    denominator = draw.denominator
    head: dict[str, object] = {
        "commitment": draw.commitment,
        "seeds": draw.seeds,
        "key": draw.stream.key.hex(),
        "offset": f"{draw.offset}/{denominator}",
    }
    if only:
        head["openssl"] = openssl_lines(draw.commitment, draw.seeds, only.name)
    units = (
        {
            "name": step.name,
            "place": step.place,
            "ticket": step.ticket.hex(),
            "expected": fraction_text(step.expected, denominator),
            "interval": [fraction_text(end, denominator) for end in (step.start, step.end)],
            "holds_integer": step.integer is not None,
            "seats": step.seats,
        }
        for step in ([only] if only else draw.steps())
    )
    print_json_with_units(head, units)
