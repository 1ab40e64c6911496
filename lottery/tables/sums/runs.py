"""Find the numbers that equal a run of their neighbours, level by level.

Each pass folds every total and its parts into one item, so that the next pass finds the totals of totals.
A pass takes one search of the running sums for each number.
"""

from bisect import bisect_left, bisect_right
from collections.abc import Container, Iterator, Sequence
from dataclasses import dataclass
from itertools import accumulate, pairwise
from math import gcd, isqrt

_LEVELS = 20
_LEAST_ODDS = 20
_ODDS_OF_A_LABEL = 1000


@dataclass(frozen=True)
class Sum:
    """`totals` repeat the other numbers in `span`. Chance would make them agree about once in `odds` times."""

    totals: Sequence[int]
    span: range
    value: int
    odds: int
    exact: bool = True
    is_copy: bool = False  # a total with one part, which is no evidence by itself


@dataclass(frozen=True)
class _Match:
    total: int
    cuts: list[int]  # the edges, in order, of one or more runs that each add up to the total
    odds: int
    exact: bool

    @property
    def items(self) -> range:
        return range(min(self.total, self.cuts[0]), max(self.total + 1, self.cuts[-1]))


def odds_of(total: int, parts: Sequence[int], grain: int, miss: int = 0) -> int:
    """A run grows by one part at a time, so it lands on a given number once in as many grains as a part has."""
    common = gcd(total, *parts)
    while common % (10 * grain) == 0:
        grain *= 10
    return total // ((2 * miss + (common if total <= 10 * common else grain)) * len(parts))


class Folding:
    """The numbers, all above 0, as far as they are folded. `grain` divides them all."""

    def __init__(self, values: Sequence[int], grain: int, labelled: Container[int]) -> None:
        self._sizes, self._grain, self._labelled = values, grain, labelled
        self._edges: Sequence[int] = range(len(values) + 1)
        self._is_total = bytearray(len(values))
        self._totals_lead: bool | None = None

    def levels(self, floor: int = 0) -> Iterator[list[Sum]]:
        """Yield the sums of each level. Numbers below `floor` are not tried as totals."""
        for _ in range(_LEVELS):
            running = [0, *accumulate(self._sizes)]
            matches = [*self._matches(running, True, floor), *self._matches(running, False, floor)]
            # A total with one part goes first, or the level above would take in only one of the two.
            copies = [match for match in matches if len(match.items) == 2 and match.odds >= _LEAST_ODDS]
            if not (matches := _best_cover(copies or matches)):
                return
            if self._totals_lead is None:
                self._totals_lead = 2 * sum(match.total < match.cuts[0] for match in matches) > len(matches)
            yield list(map(self._sum, matches))
            self._fold(matches)

    def _is_folded(self, item: int) -> bool:
        return self._edges[item + 1] - self._edges[item] > 1

    def _matches(self, running: list[int], leads: bool, floor: int) -> Iterator[_Match]:
        sizes, largest = self._sizes, max(self._sizes)
        step = 1 if leads else -1
        for item in (i for i in range(not leads, len(sizes) - leads) if floor <= sizes[i] >= sizes[i + step]):
            size, cuts, odds, exact = sizes[item], [item + leads], 1, True
            if self._is_folded(item) and size != largest:
                continue
            if size == sizes[item + step]:
                may_copy = leads == self._totals_lead or self._is_folded(item + step)
                if may_copy and not self._is_folded(item):
                    yield _Match(item, [item + step, item + step + 1], size // self._grain, exact=True)
                continue
            # The whole may be divided more than once: the nation, its regions, and then all its states.
            while run := self._run(running, cuts[-1], step * size):
                cuts, odds, exact = [*cuts, run[0]], odds * max(1, run[1]), exact and run[2]
                by_label = _ODDS_OF_A_LABEL if self._edges[item] in self._labelled else 1
                yield _Match(item, sorted(cuts), odds * by_label, exact)
                if size != largest or len(cuts) > _LEVELS or run[1] < _LEAST_ODDS:
                    break

    def _run(self, running: list[int], start: int, amount: int) -> tuple[int, int, bool] | None:
        """Return the far edge of a run that adds up to the amount, its odds, and whether no rounding was needed."""
        target = running[start] + amount
        end = bisect_left(running, target)
        if end == len(running) or (end and target - running[end - 1] < running[end] - target):
            end -= 1
        miss, length = abs(running[end] - target), abs(end - start)
        if length < 2 or miss > self._grain * isqrt(length + 1):
            return None
        # A few parts show how round the numbers are, and a long run then costs no more than a short one.
        parts = self._sizes[min(start, end) : min(start, end) + min(length, 16)]
        odds = odds_of(abs(amount), parts, self._grain, miss) * len(parts) // length
        return None if miss and odds < _LEAST_ODDS else (end, odds, not miss)

    def _sum(self, match: _Match) -> Sum:
        edges = self._edges
        own = range(edges[match.total], edges[match.total + 1])
        divisions = [own, *(range(edges[start], edges[stop]) for start, stop in pairwise(match.cuts))]
        # The finest division holds the units.
        finest = max(reversed(divisions), key=lambda rows: self._is_total.count(0, rows.start, rows.stop))
        totals = [row for rows in divisions if rows != finest for row in rows if not self._is_total[row]]
        for row in totals:
            self._is_total[row] = True
        span = range(edges[match.items.start], edges[match.items.stop])
        return Sum(totals, span, self._sizes[match.total], match.odds, match.exact, len(match.items) == 2)

    def _fold(self, matches: list[_Match]) -> None:
        sizes: list[int] = []
        edges: list[int] = []
        done = 0
        for match in matches:
            sizes += [*self._sizes[done : match.items.start], self._sizes[match.total]]
            edges += self._edges[done : match.items.start + 1]
            done = match.items.stop
        self._sizes, self._edges = [*sizes, *self._sizes[done:]], [*edges, *self._edges[done:]]


def _best_cover(matches: list[_Match]) -> list[_Match]:
    """Choose matches that do not overlap and explain the most: chance sums inside a true run give way to it."""
    matches.sort(key=lambda match: match.items.stop)
    stops = [match.items.stop for match in matches]
    before = [bisect_right(stops, match.items.start) for match in matches]
    best = [0]
    for match, earlier in zip(matches, before, strict=True):
        worth = 8 * len(match.items) + (match.odds.bit_length() if len(match.items) > 2 else -12)
        best.append(max(best[-1], best[earlier] + worth))
    chosen, count = [], len(matches)
    while count:
        if best[count] == best[count - 1]:
            count -= 1
        else:
            chosen.append(matches[count - 1])
            count = before[count - 1]
    return chosen[::-1]
