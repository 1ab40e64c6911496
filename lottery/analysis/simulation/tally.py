"""Counts over batches of draws. They are integers, so the order in which batches arrive changes nothing."""

from collections import Counter
from collections.abc import Mapping, Sequence
from itertools import accumulate

import numpy as np
from numpy.typing import NDArray

from lottery.analysis.simulation.samplers import Extras
from lottery.apportion.shares import Shares


class QuotaWatch:
    """Finds the draws in which some unit is outside its quota."""

    def __init__(self, quota: Shares, bases: Sequence[int]) -> None:
        total = quota.denominator
        over_floor = np.array([base - share // total for base, share in zip(bases, quota.numerators, strict=True)])
        room = np.array([share % total > 0 for share in quota.numerators])
        bad_without, bad_with = ((over < 0) | (over > room) for over in (over_floor, over_floor + 1))
        self._must_win, self._must_lose = np.flatnonzero(bad_without), np.flatnonzero(bad_with)

    def broken(self, extras: Extras) -> NDArray[np.bool_]:
        return np.asarray(extras[:, self._must_lose].any(axis=1) | ~extras[:, self._must_win].all(axis=1))


class Grouping:
    """Counts each group's extra seats in one array, where a group of m units has m + 1 places."""

    def __init__(self, members: Mapping[str, list[int]]) -> None:
        self.members = members
        sizes = [len(units) for units in members.values()]
        self._columns = np.array([unit for units in members.values() for unit in units], np.intp)
        self._starts = np.array(list(accumulate(sizes, initial=0))[:-1], np.intp)
        self.first_places = self._starts + np.arange(len(sizes))
        self.places = sum(sizes) + len(sizes)

    def count(self, extras: Extras) -> NDArray[np.intp]:
        totals = np.add.reduceat(extras[:, self._columns], self._starts, axis=1, dtype=np.intp)
        return np.bincount((totals + self.first_places).ravel(), minlength=self.places)


class Tally:
    """`gains` is each unit's base in the second table less its base in the first, if there is a second."""

    def __init__(self, units: int, watch: QuotaWatch, grouping: Grouping, gains: NDArray[np.int64] | None) -> None:
        self._watch, self._grouping, self._gains = watch, grouping, gains
        self.wins = np.zeros(units, np.int64)
        self.broken = 0
        self.group_places = np.zeros(grouping.places, np.int64)
        self.moved: Counter[int] = Counter()

    def add(self, extras: Extras, others: Extras | None) -> None:
        # A batch has fewer than 2**16 rows, and narrow sums are faster.
        self.wins += extras.view(np.uint8).sum(axis=0, dtype=np.uint16)
        self.broken += int(np.count_nonzero(self._watch.broken(extras)))
        if self._grouping.places:
            self.group_places += self._grouping.count(extras)
        if others is not None and self._gains is not None:
            moved, counts = np.unique((self._gains + others - extras).clip(min=0).sum(axis=1), return_counts=True)
            self.moved.update(dict(zip(moved.tolist(), counts.tolist(), strict=True)))

    def merge(self, other: "Tally") -> None:
        self.wins += other.wins
        self.broken += other.broken
        self.group_places += other.group_places
        self.moved += other.moved
