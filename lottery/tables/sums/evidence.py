"""Decide which sums chance could explain. All odds are whole numbers, so every machine reads a table alike."""

import heapq
from bisect import bisect_left
from collections.abc import Container, Sequence
from dataclasses import dataclass, field, replace
from itertools import accumulate, combinations
from math import comb, gcd

from lottery.tables.sums.runs import Folding, Sum, odds_of

# The odds against chance that make totals. Sums that account for the whole table had fewer places to turn up.
_SURE = 5000
_SURE_OF_ONE_FOR_ALL = 200
_SURE_OF_SEVERAL_FOR_ALL = 50
_WORTH_A_WARNING = 200

_WEIGHED = 60
_LONG_TABLE = 20_000
_LARGEST_TRIED = 4
_LONGEST_BLOCK = 60
_MOST_COPIES = 12
_PAIRED = 30


@dataclass
class Sums:
    sure: list[Sum] = field(default_factory=list)
    doubtful: list[Sum] = field(default_factory=list)


def find_sums(values: Sequence[int], labelled: Container[int]) -> Sums:
    """Find the totals among numbers above 0. The `labelled` positions have a word such as "total" in their names."""
    found = Sums()
    if len(values) < 3 or min(values) == max(values):
        return found
    grain = gcd(*values)
    if len(values) < _LONG_TABLE or _top_rows_hold_totals(values, grain, labelled):
        levels = Folding(values, grain, labelled).levels()
        found = _judged([each for level in levels for each in level], values, labelled)
    totals = {row for each in found.sure for row in each.totals}
    rest: Sequence[int] = [row for row in range(len(values)) if row not in totals] if totals else range(len(values))
    for _ in range(_LARGEST_TRIED):
        left = [values[row] for row in rest]
        if not (apart := _total_apart(left, grain) or _leading_block(left, grain)):
            break
        span = range(rest[apart.span[0]], rest[apart.span[-1]] + 1)
        found.sure.append(replace(apart, totals=[rest[row] for row in apart.totals], span=span))
        rest = [row for position, row in enumerate(rest) if position not in apart.totals]
    totals = {row for each in found.sure for row in each.totals}
    found.doubtful = [each for each in found.doubtful if totals.isdisjoint(each.totals)]
    return found


def times_counted(whole: int, others: Sequence[int]) -> int:
    """Return how many times over the others add up to the whole, with at most one of them to spare; or else 0."""
    times, spare = divmod(sum(others), whole)
    if not 0 < times <= _MOST_COPIES or len(others) < 2 * times:
        return 0
    odds = odds_of(whole, others, gcd(whole, *others))
    if spare:
        return times if odds >= _SURE and spare in others else 0
    # One run is tried, however long. Yet 500 may well be half of 1,000 voters.
    odds = odds * len(others) // min(len(others), 3)
    is_round = len(str(whole).rstrip("0")) <= 2 and len(others) < 8
    return times if not is_round and odds >= (_SURE_OF_ONE_FOR_ALL if times == 1 else _SURE) else 0


def scattered_sum(values: Sequence[int]) -> tuple[int, int, int] | None:
    """Return a large value and two others, from anywhere, that make it up: the sign of overlapping groups."""
    largest = heapq.nlargest(_PAIRED, values)
    for at, whole in enumerate(largest):
        for first, second in combinations(largest[at + 1 :], 2):
            if first + second == whole and odds_of(whole, (first, second), gcd(*largest)) >= _SURE * comb(
                len(largest), 3
            ):
                return whole, first, second
    return None


def _top_rows_hold_totals(values: Sequence[int], grain: int, labelled: Container[int]) -> bool:
    """Spare a long table the full search, unless its largest fiftieth gives cause."""
    sample = sorted(values[:: len(values) // 2000])
    level = next(Folding(values, grain, labelled).levels(floor=sample[-len(sample) // 50]), [])
    return _joint_odds(level, values, directions=2) >= _WORTH_A_WARNING


def _joint_odds(sums: list[Sum], values: Sequence[int], directions: int) -> int:
    """Return the odds against finding k such sums among the rows that are large enough, for the best k."""
    largest = heapq.nlargest(_WEIGHED, (each for each in sums if not each.is_copy), key=lambda each: each.value)
    if not largest:
        return 0
    ranked = sorted(filter(largest[-1].value.__le__, values))
    best, product = 0, 1
    # In a table made by a formula, one accident may recur.
    for k, each in enumerate({(each.value, len(each.span)): each for each in largest}.values(), 1):
        product *= each.odds * k
        rank = len(ranked) - bisect_left(ranked, each.value)
        best = max(best, product // (directions * rank) ** k)
    return best


def _judged(sums: list[Sum], values: Sequence[int], labelled: Container[int]) -> Sums:
    explained = bytearray(len(values))
    for each in sums:
        explained[each.span.start : each.span.stop] = b"\1" * len(each.span)
    unexplained = explained.count(0)
    real = [each for each in sums if not each.is_copy]
    telling = [each for each in sums if not each.is_copy or each.odds >= _WORTH_A_WARNING]
    several = sum(len(each.totals) for each in telling) > 1 and 10 * unexplained <= len(values)
    odds = _joint_odds(real, values, directions=1 if several else 2)
    if len(real) == 1 and not several and not real[0].exact:
        odds = min(odds, _WORTH_A_WARNING)
    if len(real) == 1 and not several and not unexplained and len(sums) == 1:
        # One row against all the others is for `times_counted`, unless its label vouches for it.
        return Sums(real if real[0].exact and real[0].totals[0] in labelled else [])
    if odds < (_SURE_OF_SEVERAL_FOR_ALL if several else _SURE):
        likeliest = max(real, key=lambda each: each.odds, default=None)
        return Sums(doubtful=[likeliest] if likeliest and (several or odds >= _WORTH_A_WARNING) else [])
    found, ranked, vouched = Sums(), sorted(values), bytearray(len(values))
    total_values = sorted(values[row] for each in real for row in each.totals)
    for each in reversed(sums):
        rank = len(ranked) - bisect_left(ranked, each.value)
        peers = max(1, len(total_values) - bisect_left(total_values, each.value))
        stands_alone = each.odds * peers >= 20 * rank
        if each.is_copy:
            stands_alone = each.odds >= _WORTH_A_WARNING and 2 * unexplained < len(values)
        # A sum that a sure total relies on is sure too.
        if vouched[each.span.start] or stands_alone or (several and not unexplained):
            found.sure.append(each)
            vouched[each.span.start : each.span.stop] = b"\1" * len(each.span)
        elif 2 * unexplained < len(values):
            found.doubtful.append(each)
    return found


def _total_apart(values: list[int], grain: int) -> Sum | None:
    """Find a total that is not beside its parts, as in a sorted table or below other totals."""
    tried = _LARGEST_TRIED if len(values) < _LONG_TABLE else 1
    for value in dict.fromkeys(heapq.nlargest(tried, values)):
        row = values.index(value)
        others = values[:row] + values[row + 1 :]
        if others and value >= max(others) and times_counted(value, others) == 1:
            return Sum([row], range(len(values)), value, _SURE)
        if value // grain < 3 * _SURE * len(values):
            continue
        ends = {running: end for end, running in enumerate([0, *accumulate(others)])}
        for running, start in ends.items():
            end = ends.get(running + value, 0)
            if end - start > 2 and odds_of(value, others[start:end], grain) >= _SURE * len(values):
                return Sum([row], range(start + (start >= row), end + (end > row)), value, _SURE)
    return None


def _leading_block(values: list[int], grain: int) -> Sum | None:
    """Find a few regions near either end that add up to the many states beside them, with no nation to tie them."""
    forwards = range(len(values))
    for rows in (
        order[skip:] for order in (forwards, forwards[::-1]) for skip in range(3 if len(values) < _LONG_TABLE else 1)
    ):
        running = [0, *accumulate(map(values.__getitem__, rows))]
        for count in range(2, min(_LONGEST_BLOCK, len(rows) // 2) + 1):
            end = bisect_left(running, 2 * running[count])
            if 2 * count < end < len(running) and running[end] == 2 * running[count] and 10 * end >= 9 * len(rows):
                odds = odds_of(running[count], [values[row] for row in rows[count:end]], grain)
                is_all = end == len(values) and end >= 3 * count
                if odds * (end - count) >= _SURE_OF_ONE_FOR_ALL * count if is_all else odds >= _SURE * count:
                    return Sum(sorted(rows[:count]), rows[:end][:: rows.step], running[count], odds)
    return None
