"""The picture of a ranking: everyone in the order drawn, tier by tier, marked with what they got."""

from collections import deque
from collections.abc import Iterator, Sequence
from itertools import groupby, islice
from typing import Literal, NamedTuple

from lottery.ranking.problem import Entrant, Ranking

Outcome = Literal["placed", "reserved", "capped", "waiting"]

MOST_TIERS = 12
# In a longer list, neighbours who fared alike share a block, and only both ends of a tier are drawn.
MOST_DRAWN_SINGLY = 150
BLOCKS_AT_EACH_END = 20


class Block(NamedTuple):
    first: int
    last: int
    # None stands for the middle of a long tier.
    outcome: Outcome | None


class Tier(NamedTuple):
    number: int
    size: int
    given: int
    blocks: list[Block]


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
            blocks = _both_ends(_runs(theirs, start))
        given = theirs.count("placed") + theirs.count("reserved")
        tiers.append(Tier(number, end - start, given, blocks))
        start = end
    return tiers


def _both_ends(runs: Iterator[Block]) -> list[Block]:
    """The far end shows where the places ran out."""
    head, tail = list(islice(runs, BLOCKS_AT_EACH_END)), deque(runs, BLOCKS_AT_EACH_END)
    if tail and tail[0].first > head[-1].last + 1:
        head.append(Block(head[-1].last + 1, tail[0].first - 1, None))
    return [*head, *tail]


def _runs(outcomes: Sequence[Outcome], before: int) -> Iterator[Block]:
    for outcome, run in groupby(outcomes):
        first, before = before + 1, before + sum(1 for _ in run)
        yield Block(first, before, outcome)
