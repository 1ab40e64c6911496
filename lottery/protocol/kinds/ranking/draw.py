"""The draw of a ranking, in the five steps of section 5."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from lottery.protocol.seeds.stream import Stream
from lottery.protocol.values.encoding import Natural, Strict
from lottery.ranking.order import in_order, lowest_ticket
from lottery.ranking.problem import Entrant, Ranking
from lottery.ranking.stages import Stages


class Ranked(Strict, frozen=True, gc=False):
    name: str
    stage: Natural | None


class Standing(NamedTuple):
    """`rank` and `waiting` count from 1. An entrant has a `stage` or a `waiting` position, never both."""

    name: str
    rank: int
    stage: int | None
    waiting: int | None


class RankingResult(Strict, frozen=True):
    """Every entrant in the order, with the stage that gave them a place, if any did."""

    ranking: tuple[Ranked, ...]

    @property
    def placed(self) -> dict[str, int]:
        return {entry.name: entry.stage for entry in self.ranking if entry.stage is not None}

    @property
    def waiting(self) -> list[str]:
        return [entry.name for entry in self.ranking if entry.stage is None]

    def standings(self) -> Iterator[Standing]:
        waiting = 0
        for rank, entry in enumerate(self.ranking, 1):
            waiting += entry.stage is None
            yield Standing(entry.name, rank, entry.stage, waiting if entry.stage is None else None)

    def order(self, problem: Ranking) -> list[Entrant]:
        by_name = {entrant.name: entrant for entrant in problem.entrants}
        return [by_name[entry.name] for entry in self.ranking]


def draw(problem: Ranking, commitment: str, seeds: Sequence[str]) -> RankingResult:
    block = Stream(commitment, seeds).block
    # 3. The tickets. 4. The order.
    order = in_order(problem.entrants, [lowest_ticket(entrant, block) for entrant in problem.entrants])
    # 5. The places.
    stages = Stages(problem, order)
    stages.fill()
    return RankingResult(tuple(map(Ranked, [entrant.name for entrant in order], stages.stage_of)))
