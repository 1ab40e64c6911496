"""Chances of a place by simulation. A library's generator stands in for the tickets, as this decides nothing."""

from collections import Counter, defaultdict
from collections.abc import Callable, Hashable, Sequence
from fractions import Fraction

import numpy as np

from lottery.analysis.simulation.intervals import chance_intervals
from lottery.ranking.problem import Ranking
from lottery.ranking.stages import Stages

Interval = tuple[Fraction, Fraction]


def sampled_chances(
    variants: Sequence[Ranking], draws: int, rng_seed: int, report: Callable[[int, int], None]
) -> tuple[list[list[Fraction]], list[Interval]]:
    """Return the chances under each variant of one problem, all on the same orders, and intervals for the first."""
    entrants = variants[0].entrants
    generator = np.random.default_rng(rng_seed)
    tiers, tickets = np.array([e.tier for e in entrants]), np.array([e.tickets for e in entrants])
    wins = np.zeros((len(variants), len(entrants)), np.int64)
    for done in range(1, draws + 1):
        # The least of n exponential variables is one of them over n, and orders people as their lowest tickets do.
        positions = np.lexsort((generator.standard_exponential(len(entrants)) / tickets, tiers))
        order = [entrants[position] for position in positions.tolist()]
        for won, variant in zip(wins, variants, strict=True):
            won[positions[Stages(variant, order).fill()]] += 1
        report(done, draws)

    # Entrants who stand alike have one chance, so their counts are pooled. The interval stays that of one entrant.
    classes = _classes(variants[0])
    sizes = np.bincount(classes).tolist()
    totals = [np.bincount(classes, won).astype(np.int64).tolist() for won in wins]
    chances = [[Fraction(won, size * draws) for won, size in zip(total, sizes, strict=True)] for total in totals]
    ends = [(won // size, -(-won // size)) for won, size in zip(totals[0], sizes, strict=True)]
    known = chance_intervals([count for pair in ends for count in pair], draws)
    intervals = [(known[low][0], known[high][1]) for low, high in ends]
    return [[chance[one] for one in classes] for chance in chances], [intervals[one] for one in classes]


def _classes(problem: Ranking) -> list[int]:
    """Number the entrants so that two share a number only if swapping them, or their households, changes nothing."""
    named = {(rule.column, rule.value) for rules in (problem.reserves, problem.caps) for rule in rules}
    each = {problem.columns.index(cap.column): cap.most for cap in problem.caps if cap.value is None}
    sizes = {place: Counter(problem.cells(problem.columns[place])) for place in each}

    def telling(place: int, value: str | None) -> str | None:
        binds = place in each and sizes[place][value] > each[place]
        return value if binds or (problem.columns[place], value) in named else None

    values = [tuple(telling(*cell) for cell in enumerate(entrant.values)) for entrant in problem.entrants]
    keys: list[Hashable] = [(e.tier, e.tickets, own) for e, own in zip(problem.entrants, values, strict=True)]
    if len(each) == 1:
        (place,) = each
        own = [(e.tier, e.tickets, v[:place] + v[place + 1 :]) for e, v in zip(problem.entrants, values, strict=True)]
        members = defaultdict(list)
        for index, row in enumerate(values):
            if row[place] is not None and (problem.columns[place], row[place]) not in named:
                members[row[place]].append(index)
        for household in members.values():
            shape = frozenset(Counter(own[index] for index in household).items())
            for index in household:
                keys[index] = own[index], shape
    numbers: dict[Hashable, int] = {}
    return [numbers.setdefault(key, len(numbers)) for key in keys]
