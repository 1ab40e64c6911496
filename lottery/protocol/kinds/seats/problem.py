"""The rules that a problem obeys (section 2), and the way to build one that does."""

from collections.abc import Iterable, Mapping
from decimal import Decimal
from itertools import pairwise
from operator import attrgetter

from lottery.apportion.problem import RULES, Problem, Rule, Unit
from lottery.errors import quoted
from lottery.protocol.kinds.seats.bounds import lower_maximum
from lottery.protocol.values.decimals import POPULATION, tidy_decimal
from lottery.protocol.values.limits import MAX_INTEGER, MAX_NAME_LENGTH, MAX_SEATS, MAX_UNITS
from lottery.protocol.values.text import FormatError, check_names, tidy_text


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
    units: Iterable[Unit] | Mapping[str, int | str | Decimal],
    seats: int,
    *,
    minimum: int = 0,
    maximum: int | None = None,
    rule: Rule = "quota",
) -> Problem:
    """Build a problem from a table's units, or from names and exact populations.

    `minimum` and `maximum` hold for every unit. Where a unit has bounds of its own, the tighter one stands.
    """
    if not _is_bound(minimum) or not (maximum is None or _is_bound(maximum)):
        raise FormatError("the bounds, a minimum and a maximum, must be whole numbers from 0 to 2^53 - 1.")
    if isinstance(units, Mapping):
        units = [_named_unit(name, population) for name, population in units.items()]
    # Fresh copies in sorted order lie side by side in memory, which halves every later pass over millions of units.
    ordered = tuple(
        Unit(_copy(unit.name), _copy(unit.population), max(unit.min, minimum), lower_maximum(unit.max, maximum))
        for unit in sorted(units, key=attrgetter("name"))
    )
    problem = Problem(seats, rule, "systematic", ordered)
    check_problem(problem)
    return problem


def _named_unit(name: str, population: int | str | Decimal) -> Unit:
    if isinstance(population, bool) or not isinstance(population, int | str | Decimal):
        raise FormatError(f"the population of {quoted(name)} must be exact: an int, a str or a Decimal.")
    digits = population if isinstance(population, str) else f"{Decimal(population):f}"
    return Unit(tidy_text(name, "the name", MAX_NAME_LENGTH), tidy_decimal(digits), 0, None)


def _copy(text: str) -> str:
    return "".join((text, ""))
