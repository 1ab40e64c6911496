"""What each unit can expect from a draw, and who pays for the bounds."""

from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple

from lottery.apportion.expected import expected_seats
from lottery.apportion.problem import Problem
from lottery.apportion.rounds import Levels, levels
from lottery.apportion.shares import Shares, quotas
from lottery.errors import brief


class UnitOdds(NamedTuple):
    """A unit gets `lower_seats`, or one more with the chance `chance_of_higher`."""

    name: str
    population: str
    quota: Fraction
    expected: Fraction
    lower_seats: int
    chance_of_higher: Fraction


class QuotaRisk(NamedTuple):
    """The chance that a draw leaves the unit at this position `below` its lower quota, or else above its upper."""

    unit: int
    below: bool
    chance: Fraction


@dataclass(frozen=True)
class Odds:
    """Everything is exact. `quotas`, `expected`, `levels` and `risks` go by position in `problem.units`."""

    problem: Problem
    quotas: Shares
    expected: Shares
    levels: Levels
    risks: list[QuotaRisk]

    def units(self) -> Iterator[UnitOdds]:
        for unit, quota, expected in zip(self.problem.units, self.quotas, self.expected, strict=True):
            yield UnitOdds(unit.name, unit.population, quota, expected, *divmod(expected, 1))

    @property
    def risk_bound(self) -> Fraction:
        """The paper's (4.4), at most 1: no draw is likelier than this to break some unit's quota."""
        total = Fraction(0)
        for risk in self.risks:
            total += risk.chance
            if total >= 1:
                return Fraction(1)
        return total

    @property
    def risk_bound_is_exact(self) -> bool:
        return len(self.risks) < 2 or any(risk.chance == 1 for risk in self.risks)

    __repr__ = brief


def odds(problem: Problem) -> Odds:
    """Return each unit's odds under the problem's rule, or raise `Infeasible`."""
    quota, expected = quotas(problem), expected_seats(problem)
    risks = quota_risks(quota, expected) if problem.rule == "proportional" else []
    return Odds(problem, quota, expected, levels(problem, quota, expected), risks)


def quota_risks(quota: Shares, expected: Shares) -> list[QuotaRisk]:
    """List the units whose expected seats lie outside their quota. Rounding takes no other unit outside."""
    total, denominator = quota.denominator, expected.denominator
    risks = []
    for unit, (share, mean) in enumerate(zip(quota.numerators, expected.numerators, strict=True)):
        short = share // total * denominator - mean
        gap = max(short, mean + -share // total * denominator)
        if gap > 0:
            risks.append(QuotaRisk(unit, short > 0, Fraction(min(gap, denominator), denominator)))
    return risks
