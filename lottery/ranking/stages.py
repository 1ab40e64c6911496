"""Step 5: the stages give out the places. An entrant is known here by their position in the order."""

from collections import deque
from collections.abc import Sequence

from lottery.ranking.caps import Caps
from lottery.ranking.problem import Entrant, Ranking, Reserve


class Stages:
    def __init__(self, problem: Ranking, order: Sequence[Entrant]) -> None:
        self.stage_of: list[int | None] = [None] * len(order)
        self._order, self._free, self._caps = order, problem.places, Caps(problem)
        # The reserves in turn, then a stage that admits everyone and has no limit of its own.
        stages = (*problem.reserves, Reserve(None, None, problem.places))
        queues = _queues(problem, order)
        self._admitted = [queues[stage.column, stage.value] for stage in stages]
        self._room = [stage.places for stage in stages]
        self._withdrawn: set[int] = set()

    def fill(self) -> list[int]:
        """Give out every place that can be given, and return who got one."""
        placed, passed_over = [], []
        for stage, queue in enumerate(self._admitted):
            while queue and self._room[stage] and self._free:
                position = queue.popleft()
                if self.stage_of[position] is not None or position in self._withdrawn:
                    continue
                if self._caps.full_group(self._order[position]):
                    passed_over.append((queue, position))
                else:
                    self.stage_of[position] = stage
                    self._count(position, stage, 1)
                    placed.append(position)
        # A withdrawal may make room under a cap, so whoever it held back keeps their turn.
        for queue, position in reversed(passed_over):
            queue.appendleft(position)
        return placed

    def withdraw(self, position: int) -> list[int]:
        """Remove an entrant for good, free their place if they have one, and return who gets a place as a result."""
        self._withdrawn.add(position)
        stage, self.stage_of[position] = self.stage_of[position], None
        if stage is None:
            return []
        self._count(position, stage, -1)
        return self.fill()

    def _count(self, position: int, stage: int, change: int) -> None:
        self._free -= change
        self._room[stage] -= change
        self._caps.count(self._order[position], change)


def _queues(problem: Ranking, order: Sequence[Entrant]) -> dict[tuple[str | None, str | None], deque[int]]:
    """Line up whom each stage admits, with one pass a column, so that a thousand reserves cost no more than one.

    Stages that admit the same people share a queue: whoever one of them walked past has a place or is capped.
    """
    queues: dict[tuple[str | None, str | None], deque[int]] = {(None, None): deque(range(len(order)))}
    for place, column in enumerate(problem.columns):
        by_value: dict[str | None, deque[int]] = {r.value: deque() for r in problem.reserves if r.column == column}
        if by_value:
            for position, entrant in enumerate(order):
                if (queue := by_value.get(entrant.values[place])) is not None:
                    queue.append(position)
        queues |= {(column, value): queue for value, queue in by_value.items()}
    return queues
