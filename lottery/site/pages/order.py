"""The picture of a ranking: everyone in the order drawn, tier by tier, marked with what they got."""

from collections.abc import Iterator, Sequence
from itertools import groupby, islice
from typing import Literal, NamedTuple

from lottery.ranking.problem import Entrant, Ranking

Outcome = Literal["placed", "reserved", "capped", "waiting"]

MOST_TIERS = 12
# In a longer list, neighbours who fared alike share a block, and only a tier's first blocks are drawn.
MOST_DRAWN_SINGLY = 150
MOST_BLOCKS = 60


class Block(NamedTuple):
    first: int
    last: int
    outcome: Outcome


class Tier(NamedTuple):
    number: int
    size: int
    given: int
    blocks: list[Block]
    not_drawn: int


def outcomes_of(problem: Ranking, stages: Sequence[int | None]) -> list[Outcome]:
    """Whoever still waits though a stage that admits everyone walked past them was held back by a cap."""
    reserved = {stage for stage, reserve in enumerate(problem.reserves) if reserve.column is not None}
    placed = [turn for turn, stage in enumerate(stages) if stage is not None]
    reached = len(stages)
    if len(placed) == problem.places:
        reached = max((turn for turn in placed if stages[turn] not in reserved), default=0)
    return [
        ("capped" if turn < reached else "waiting") if stage is None else "reserved" if stage in reserved else "placed"
        for turn, stage in enumerate(stages)
    ]


def tiers_of(order: Sequence[Entrant], outcomes: Sequence[Outcome]) -> list[Tier]:
    tiers, start = [], 0
    for number, members in islice(groupby(entrant.tier for entrant in order), MOST_TIERS):
        end = start + sum(1 for _ in members)
        theirs = outcomes[start:end]
        if len(order) <= MOST_DRAWN_SINGLY:
            blocks = [Block(rank, rank, outcome) for rank, outcome in enumerate(theirs, start + 1)]
        else:
            blocks = list(islice(_runs(theirs, start), MOST_BLOCKS))
        given = theirs.count("placed") + theirs.count("reserved")
        tiers.append(Tier(number, end - start, given, blocks, end - blocks[-1].last))
        start = end
    return tiers


def _runs(outcomes: Sequence[Outcome], before: int) -> Iterator[Block]:
    for outcome, run in groupby(outcomes):
        first, before = before + 1, before + sum(1 for _ in run)
        yield Block(first, before, outcome)
