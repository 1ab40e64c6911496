"""What each stage of a finished draw did with one entrant."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import Literal, NamedTuple

from lottery.ranking.caps import Caps
from lottery.ranking.problem import Entrant, Ranking, Reserve

Outcome = Literal["placed", "not admitted", "not reached", "capped"]


class Turn(NamedTuple):
    """`last_rank` is where a stage that filled up stopped, and `capped_by` the column whose cap was full."""

    stage: int
    outcome: Outcome
    last_rank: int | None = None
    capped_by: str | None = None


def turns(problem: Ranking, order: Sequence[Entrant], stage_of: Sequence[int | None], position: int) -> Iterator[Turn]:
    """Yield the stages up to the one that placed the entrant at this position in the order."""
    entrant, caps, free = order[position], Caps(problem), problem.places
    placed_in = defaultdict(list)
    for other, stage in enumerate(stage_of):
        placed_in[stage].append(other)
    for stage, reserve in enumerate((*problem.reserves, Reserve(None, None, problem.places))):
        if stage_of[position] == stage:
            yield Turn(stage, "placed")
            return
        placed = placed_in[stage]
        ahead = [other for other in placed if other < position]
        for other in ahead:
            caps.count(order[other], 1)
        if reserve.column is not None and entrant.values[problem.columns.index(reserve.column)] != reserve.value:
            yield Turn(stage, "not admitted")
        elif len(ahead) < min(reserve.places, free) and (group := caps.full_group(entrant)):
            yield Turn(stage, "capped", capped_by=problem.columns[group[0]])
        else:
            yield Turn(stage, "not reached", ahead[-1] + 1 if ahead else None)
        for other in placed[len(ahead) :]:
            caps.count(order[other], 1)
        free -= len(placed)
