"""A result laid beside the problem, one row a unit, in the order of the names."""

from collections.abc import Iterator

from lottery.analysis.wording import CSV_PLACES, seats_text
from lottery.apportion.problem import Problem
from lottery.apportion.shares import Shares, quotas
from lottery.csvfile import to_csv
from lottery.errors import counted
from lottery.protocol.draw import Result

_COLUMNS = "name", "population", "quota", "expected"


def allocation_rows(problem: Problem, expected: Shares, result: Result, places: int = 3) -> Iterator[tuple[str, ...]]:
    """Yield name, population, quota, expected seats and seats."""
    seats = result.seats
    return ((*row, str(seats[row[0]])) for row in _share_rows(problem, expected, places))


def allocation_csv(problem: Problem, expected: Shares, result: Result) -> bytes:
    """Decimals, since a spreadsheet would take 15/16 for a date."""
    return to_csv((*_COLUMNS, "seats"), allocation_rows(problem, expected, result, CSV_PLACES))


def shares_csv(problem: Problem, expected: Shares) -> bytes:
    return to_csv(_COLUMNS, _share_rows(problem, expected, CSV_PLACES))


def _share_rows(problem: Problem, expected: Shares, places: int) -> Iterator[tuple[str, str, str, str]]:
    quota = quotas(problem).reduced()
    unbound = quota == expected
    for unit, share, mean in zip(problem.units, quota.numerators, expected.numerators, strict=True):
        quota_text = seats_text(share, quota.denominator, places)
        mean_text = quota_text if unbound else seats_text(mean, expected.denominator, places)
        yield unit.name, unit.population, quota_text, mean_text


def describe_problem(problem: Problem) -> str:
    """Say all that was committed to besides the names and populations."""
    parts = [f"{counted(problem.seats, 'seat')} among {counted(len(problem.units), 'unit')}"]
    for word, bounds, unset in (
        ("minimum", {unit.min for unit in problem.units}, 0),
        ("maximum", {unit.max for unit in problem.units}, None),
    ):
        if len(bounds) > 1:
            parts.append(f"a {word} that differs by unit")
        elif bounds != {unset}:
            parts.append(f"{word} {next(iter(bounds))}")
    return ", ".join([*parts, f"rule {problem.rule}"])
