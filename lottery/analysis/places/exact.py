"""Exact chances of a place, where they are simple. Tickets are drawn as from a hat, one entrant at a time."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import permutations, product
from math import factorial, prod

from lottery.ranking.problem import Entrant, Ranking
from lottery.ranking.stages import Stages

_MOST_WALKED = 50_000  # Entrants, over all the orders.
_MOST_STATES = 5_000
_MOST_TURNS = 100
_MOST_BITS = 1_000  # Of a denominator: a longer fraction is slow, and helps nobody.


def exact_chances(problem: Ranking) -> list[Fraction] | None:
    """Return each entrant's chance, or None if it would take long."""
    if not problem.caps and problem.places >= len(problem.entrants):
        return [Fraction(1)] * len(problem.entrants)
    tiers: dict[int, list[Entrant]] = defaultdict(list)
    for entrant in problem.entrants:
        tiers[entrant.tier].append(entrant)
    ranked = [tiers[tier] for tier in sorted(tiers)]
    if not problem.caps and all(reserve.column is None for reserve in problem.reserves):
        return _down_the_tiers(problem, ranked) or _over_every_order(problem, ranked)
    return _over_every_order(problem, ranked)


def _down_the_tiers(problem: Ranking, tiers: Sequence[Sequence[Entrant]]) -> list[Fraction] | None:
    """With no reserve and no cap, chance matters only in the tier where the places run out."""
    chance, left = {}, problem.places
    for tier in tiers:
        if (by_tickets := _from_a_hat(Counter(entrant.tickets for entrant in tier), min(left, len(tier)))) is None:
            return None
        chance[tier[0].tier], left = by_tickets, max(0, left - len(tier))
    return [chance[entrant.tier][entrant.tickets] for entrant in problem.entrants]


def _from_a_hat(holders: Counter[int], places: int) -> dict[int, Fraction] | None:
    """Return the chance for each number of tickets, given how many hold that number."""
    if len(holders) == 1 or places in (0, holders.total()):
        return dict.fromkeys(holders, Fraction(places, holders.total()))
    tickets, total = list(holders), sum(number * held for number, held in holders.items())
    if places == 1:
        return {number: Fraction(number, total) for number in tickets}
    if places > _MOST_TURNS or prod(min(held, places) + 1 for held in holders.values()) > _MOST_STATES:
        return None
    # A state says how many holders of each number have come out so far.
    states, winners = {(0,) * len(tickets): Fraction(1)}, dict.fromkeys(tickets, Fraction(0))
    for _ in range(places):
        following: dict[tuple[int, ...], Fraction] = defaultdict(Fraction)
        for state, reached in states.items():
            in_hat = [number * (holders[number] - out) for number, out in zip(tickets, state, strict=True)]
            for index, held in enumerate(in_hat):
                if held:
                    step = reached * Fraction(held, sum(in_hat))
                    following[(*state[:index], state[index] + 1, *state[index + 1 :])] += step
                    winners[tickets[index]] += step
        states = following
        if any(chance.denominator.bit_length() > _MOST_BITS for chance in winners.values()):
            return None
    return {number: winners[number] / holders[number] for number in tickets}


def _over_every_order(problem: Ranking, tiers: Sequence[Sequence[Entrant]]) -> list[Fraction] | None:
    work = len(problem.entrants) + len(problem.reserves) + len(problem.caps)
    for tier in tiers:
        if (work := work * factorial(min(len(tier), 20))) > _MOST_WALKED:
            return None
    chances = dict.fromkeys((entrant.name for entrant in problem.entrants), Fraction(0))
    for parts in product(*map(_orders, tiers)):
        order, chance = [entrant for part, _ in parts for entrant in part], prod(chance for _, chance in parts)
        for position in Stages(problem, order).fill():
            chances[order[position].name] += chance
    return list(chances.values())


def _orders(tier: Sequence[Entrant]) -> Iterator[tuple[tuple[Entrant, ...], Fraction]]:
    for order in permutations(tier):
        tickets = [entrant.tickets for entrant in order]
        yield order, Fraction(prod(tickets), prod(sum(tickets[turn:]) for turn in range(len(tickets))))
