"""The draw, in the five steps of section 5."""

from collections.abc import Sequence
from itertools import count

from lottery.apportion.problem import Problem
from lottery.apportion.rounding import round_systematically
from lottery.apportion.shares import Shares
from lottery.errors import brief
from lottery.protocol.seeds.stream import Stream
from lottery.protocol.values.encoding import Natural, Strict

BLOCK_VALUES = 2**256


class Award(Strict, frozen=True, gc=False):
    name: str
    seats: Natural


class Result(Strict, frozen=True):
    """U as the unreduced fraction "k/D", and every unit's seats in ticket order."""

    offset: str
    allocation: tuple[Award, ...]

    @property
    def seats(self) -> dict[str, int]:
        return {award.name: award.seats for award in self.allocation}

    __repr__ = brief


def draw_order(stream: Stream, problem: Problem) -> list[int]:
    """Return the units' positions in ticket order. The sort is stable, so names break a tie."""
    tickets = [stream.ticket(unit.name) for unit in problem.units]
    return sorted(range(len(tickets)), key=tickets.__getitem__)


def draw_offset(stream: Stream, denominator: int) -> int:
    """Return k, uniform on range(denominator), so that U = k / denominator."""
    # Blocks past the last whole multiple would favour small k.
    limit = BLOCK_VALUES - BLOCK_VALUES % denominator
    candidates = (int.from_bytes(stream.block(f"offset:{j}")) for j in count())
    return next(x for x in candidates if x < limit) % denominator


def draw(problem: Problem, expected: Shares, commitment: str, seeds: Sequence[str]) -> Result:
    """Return the result, given the problem's `expected_seats`."""
    stream = Stream(commitment, seeds)
    # 3. The permutation.
    order = draw_order(stream, problem)
    # 4. U.
    offset = draw_offset(stream, expected.denominator)
    # 5. The seats.
    seats = round_systematically([expected.numerators[unit] for unit in order], expected.denominator, offset)
    names = [problem.units[unit].name for unit in order]
    return Result(f"{offset}/{expected.denominator}", tuple(map(Award, names, seats)))
