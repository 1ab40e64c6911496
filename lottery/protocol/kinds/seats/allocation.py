"""A result laid beside the problem, one row a unit, in the order of the names."""

from collections.abc import Iterable, Iterator

from lottery.apportion.problem import Problem
from lottery.apportion.shares import Shares, quotas
from lottery.errors import counted
from lottery.protocol.kinds.seats.bounds import BOUNDS
from lottery.protocol.kinds.seats.draw import Result
from lottery.wording import CSV_PLACES, seats_column

COLUMNS = "name", "population", "quota", "expected"


def allocation_rows(problem: Problem, expected: Shares, result: Result, places: int = 3) -> Iterator[tuple[str, ...]]:
    """Yield name, population, quota, expected seats and seats."""
    names, *others = _columns(problem, expected, places)
    return zip(names, *others, map(str, map(result.seats.__getitem__, names)), strict=True)


def share_rows(problem: Problem, expected: Shares) -> Iterator[tuple[str, ...]]:
    return zip(*_columns(problem, expected, CSV_PLACES), strict=True)


def _columns(problem: Problem, expected: Shares, places: int) -> list[Iterable[str]]:
    figures = (seats_column(shares.numerators, shares.denominator, places) for shares in (quotas(problem), expected))
    return [[unit.name for unit in problem.units], [unit.population for unit in problem.units], *figures]


def describe_problem(problem: Problem) -> str:
    """Say all that was committed to besides the names and populations."""
    parts = [f"{counted(problem.seats, 'seat')} among {counted(len(problem.units), 'unit')}"]
    for bound in BOUNDS:
        values = bound.values(problem.units)
        if len(values) > 1:
            parts.append(f"a {bound.word} that differs by unit")
        elif values != {bound.unset}:
            parts.append(f"{bound.word} {values.pop()}")
    return ", ".join([*parts, f"rule {problem.rule}"])
