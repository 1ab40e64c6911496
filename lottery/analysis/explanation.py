"""A finished draw, retraced unit by unit."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from lottery.apportion.problem import Problem
from lottery.apportion.shares import Shares
from lottery.protocol.kinds.seats.draw import Result
from lottery.protocol.seeds.stream import Stream


class Step(NamedTuple):
    """One unit's turn. `expected`, `start` and `end` are numerators over the draw's denominator.

    As in the paper, the interval [start, end) is as long as the fractional part of the expected seats. The protocol's
    intervals differ from these by whole numbers only, so they give the same seats.
    """

    place: int
    name: str
    ticket: bytes
    expected: int
    start: int
    end: int
    lower_seats: int
    integer: int | None

    @property
    def seats(self) -> int:
        return self.lower_seats + (self.integer is not None)


class Explanation:
    """Takes the parts of a transcript that has been verified."""

    def __init__(self, problem: Problem, expected: Shares, commitment: str, seeds: Sequence[str], result: Result):
        self.problem, self.expected, self.commitment, self.seeds = problem, expected, commitment, seeds
        self.stream = Stream(commitment, seeds)
        self.offset, self.denominator = map(int, result.offset.split("/"))
        self._allocation = result.allocation

    def steps(self) -> Iterator[Step]:
        """Yield the units in ticket order."""
        means = dict(zip((unit.name for unit in self.problem.units), self.expected.numerators, strict=True))
        start, denominator = self.offset, self.denominator
        for place, award in enumerate(self._allocation, 1):
            mean = means[award.name]
            lower, fraction = divmod(mean, denominator)
            end, following = start + fraction, -(-start // denominator)
            held = following if following * denominator < end else None
            yield Step(place, award.name, self.stream.ticket(award.name), mean, start, end, lower, held)
            start = end
