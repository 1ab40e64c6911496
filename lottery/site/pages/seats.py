"""A draw of seats, as the site shows it. The table is in the order of the names."""

from collections.abc import Iterator
from functools import cached_property
from itertools import islice
from typing import NamedTuple

from lottery.apportion.problem import total_population
from lottery.apportion.shares import quotas
from lottery.protocol.kinds.seats.allocation import COLUMNS, share_rows
from lottery.protocol.kinds.seats.bounds import uneven_bounds
from lottery.protocol.kinds.seats.draw import Result
from lottery.protocol.kinds.seats.kind import Seats
from lottery.protocol.transcript.records import State
from lottery.site.pages.comb import Comb, comb_of
from lottery.site.pages.view import View
from lottery.system.csvfile import to_csv
from lottery.wording import percent, seats_text


class UnitRow(NamedTuple):
    name: str
    position: int
    population: str
    quota: str
    expected: str
    lower: int
    chance: str | None
    seats: int | None
    minimum: int
    maximum: int | None


class SeatsView(View):
    kind = "seats"
    page_stem = "units"

    def __init__(self, seats: Seats, result: Result | None) -> None:
        self._kind, self.problem, self.result = seats, seats.problem, result
        self.names = seats.names()
        self._quota, self._expected = quotas(self.problem), seats.expected
        self._seats = result.seats if result else {}
        self.total = total_population(self.problem.units)
        self.bounds_bind = self._quota.reduced() != self._expected
        self.bounds_differ = bool(uneven_bounds(self.problem))
        whole = self._expected.denominator
        self.by_lot = sum(share % whole for share in self._expected.numerators) // whole

    @staticmethod
    def sheet_names(state: State) -> list[str]:
        return ["odds.csv", *["allocation.csv"] * (state == "drawn")]

    def sheets(self) -> Iterator[tuple[str, bytes]]:
        yield "odds.csv", to_csv(COLUMNS, share_rows(self.problem, self._expected))
        if self.result:
            yield "allocation.csv", to_csv(*self._kind.sheet(self.result))

    def row(self, position: int) -> UnitRow:
        unit, share, whole = (
            self.problem.units[position],
            self._expected.numerators[position],
            self._expected.denominator,
        )
        lower, rest = divmod(share, whole)
        expected = seats_text(share, whole)
        quota = seats_text(self._quota.numerators[position], self._quota.denominator) if self.bounds_bind else expected
        chance, seats = percent(rest, whole) if rest else None, self._seats.get(unit.name)
        return UnitRow(unit.name, position, unit.population, quota, expected, lower, chance, seats, unit.min, unit.max)

    def search_facts(self) -> dict[str, object]:
        return {"fields": UnitRow._fields}

    def rounded_up(self, most: int) -> list[str]:
        shares, whole = zip(self.names, self._expected.numerators, strict=True), self._expected.denominator
        return list(islice((name for name, share in shares if self._seats[name] > share // whole), most))

    @cached_property
    def comb(self) -> Comb | None:
        return comb_of(self.problem, self._expected, self.result) if self.result else None
