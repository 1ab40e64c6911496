"""The rules that a problem obeys (section 2), and the way to build one that does."""

from itertools import pairwise
from operator import attrgetter

from lottery.apportion.problem import RULES, Problem, Rule, Unit
from lottery.errors import quoted
from lottery.protocol.kinds.seats.bounds import lower_maximum
from lottery.protocol.kinds.seats.units import Units, as_units
from lottery.protocol.values.decimals import POPULATION, whole_number
from lottery.protocol.values.limits import MAX_INTEGER, MAX_SEATS, MAX_UNITS
from lottery.protocol.values.text import FormatError, check_names


def check_problem(problem: Problem) -> None:
    """Raise `FormatError` unless the problem is well formed. Feasibility is `expected_seats`' concern."""
    if type(problem.seats) is not int or not 1 <= problem.seats <= MAX_SEATS:
        raise FormatError(f"the seats must be a whole number from 1 to {MAX_SEATS:,}.")
    if problem.rule not in RULES or problem.rounding != "systematic":
        raise FormatError(f"the rule must be one of {', '.join(RULES)}, with systematic rounding.")
    if not 1 <= len(problem.units) <= MAX_UNITS:
        raise FormatError(f"there must be 1 to {MAX_UNITS:,} units, not {len(problem.units):,}.")
    names = [unit.name for unit in problem.units]
    check_names(names)
    # Python orders strings by code point, which is the order of their UTF-8 bytes.
    for first, second in pairwise(names):
        if first >= second:
            raise FormatError(f"the unit {quoted(second)} {'appears twice' if first == second else 'is out of order'}.")
    for unit in problem.units:
        if not POPULATION.fullmatch(unit.population):
            raise FormatError(
                f"the population of {quoted(unit.name)}, {quoted(unit.population)}, is not a plain decimal "
                "with at most 18 digits on each side of the point and no sign or spare zero."
            )
        if not _is_bound(unit.min) or not (unit.max is None or _is_bound(unit.max)):
            raise FormatError(f"the bounds of {quoted(unit.name)} must be whole numbers from 0 to 2^53 - 1.")
    if all(unit.population == "0" for unit in problem.units):
        raise FormatError("every population is 0.")


def _is_bound(value: object) -> bool:
    return type(value) is int and 0 <= value <= MAX_INTEGER


def make_problem(
    units: Units,
    seats: int,
    *,
    minimum: int = 0,
    maximum: int | None = None,
    rule: Rule = "quota",
) -> Problem:
    """Build a problem from a table, or from names and exact populations: a mapping, pairs, or pandas data.

    `minimum` and `maximum` hold for every unit. Where a unit has bounds of its own, the tighter one stands.
    """
    seats, minimum = whole_number(seats, "the seats"), whole_number(minimum, "the minimum")
    maximum = None if maximum is None else whole_number(maximum, "the maximum")
    if not _is_bound(minimum) or not (maximum is None or _is_bound(maximum)):
        raise FormatError("the bounds, a minimum and a maximum, must be whole numbers from 0 to 2^53 - 1.")
    # Fresh copies in sorted order lie side by side in memory, which halves every later pass over millions of units.
    ordered = tuple(
        Unit(_copy(unit.name), _copy(unit.population), max(unit.min, minimum), lower_maximum(unit.max, maximum))
        for unit in sorted(as_units(units), key=attrgetter("name"))
    )
    problem = Problem(seats, rule, "systematic", ordered)
    check_problem(problem)
    return problem


def _copy(text: str) -> str:
    return "".join((text, ""))
