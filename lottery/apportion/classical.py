"""The six classical methods: five by divisors, and Hamilton's by largest remainders."""

from msgspec.structs import replace

from lottery.apportion.divisors import DIVISOR_METHODS, divisor_method
from lottery.apportion.expected import expected_seats
from lottery.apportion.infeasible import Infeasible
from lottery.apportion.outcome import Outcome
from lottery.apportion.problem import Problem, scaled_populations
from lottery.apportion.shares import Shares, in_proportion
from lottery.errors import LotteryError, quoted

METHODS = (*DIVISOR_METHODS, "hamilton")


class Classical:
    """The methods for one problem, whose own rule plays no part. Raises `Infeasible` if the bounds cannot be met."""

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self._populations = weights, _ = scaled_populations(problem.units)
        if any(unit.min or unit.max is not None for unit in problem.units):
            self.proportional = expected_seats(replace(problem, rule="proportional"))
        else:
            self.proportional = in_proportion(problem.seats, weights)

    def apportion(self, method: str) -> Outcome:
        """Return the outcome of one of `METHODS`, or raise `NotApplicable`."""
        if method not in METHODS:
            raise LotteryError(f"there is no method {quoted(method)}.", f"choose from {', '.join(METHODS)}.")
        if method == "hamilton":
            return largest_remainders(self._hamilton_shares())
        return divisor_method(self.problem, self._populations, self.proportional, method)

    def _hamilton_shares(self) -> Shares:
        try:
            return expected_seats(replace(self.problem, rule="remainders"))
        except Infeasible:
            return self.proportional


def largest_remainders(shares: Shares) -> Outcome:
    """Round every share down, and give the seats left over to the largest remainders."""
    seats = [share // shares.denominator for share in shares.numerators]
    remainders = [share % shares.denominator for share in shares.numerators]
    left = sum(remainders) // shares.denominator
    # Each remainder is below one seat, so there are more remainders than seats left.
    ranked = sorted(remainders, reverse=True)
    best_unserved = ranked[left]
    for unit, remainder in enumerate(remainders):
        seats[unit] += remainder > best_unserved
    tied_seats = left - ranked.index(best_unserved)
    tied = [unit for unit, remainder in enumerate(remainders) if remainder == best_unserved] if tied_seats else []
    return Outcome(seats, tied, tied_seats)
