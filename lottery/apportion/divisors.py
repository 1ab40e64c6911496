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
from lottery.apportion.problem import Problem, scaled_populations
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


def divisor_method(problem: Problem, proportional: Shares, method: str) -> Outcome:
    """Apportion by one of `DIVISOR_METHODS`, given the problem's expected seats under the rule `proportional`."""
    signposts = DIVISOR_METHODS[method]
    above, below, power = signposts
    weights, scale = scaled_populations(problem.units)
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
    _correct(seats, missing, highs if missing > 0 else lows, cost)

    bought = {unit: cost(unit, held - 1) for unit, held in enumerate(seats) if held > lows[unit]}
    offered = {unit: cost(unit, held) for unit, held in enumerate(seats) if held < highs[unit]}
    last = max(bought, key=bought.__getitem__, default=None)
    following = min(offered, key=offered.__getitem__, default=None)
    if last is not None and following is not None and bought[last] == offered[following]:
        return _tie(seats, bought, offered, bought[last])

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


def _correct(seats: list[int], missing: int, limits: list[int], cost: Callable[[int, int], int]) -> None:
    """Buy the cheapest `missing` seats, or if that is negative give back the dearest."""
    if not missing:
        return
    step, back = (1, 0) if missing > 0 else (-1, 1)
    queue = [(step * cost(unit, held - back), unit) for unit, held in enumerate(seats) if held != limits[unit]]
    heapify(queue)
    for _ in range(abs(missing)):
        unit = queue[0][1]
        seats[unit] += step
        if seats[unit] == limits[unit]:
            heappop(queue)
        else:
            heapreplace(queue, (step * cost(unit, seats[unit] - back), unit))


def _tie(seats: list[int], bought: dict[int, int], offered: dict[int, int], price: int) -> Outcome:
    """Take back every seat bought at the price of one that was not."""
    winners = [unit for unit, paid in bought.items() if paid == price]
    losers = [unit for unit, asked in offered.items() if asked == price]
    for unit in winners:
        seats[unit] -= 1
    return Outcome(seats, sorted(winners + losers), len(winners))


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
