"""Systematic rounding: lay the expected seats end to end, and count the integers in each interval."""

from collections.abc import Iterable
from itertools import accumulate, pairwise


def round_systematically(numerators: Iterable[int], denominator: int, offset: int) -> list[int]:
    """Return the seats of units in the given order, with U = offset / denominator."""
    ends = accumulate(numerators, initial=offset)
    ceilings = (-(-end // denominator) for end in ends)
    return [upper - lower for lower, upper in pairwise(ceilings)]
