"""What a classical method gives. A tie is reported, never broken."""

from fractions import Fraction
from typing import NamedTuple

from lottery.errors import LotteryError


class NotApplicable(LotteryError):
    """A method has no allocation for this problem, though others may."""


class Outcome(NamedTuple):
    """`seats` are certain. The units at the positions `tied` compete for `tied_seats` more, at most one each.

    `divisor` is a population per seat that gives these seats. Hamilton has none, and nor has a tie.
    """

    seats: list[int]
    tied: list[int]
    tied_seats: int
    divisor: Fraction | None = None

    def most(self) -> list[int]:
        """Return the seats that each unit gets if a tie goes its way."""
        most = self.seats.copy()
        for unit in self.tied:
            most[unit] += 1
        return most
