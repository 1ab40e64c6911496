"""Seats, as the rest of the program sees them."""

import hashlib
from collections.abc import Iterable, Sequence
from functools import cached_property
from math import gcd

from lottery.apportion.expected import expected_seats
from lottery.apportion.problem import Problem, scaled_populations
from lottery.apportion.shares import Shares
from lottery.errors import counted, quoted
from lottery.protocol.kinds.kind import Kind, Listing
from lottery.protocol.kinds.seats.allocation import COLUMNS, allocation_rows, describe_problem
from lottery.protocol.kinds.seats.bounds import bounds_listing
from lottery.protocol.kinds.seats.comparison import compare_terms, uncompared
from lottery.protocol.kinds.seats.draw import Result, draw
from lottery.protocol.kinds.seats.problem import check_problem
from lottery.protocol.kinds.terms import Terms
from lottery.protocol.values.encoding import canonical, digest
from lottery.protocol.values.finding import Finding
from lottery.wording import CSV_PLACES

# Weights as plain as 1, 1 or 1, 2, 3 recur in draws that have nothing to do with each other.
_TELLING_VALUES, _TELLING_TOTAL = 3, 30
# A few percentages can recur too, though hardly with a name in common.
_DISTINCTIVE_VALUES, _DISTINCTIVE_TOTAL = 8, 1000


class Seats(Kind[Problem, Result]):
    tag = None
    problem_type = Problem
    result_type = Result
    needs_event = False
    default_title = "Allocation of seats"

    @property
    def size(self) -> int:
        return len(self.problem.units)

    def names(self) -> list[str]:
        return [unit.name for unit in self.problem.units]

    def check(self) -> None:
        check_problem(self.problem)

    def check_feasible(self) -> None:
        _ = self.expected

    @cached_property
    def expected(self) -> Shares:
        return expected_seats(self.problem)

    def draw(self, commitment: str, seeds: Sequence[str]) -> Result:
        return draw(self.problem, self.expected, commitment, seeds)

    def difference(self, stated: Result, recomputed: Result) -> str:
        claimed = stated.seats
        for award in recomputed.allocation:
            if claimed.get(award.name) != award.seats:
                due = counted(award.seats, "seat")
                return f"{quoted(award.name)} should have {due}, not {claimed.get(award.name, 0)}"
        return "the seats agree, but the offset or the list of units does not"

    def compare(self, terms: Terms, event: str | None) -> Finding:
        return compare_terms(self.problem, terms)

    def assumptions(self, terms: Terms) -> list[str]:
        return uncompared(self.problem, terms)

    def table_digest(self) -> str:
        return digest([self.names(), [unit.population for unit in self.problem.units]])

    def proportions(self) -> str:
        weights = self._weights
        telling = len(set(weights)) >= _TELLING_VALUES and sum(weights) >= _TELLING_TOTAL
        return hashlib.sha256(repr(weights if telling else (weights, self.names())).encode()).hexdigest()

    def is_distinctive(self) -> bool:
        return len(set(self._weights)) >= _DISTINCTIVE_VALUES or sum(self._weights) > _DISTINCTIVE_TOTAL

    @cached_property
    def _weights(self) -> list[int]:
        scaled, _ = scaled_populations(self.problem.units)
        common = gcd(*scaled)
        return sorted(weight // common for weight in scaled if weight)

    def traits(self) -> dict[str, object]:
        units = self.problem.units
        return {
            "rule": self.problem.rule,
            "number of seats": self.problem.seats,
            "spelling of names": digest(self.names()),
            "scale or order": digest([unit.population for unit in units]),
            "set of bounds": digest([(unit.min, unit.max) for unit in units]),
        }

    def describe(self) -> str:
        return describe_problem(self.problem)

    def details(self) -> Listing | None:
        return bounds_listing(self.problem)

    def listing(self, result: Result) -> Listing:
        header = "Unit", "Population", "Quota", "Expected", "Seats"
        rows = allocation_rows(self.problem, self.expected, result)
        return Listing(header, rows, self.size, f"{counted(self.problem.seats, 'seat')} in all.")

    def sheet(self, result: Result) -> tuple[Sequence[str], Iterable[Sequence[object]]]:
        # Decimals, since a spreadsheet would take 15/16 for a date.
        return (*COLUMNS, "seats"), allocation_rows(self.problem, self.expected, result, CSV_PLACES)

    @staticmethod
    def json_of_member(name: str) -> str:
        # Quotes inside a name are escaped, so this matches that whole name and nothing else.
        return f',"name":{canonical(name).decode()},"population":'
