"""Intervals for a chance that hold at any number of draws, and for events never seen.

An interval keeps each p with draws * KL(observed, p) <= log(2 / risk). By Chernoff's bound it misses the true chance
with probability at most `risk`. It is wider than the normal approximation, which fails for rare events.
"""

from collections.abc import Sequence
from fractions import Fraction
from math import log

import numpy as np
from numpy.typing import NDArray

CONFIDENCE = Fraction(99, 100)


def chance_intervals(counts: Sequence[int], draws: int, together: int = 1) -> dict[int, tuple[Fraction, Fraction]]:
    """Return the interval for each count, so wide that `together` of them all hold with `CONFIDENCE`."""
    distinct = np.array(sorted(set(counts)), np.int64)
    allowed = log(2 * max(together, 1) / (1 - CONFIDENCE)) / draws
    lows, misses = (_lower_ends(seen / draws, allowed).tolist() for seen in (distinct, draws - distinct))
    ends = zip(distinct.tolist(), lows, misses, strict=True)
    return {count: (Fraction(low), 1 - Fraction(miss)) for count, low, miss in ends}


def _lower_ends(observed: NDArray[np.float64], allowed: float) -> NDArray[np.float64]:
    outside, inside = np.zeros_like(observed), observed
    with np.errstate(divide="ignore", invalid="ignore"):
        for _ in range(60):
            middle = (outside + inside) / 2
            hits = observed * np.log(observed / middle)
            others = np.where(observed < 1, (1 - observed) * (np.log1p(-observed) - np.log1p(-middle)), 0)
            too_far = hits + others > allowed
            outside, inside = np.where(too_far, middle, outside), np.where(too_far, inside, middle)
    return outside
