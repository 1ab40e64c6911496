"""Each entrant's chance of a place, and what another order of the reserves would change."""

from collections import Counter, defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from fractions import Fraction

from msgspec.structs import replace

from lottery.analysis.places.exact import exact_chances
from lottery.errors import LotteryError
from lottery.protocol.kinds.ranking.problem import check_ranking
from lottery.ranking.problem import Ranking, Reserve

MOST_DRAWS = 10_000_000
_USUAL_DRAWS = 100, 20_000
# Entrants, and ten times the places, over all the draws: a few seconds' work.
_USUAL_WORK = 10_000_000

Group = tuple[str, str]  # A column, and a value in it.


@dataclass(frozen=True)
class ReserveOrder:
    """One order of the stages, and the places that each reserve's entrants then get on average, in any stage."""

    name: str
    reserves: tuple[Reserve, ...]
    expected: dict[Group, Fraction]


@dataclass(frozen=True, repr=False)
class RankingOdds:
    """`chances` are by name. Unless they are `exact`, each comes from `draws` simulated draws, with a 99% interval."""

    problem: Ranking
    chances: dict[str, Fraction]
    intervals: dict[str, tuple[Fraction, Fraction]]
    draws: int | None
    orders: tuple[ReserveOrder, ...]

    @property
    def exact(self) -> bool:
        return self.draws is None

    def __repr__(self) -> str:
        return f"<RankingOdds of {len(self.chances):,}, {'exact' if self.exact else 'simulated'}>"


def ranking_odds(
    ranking: Ranking, *, draws: int | None = None, rng_seed: int = 0, report: Callable[[int, int], None] | None = None
) -> RankingOdds:
    """Return exact chances where that is simple, and else simulated ones. `draws` matters only for those."""
    check_ranking(ranking)
    if draws is not None and not 1 <= draws <= MOST_DRAWS:
        raise LotteryError(f"the draws must be from 1 to {MOST_DRAWS:,}.")
    if rng_seed < 0:
        raise LotteryError("the simulation's seed must not be negative.")
    orders, names = _orders(ranking), [entrant.name for entrant in ranking.entrants]
    variants = [replace(ranking, reserves=reserves) for reserves in orders]
    chances = [found for variant in variants if (found := exact_chances(variant))]
    intervals = {}
    if len(chances) == len(variants):
        draws = None
    else:
        # numpy is slow to load, and exact odds do without it.
        from lottery.analysis.places.sampled import sampled_chances

        work = len(variants) * (len(names) + 10 * min(ranking.places, len(names)) + 10 * len(ranking.reserves))
        draws = draws or min(max(_USUAL_WORK // work, _USUAL_DRAWS[0]), _USUAL_DRAWS[1])
        chances, ends = sampled_chances(variants, draws, rng_seed, report or (lambda done, total: None))
        intervals = dict(zip(names, ends, strict=True))
    compared = (
        ReserveOrder(name, reserves, _expected(ranking, found))
        for (reserves, name), found in zip(orders.items(), chances, strict=True)
    )
    own = dict(zip(names, chances[0], strict=True))
    return RankingOdds(ranking, own, intervals, draws, tuple(compared) if len(orders) > 1 else ())


def _orders(problem: Ranking) -> dict[tuple[Reserve, ...], str]:
    """Return the given order of the stages, and then each other that an organiser might have meant."""
    kept = tuple(reserve for reserve in problem.reserves if reserve.column is not None)
    orders = {problem.reserves: "as given"}
    if kept:
        orders.setdefault(kept, "open places last")
        if unreserved := problem.places - sum(reserve.places for reserve in kept):
            orders.setdefault((Reserve(None, None, unreserved), *kept), "open places first")
        if len(kept) > 1:
            turned = iter(kept[::-1])
            orders.setdefault(tuple(r if r.column is None else next(turned) for r in problem.reserves), "reversed")
    return orders


def _expected(problem: Ranking, chances: Sequence[Fraction]) -> dict[Group, Fraction]:
    groups = [(r.column, r.value) for r in problem.reserves if r.column is not None and r.value is not None]
    sums: dict[tuple[str, str | None], Fraction] = defaultdict(Fraction)
    for column in {column for column, _ in groups}:
        for (value, chance), held in Counter(zip(problem.cells(column), chances, strict=True)).items():
            sums[column, value] += held * chance
    return {group: sums[group] for group in groups}
