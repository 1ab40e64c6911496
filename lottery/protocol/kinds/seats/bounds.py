"""Minimums and maximums. Bounds that differ from unit to unit can dictate a result, so they are shown in full."""

from collections.abc import Callable, Iterable
from operator import attrgetter
from typing import NamedTuple

from lottery.apportion.problem import Problem, Unit
from lottery.protocol.kinds.kind import Listing


def lower_maximum(own: int | None, shared: int | None) -> int | None:
    return shared if own is None else own if shared is None else min(own, shared)


class Bound(NamedTuple):
    word: str
    of: Callable[[Unit], int | None]
    unset: int | None
    tighter: Callable[[int | None, int | None], int | None]

    def values(self, units: Iterable[Unit]) -> set[int | None]:
        return set(map(self.of, units))

    def loosest(self, values: set[int | None]) -> int | None:
        if self.unset in values:
            return self.unset
        return (max if self.unset is None else min)(value for value in values if value is not None)

    def text(self, value: int | None) -> str:
        return "none" if value == self.unset else str(value)


MINIMUM = Bound("minimum", attrgetter("min"), 0, lambda own, shared: max(own or 0, shared or 0))
MAXIMUM = Bound("maximum", attrgetter("max"), None, lower_maximum)
BOUNDS = MINIMUM, MAXIMUM


def uneven_bounds(problem: Problem) -> list[Bound]:
    return [bound for bound in BOUNDS if len(bound.values(problem.units)) > 1]


def bounds_listing(problem: Problem) -> Listing | None:
    """List the units that have a bound of their own, and say what the others share."""
    if not uneven_bounds(problem):
        return None
    shared = tuple(bound.loosest(bound.values(problem.units)) for bound in BOUNDS)
    bounded = [unit for unit in problem.units if (unit.min, unit.max) != shared]
    rows = ((unit.name, unit.population, MINIMUM.text(unit.min), MAXIMUM.text(unit.max)) for unit in bounded)
    summary = "Bounds that differ by unit can dictate the result."
    if len(bounded) < len(problem.units):
        summary += f" For every other unit: minimum {MINIMUM.text(shared[0])}, maximum {MAXIMUM.text(shared[1])}."
    return Listing(("Unit", "Population", "Minimum", "Maximum"), rows, len(bounded), summary)
