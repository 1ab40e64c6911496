"""A result laid beside the problem, one row a unit, in the order of the names."""

from collections.abc import Iterator
from typing import NamedTuple

from lottery.apportion.problem import Problem
from lottery.apportion.shares import Shares, decimal_text, quotas
from lottery.csvfile import to_csv
from lottery.errors import counted
from lottery.protocol.draw import Result

_CSV_PLACES = 6


class AllocationRow(NamedTuple):
    name: str
    population: str
    quota: str
    expected: str
    seats: str


def allocation_rows(problem: Problem, expected: Shares, result: Result, places: int = 3) -> Iterator[AllocationRow]:
    quota, seats = quotas(problem).reduced(), result.seats
    unbound = quota == expected
    for unit, share, mean in zip(problem.units, quota.numerators, expected.numerators, strict=True):
        quota_text = decimal_text(share, quota.denominator, places)
        mean_text = quota_text if unbound else decimal_text(mean, expected.denominator, places)
        yield AllocationRow(unit.name, unit.population, quota_text, mean_text, str(seats[unit.name]))


def allocation_csv(problem: Problem, expected: Shares, result: Result) -> bytes:
    """Decimals, since a spreadsheet would take 15/16 for a date."""
    return to_csv(AllocationRow._fields, allocation_rows(problem, expected, result, _CSV_PLACES))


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
