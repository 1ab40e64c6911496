"""A draw of places, as the site shows it. The table is by name until the draw; then the placed, and those who wait."""

from collections import Counter
from collections.abc import Iterator
from functools import cached_property
from typing import NamedTuple

from lottery.protocol.kinds.ranking.codes import numbered_columns
from lottery.protocol.kinds.ranking.draw import RankingResult
from lottery.protocol.kinds.ranking.kind import Places
from lottery.protocol.transcript.records import State
from lottery.site.pages.order import Outcome, Tier, outcomes_of, tiers_of
from lottery.site.pages.view import View
from lottery.system.csvfile import to_csv


class EntrantRow(NamedTuple):
    name: str
    position: int
    tier: int
    tickets: int
    values: tuple[str | None, ...]
    rank: int | None = None
    stage: int | None = None
    waiting: int | None = None
    capped: bool = False


class PlacesView(View):
    kind = "places"
    page_stem = "entrants"

    def __init__(self, places: Places, result: RankingResult | None) -> None:
        problem = places.problem
        self._kind, self.problem, self.result = places, problem, result
        self.is_private = problem.names == "coded"
        self.numbered = sorted(numbered_columns(problem)) if self.is_private else []
        self.tiers = Counter(entrant.tier for entrant in problem.entrants)
        self.tickets = Counter(entrant.tickets for entrant in problem.entrants)
        self._order = result.order(problem) if result else problem.entrants
        self._stages = [entry.stage for entry in result.ranking] if result else []
        self._outcomes: list[Outcome] = outcomes_of(problem, self._stages) if result else []
        self.by_stage = Counter(self._stages)
        self.waiting = self.by_stage.pop(None, 0)
        self.given = self.by_stage.total()
        # Each row's place in the order. The sort is stable, so both parts of the table stay in rank.
        everyone = range(len(self._order))
        self._turns = sorted(everyone, key=lambda turn: self._stages[turn] is None) if result else everyone
        self.names = [self._order[turn].name for turn in self._turns]

    @staticmethod
    def sheet_names(state: State) -> list[str]:
        return ["ranking.csv"] * (state == "drawn")

    def sheets(self) -> Iterator[tuple[str, bytes]]:
        if self.result:
            yield "ranking.csv", to_csv(*self._kind.sheet(self.result))

    def row(self, position: int) -> EntrantRow:
        turn = self._turns[position]
        entrant = self._order[turn]
        entry = entrant.name, position, entrant.tier, entrant.tickets, entrant.values
        if not self.result:
            return EntrantRow(*entry)
        waiting = position - self.given + 1 if position >= self.given else None
        return EntrantRow(*entry, turn + 1, self._stages[turn], waiting, self._outcomes[turn] == "capped")

    def search_facts(self) -> dict[str, object]:
        return {
            "fields": EntrantRow._fields,
            "columns": self.problem.columns,
            "numbered": self.numbered,
            "reserves": [[reserve.column, reserve.value] for reserve in self.problem.reserves],
            "hasCaps": bool(self.problem.caps),
            "hasTiers": len(self.tiers) > 1,
            "hasTickets": len(self.tickets) > 1,
            "waiting": self.waiting,
        }

    @cached_property
    def holders(self) -> dict[str, Counter[str | None]]:
        """How many entrants have each value of each column."""
        return {column: Counter(self.problem.cells(column)) for column in self.problem.columns}

    @cached_property
    def picture(self) -> list[Tier]:
        return tiers_of(self._order, self._outcomes)
