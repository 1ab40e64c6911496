"""The five divisor methods, in integers.

A unit's next seat, when it holds `held`, costs signpost(held) / population, and a method buys the cheapest seats
within the bounds. Rounding the exact proportional shares buys all seats below some cost, and misses the total by less
than one seat a unit. So the correction takes no longer for more seats.
"""

from collections.abc import Callable
from fractions import Fraction
from heapq import heapify, heappop, heapreplace
from math import isqrt
from typing import NamedTuple

from lottery.apportion.outcome import NotApplicable, Outcome
from lottery.apportion.problem import Problem
from lottery.apportion.shares import Shares
from lottery.errors import counted


class Signposts(NamedTuple):
    """Between b and b + 1 seats, a method rounds up past a signpost whose `power` is above(b) / below(b)."""

    above: Callable[[int], int]
    below: Callable[[int], int]
    power: int = 1


DIVISOR_METHODS = {
    "adams": Signposts(lambda b: b, lambda _: 1),
    "dean": Signposts(lambda b: 2 * b * (b + 1), lambda b: 2 * b + 1),
    "hill": Signposts(lambda b: b * (b + 1), lambda _: 1, power=2),
    "webster": Signposts(lambda b: 2 * b + 1, lambda _: 2),
    "jefferson": Signposts(lambda b: b + 1, lambda _: 1),
}


def divisor_method(problem: Problem, populations: tuple[list[int], int], proportional: Shares, method: str) -> Outcome:
    """Apportion by one of `DIVISOR_METHODS`, given `scaled_populations` and the expected seats under `proportional`."""
    signposts = DIVISOR_METHODS[method]
    above, below, power = signposts
    weights, scale = populations
    lows = [unit.min for unit in problem.units]
    highs = [
        unit.min if not weight else problem.seats + 1 if unit.max is None else unit.max
        for unit, weight in zip(problem.units, weights, strict=True)
    ]
    if not above(0):
        lows = _with_first_seats(problem, method, lows, highs)
    if power > 1:
        weights = [weight**power for weight in weights]
    # Unequal costs differ by at least 1 / (largest denominator)**2, so this many bits order them exactly.
    bits = 2 * (max(weights) * below(problem.seats + 1)).bit_length()

    def cost(unit: int, held: int) -> int:
        return (above(held) << bits) // (below(held) * weights[unit])

    seats = _rounded(proportional, signposts)
    missing = problem.seats - sum(seats)
    # The dearest seat bought is `last`'s, and the cheapest one left is `following`'s.
    if missing > 0:
        last, following = _correct(seats, missing, 1, highs, cost)
    else:
        following, last = _correct(seats, -missing, -1, lows, cost)
    if not missing:
        _, following = _correct(seats, 0, 1, highs, cost)

    if last is not None and following is not None:
        price = cost(last, seats[last] - 1)
        if price == cost(following, seats[following]):
            winners = [unit for unit, held in enumerate(seats) if held > lows[unit] and cost(unit, held - 1) == price]
            losers = [unit for unit, held in enumerate(seats) if held < highs[unit] and cost(unit, held) == price]
            for unit in winners:
                seats[unit] -= 1
            return Outcome(seats, sorted(winners + losers), len(winners))

    def divisor_at(unit: int, held: int) -> Fraction:
        return Fraction(weights[unit] * below(held), above(held) * scale**power)

    least = Fraction(0) if following is None else divisor_at(following, seats[following])
    most = None if last is None else divisor_at(last, seats[last] - 1)
    return Outcome(seats, [], 0, _roundest_between(least, most, power))


def _with_first_seats(problem: Problem, method: str, lows: list[int], highs: list[int]) -> list[int]:
    """A signpost at 0 makes a first seat free, so it is in effect a minimum."""
    raised = [low or min(high, 1) for low, high in zip(lows, highs, strict=True)]
    if (needed := sum(raised)) > problem.seats:
        bounds = ", with the minimums," if any(lows) else ""
        raise NotApplicable(
            f"{method.title()} gives a seat to every unit that has any population. "
            f"That{bounds} takes {counted(needed, 'seat')}, and the house has {problem.seats:,}."
        )
    return raised


def _rounded(shares: Shares, signposts: Signposts) -> list[int]:
    """Round each share at its signpost. A whole share stays, so the bounds hold."""
    above, below, power = signposts
    denominator = shares.denominator
    scale = denominator**power
    return [
        (held := share // denominator) + (share**power * below(held) > above(held) * scale)
        for share in shares.numerators
    ]


def _correct(
    seats: list[int], count: int, step: int, limits: list[int], cost: Callable[[int, int], int]
) -> tuple[int | None, int | None]:
    """Buy the `count` cheapest seats, or with a `step` of -1 give back the dearest.

    Return the unit that changed last, and the one that would change next.
    """
    back, changed = int(step < 0), None
    queue = [(step * cost(unit, held - back), unit) for unit, held in enumerate(seats) if held != limits[unit]]
    heapify(queue)
    for _ in range(count):
        changed = queue[0][1]
        seats[changed] += step
        if seats[changed] == limits[changed]:
            heappop(queue)
        else:
            heapreplace(queue, (step * cost(changed, seats[changed] - back), changed))
    return changed, queue[0][1] if queue else None


def _roundest_between(least: Fraction, most: Fraction | None, power: int) -> Fraction:
    """Return a decimal with the fewest digits whose `power` is strictly between the limits."""
    step = Fraction(10 ** (len(str(int(most or least))) // power + 1))
    if most is None:
        most = 4 * least if least else Fraction(4)
    while True:
        steps = least // step**power
        candidate = step * ((isqrt(steps) if power == 2 else steps) + 1)
        if candidate**power < most:
            return candidate
        step /= 10
