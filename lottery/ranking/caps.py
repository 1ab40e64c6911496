"""The places that each capped group may still take."""

from collections.abc import Iterator

from lottery.ranking.problem import Entrant, Ranking

Group = tuple[int, str]  # A column's position, and a value in it.


class Caps:
    def __init__(self, problem: Ranking) -> None:
        self._most = {(problem.columns.index(cap.column), cap.value): cap.most for cap in problem.caps}
        self._columns = sorted({column for column, _ in self._most})
        self._held: dict[Group, int] = {}

    def limits(self, entrant: Entrant) -> Iterator[tuple[Group, int]]:
        """Yield each cap that covers an entrant: on their own value, or on each value of the column."""
        for column in self._columns:
            if (value := entrant.values[column]) is not None:
                if most := self._most.get((column, value)):
                    yield (column, value), most
                if most := self._most.get((column, None)):
                    yield (column, value), most

    def full_group(self, entrant: Entrant) -> Group | None:
        """Return a group whose cap one more place for this entrant would break."""
        for group, most in self.limits(entrant):
            if self._held.get(group, 0) >= most:
                return group
        return None

    def count(self, entrant: Entrant, change: int) -> None:
        for column in self._columns:
            if (value := entrant.values[column]) is not None:
                self._held[column, value] = self._held.get((column, value), 0) + change
