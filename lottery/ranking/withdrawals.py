"""Who is offered each place that is given up."""

from collections.abc import Iterable, Sequence

from msgspec import Struct

from lottery.errors import LotteryError, quoted
from lottery.ranking.problem import Entrant, Ranking
from lottery.ranking.stages import Stages


class Offer(Struct, frozen=True):
    """`offered` is empty if no place was freed or nobody can take it. Under two caps it can hold several names."""

    withdrawn: str
    had_place: bool
    offered: tuple[str, ...]


class Offers(Struct, frozen=True):
    """The offers in turn; then who holds a place, with its stage, and who still waits, both in the order."""

    offers: tuple[Offer, ...]
    placed: dict[str, int]
    waiting: tuple[str, ...]


def after_withdrawals(problem: Ranking, order: Sequence[Entrant], withdrawn: Iterable[str]) -> Offers:
    stages = Stages(problem, order)
    stages.fill()
    remaining = {entrant.name: position for position, entrant in enumerate(order)}
    offers: list[Offer] = []
    for number, name in enumerate(withdrawn, 1):
        if (position := remaining.pop(name, None)) is None:
            fault = "has withdrawn already" if any(o.withdrawn == name for o in offers) else "is not an entrant"
            raise LotteryError(f"withdrawal {number:,} names {quoted(name)}, who {fault}.")
        had_place = stages.stage_of[position] is not None
        offers.append(Offer(name, had_place, tuple(order[offered].name for offered in stages.withdraw(position))))
    standing = [(name, stages.stage_of[position]) for name, position in remaining.items()]
    placed = {name: stage for name, stage in standing if stage is not None}
    return Offers(tuple(offers), placed, tuple(name for name, stage in standing if stage is None))
