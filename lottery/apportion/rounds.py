"""Section 4 of the paper: who is held at a limit, in which round, and at what factor the others share the rest."""

from bisect import bisect_left
from fractions import Fraction
from typing import NamedTuple

from lottery.apportion.lines import Lines, rule_lines
from lottery.apportion.problem import Problem
from lottery.apportion.shares import Shares


class Round(NamedTuple):
    """`sharing` units share `seats` at `factor`. That would take the `pinned` ones past a limit, so they stop there."""

    factor: Fraction
    sharing: int
    seats: int
    pinned: list[int]


class Levels(NamedTuple):
    """Units by position. `small` have a quota below their minimum, `large` above their maximum, `exact` on a bound.

    All three get that bound and enter no round. With no binding bound, everything here is empty.
    """

    small: list[int]
    large: list[int]
    exact: list[int]
    rounds: list[Round]


def levels(problem: Problem, quota: Shares, expected: Shares) -> Levels:
    """Retrace the iteration that leads from the quotas to the expected seats."""
    found = Levels([], [], [], [])
    total, denominator = quota.denominator, expected.denominator
    pairs = zip(quota.numerators, expected.numerators, strict=True)
    if all(share * denominator == mean * total for share, mean in pairs):
        return found

    sharing, seats = [], problem.seats
    for index, (unit, share, mean) in enumerate(zip(problem.units, quota.numerators, expected.numerators, strict=True)):
        # Under `proportional` the factor can carry a unit back inside its bounds, so the quota alone does not decide.
        if share <= unit.min * total and mean == unit.min * denominator:
            (found.small if share < unit.min * total else found.exact).append(index)
            seats -= unit.min
        elif unit.max is not None and share >= unit.max * total and mean == unit.max * denominator:
            (found.large if share > unit.max * total else found.exact).append(index)
            seats -= unit.max
        else:
            sharing.append(index)
    found.rounds.extend(_rounds(rule_lines(problem, quota, problem.rule), total, expected, sharing, seats))
    return found


def _rounds(lines: Lines, total: int, expected: Shares, sharing: list[int], seats: int) -> list[Round]:
    bases, slopes = lines.bases, lines.slopes
    rise = seats - sum(bases[unit] for unit in sharing)
    gradient = sum(slopes[unit] for unit in sharing)
    # The factor moves only away from 1, so units meet their limits in one order, and no round looks at them all.
    sign, limits = (-1, lines.lows) if rise * total < gradient else (1, lines.highs)
    # Unequal factors differ by at least 1 / gradient**2, so this many bits order them exactly.
    bits = 2 * gradient.bit_length()
    means, denominator = expected.numerators, expected.denominator

    corners = {
        unit: sign * (((limits[unit] - bases[unit]) << bits) // slopes[unit])
        for unit in sharing
        if means[unit] == limits[unit] * denominator and slopes[unit]
    }
    queue = sorted(corners, key=corners.__getitem__)
    rounds: list[Round] = []
    start = 0
    while gradient:
        end = bisect_left(queue, sign * ((rise << bits) // gradient), start, key=corners.__getitem__)
        pinned = sorted(queue[start:end])
        rounds.append(Round(Fraction(rise * total, gradient), len(sharing) - start, seats, pinned))
        if not pinned:
            break
        for unit in pinned:
            seats -= limits[unit]
            rise -= limits[unit] - bases[unit]
            gradient -= slopes[unit]
        start = end
    return rounds
