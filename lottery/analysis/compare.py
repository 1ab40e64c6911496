"""The six classical methods beside the quota and the lottery's expected seats."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction

from lottery.apportion.classical import METHODS, Classical
from lottery.apportion.expected import expected_seats
from lottery.apportion.infeasible import Infeasible
from lottery.apportion.outcome import NotApplicable, Outcome
from lottery.apportion.problem import Problem, scaled_populations
from lottery.apportion.shares import Shares, quotas
from lottery.errors import brief


@dataclass(frozen=True)
class MethodResult:
    """`seats` are certain, and the `tied` units compete for `tied_seats` more.

    `violations` break quota however a tie falls, and `possible_violations` only if it falls one way. `bias` is how
    many more seats per head the small units get than the large, as a fraction: negative favours the large.
    """

    seats: dict[str, int]
    tied: list[str]
    tied_seats: int
    divisor: Fraction | None
    violations: list[str]
    possible_violations: list[str]
    bias: Fraction | None


@dataclass(frozen=True)
class Comparison:
    """Each method is in `methods`, or in `inapplicable` with the reason.

    If the problem's own rule is `infeasible`, the lottery has no `expected` seats.
    """

    problem: Problem
    quotas: Shares
    expected: Shares | None
    infeasible: Infeasible | None
    lottery_bias: Fraction | None
    methods: dict[str, MethodResult]
    inapplicable: dict[str, str]

    __repr__ = brief


def compare(problem: Problem) -> Comparison:
    """Apportion by every classical method. Raises `Infeasible` only if no allocation at all meets the bounds."""
    classical, quota = Classical(problem), quotas(problem)
    thirds = _Thirds(problem, quota)
    expected = infeasible = lottery_bias = None
    try:
        expected = classical.proportional if problem.rule == "proportional" else expected_seats(problem)
        lottery_bias = thirds.bias(expected.numerators)
    except Infeasible as error:
        infeasible = error

    names = [unit.name for unit in problem.units]
    floors = [share // quota.denominator for share in quota.numerators]
    ceilings = [-(-share // quota.denominator) for share in quota.numerators]
    methods, inapplicable = {}, {}
    for method in METHODS:
        try:
            outcome = classical.apportion(method)
        except NotApplicable as error:
            inapplicable[method] = str(error)
            continue
        columns = list(zip(names, floors, outcome.seats, outcome.most(), ceilings, strict=True))
        methods[method] = MethodResult(
            seats=dict(zip(names, outcome.seats, strict=True)),
            tied=[names[unit] for unit in outcome.tied],
            tied_seats=outcome.tied_seats,
            divisor=outcome.divisor,
            violations=[name for name, floor, least, most, ceiling in columns if most < floor or least > ceiling],
            possible_violations=[
                name
                for name, floor, least, most, ceiling in columns
                if least < floor == most or least == ceiling < most
            ],
            bias=thirds.bias(_with_ties_shared(outcome)),
        )
    return Comparison(problem, quota, expected, infeasible, lottery_bias, methods, inapplicable)


def _with_ties_shared(outcome: Outcome) -> list[int]:
    """Return numbers proportional to the seats, with the tied seats split evenly among the tied units."""
    shares = [seats * (len(outcome.tied) or 1) for seats in outcome.seats]
    for unit in outcome.tied:
        shares[unit] += outcome.tied_seats
    return shares


class _Thirds:
    """The smallest and the largest third of the units. A unit whose quota is outside its bounds is left out."""

    def __init__(self, problem: Problem, quota: Shares) -> None:
        self.weights, _ = scaled_populations(problem.units)
        total = quota.denominator
        free = [
            index
            for index, (unit, share) in enumerate(zip(problem.units, quota.numerators, strict=True))
            if share and unit.min * total <= share and (unit.max is None or share <= unit.max * total)
        ]
        free.sort(key=self.weights.__getitem__)
        size = max(1, len(free) // 3) if len(free) > 1 else 0
        self.small, self.large = free[:size], free[len(free) - size :]

    def bias(self, seats: Sequence[int]) -> Fraction | None:
        if not any(seats[unit] for unit in self.large):
            return None
        small, large = (
            Fraction(sum(seats[unit] for unit in third), sum(self.weights[unit] for unit in third))
            for third in (self.small, self.large)
        )
        return small / large - 1
