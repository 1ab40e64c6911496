"""One unit's luck over every draw in a log."""

from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction

from lottery.apportion.expected import expected_seats
from lottery.apportion.problem import Problem
from lottery.protocol.kinds.seats.draw import Result
from lottery.protocol.values.text import tidy_text
from lottery.store.database import Database
from lottery.store.queries import Ceremony, Filters, list_ceremonies
from lottery.store.transcripts import load_transcript


@dataclass(frozen=True)
class UnitDraw:
    """`surplus` is the seats minus the expected seats, summed over this draw and the earlier ones."""

    ceremony: Ceremony
    time: str
    expected: Fraction
    seats: int
    surplus: Fraction


def unit_history(database: Database, typed_name: str) -> Iterator[UnitDraw]:
    """Yield the unit's draws of seats in the order that they were made."""
    name = tidy_text(typed_name, "the name")
    with database.reading() as connection:
        ceremonies = list_ceremonies(connection, Filters(state="drawn", unit=name))
    surplus = Fraction(0)
    for ceremony in sorted(ceremonies, key=lambda ceremony: ceremony.closing_index or 0):
        transcript = load_transcript(database, ceremony)
        if transcript.draw and isinstance(transcript.problem, Problem) and isinstance(transcript.result, Result):
            names = [unit.name for unit in transcript.problem.units]
            expected, seats = expected_seats(transcript.problem)[names.index(name)], transcript.result.seats[name]
            surplus += seats - expected
            yield UnitDraw(ceremony, transcript.draw.time, expected, seats, surplus)
