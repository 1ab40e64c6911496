"""Each rule as a set of clamped lines: a unit expects clamp(base + factor * slope, low, high)."""

from typing import NamedTuple

from lottery.apportion.problem import Problem, Rule
from lottery.apportion.shares import Shares


class Lines(NamedTuple):
    """Parallel lists, one item a unit. A slope is a numerator over the quotas' denominator."""

    bases: list[int]
    slopes: list[int]
    lows: list[int]
    highs: list[int]

    def crossed(self) -> list[int]:
        """Return the units whose lower limit is above their upper one."""
        return [unit for unit, low in enumerate(self.lows) if low > self.highs[unit]]

    def most(self) -> int:
        """Return the most seats that any factor gives out. A flat line never leaves its low."""
        columns = zip(self.slopes, self.lows, self.highs, strict=True)
        return sum(high if slope else low for slope, low, high in columns)

    def can_share(self, seats: int) -> bool:
        return not self.crossed() and sum(self.lows) <= seats <= self.most()


def rule_lines(problem: Problem, quotas: Shares, rule: Rule) -> Lines:
    """Return the row for `rule` of the table in the protocol's section 2."""
    units, total = problem.units, quotas.denominator
    zeros = [0] * len(units)
    if rule == "proportional":
        # Nobody can get more than the whole house, so that stands in for "no limit".
        maxima = [max(problem.seats, unit.min) if unit.max is None else unit.max for unit in units]
        return Lines(zeros, quotas.numerators, [unit.min for unit in units], maxima)

    floors = [quota // total for quota in quotas.numerators]
    ceilings = [-(-quota // total) for quota in quotas.numerators]
    lows = [unit.min if unit.min > floor else floor for unit, floor in zip(units, floors, strict=True)]
    highs = [top if unit.max is None else min(unit.max, top) for unit, top in zip(units, ceilings, strict=True)]
    if rule == "quota":
        return Lines(zeros, quotas.numerators, lows, highs)
    return Lines(floors, [quota % total for quota in quotas.numerators], lows, highs)
