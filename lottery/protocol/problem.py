"""The rules that a problem obeys (section 2), and the way to build one that does."""

import re
from collections.abc import Iterable, Mapping
from decimal import Decimal
from itertools import pairwise
from operator import attrgetter

from lottery.apportion.problem import RULES, Problem, Rule, Unit
from lottery.errors import quoted
from lottery.protocol.limits import MAX_INTEGER, MAX_NAME_LENGTH, MAX_SEATS, MAX_UNITS
from lottery.protocol.text import FormatError, check_text, tidy_text

POPULATION = re.compile(r"(0|[1-9][0-9]{0,17})(\.[0-9]{0,17}[1-9])?")
_PLAIN_DECIMAL = re.compile(r"([0-9]+)(?:\.([0-9]+))?")


def check_problem(problem: Problem) -> None:
    """Raise `FormatError` unless the problem is well formed. Feasibility is `expected_seats`' concern."""
    if type(problem.seats) is not int or not 1 <= problem.seats <= MAX_SEATS:
        raise FormatError(f"the seats must be a whole number from 1 to {MAX_SEATS:,}.")
    if problem.rule not in RULES or problem.rounding != "systematic":
        raise FormatError(f"the rule must be one of {', '.join(RULES)}, with systematic rounding.")
    if not 1 <= len(problem.units) <= MAX_UNITS:
        raise FormatError(f"there must be 1 to {MAX_UNITS:,} units, not {len(problem.units):,}.")
    for unit in problem.units:
        _check_unit(unit)
    # Python orders strings by code point, which is the order of their UTF-8 bytes.
    for first, second in pairwise(problem.units):
        if first.name >= second.name:
            fault = "appears twice" if first.name == second.name else "is out of order"
            raise FormatError(f"the unit {quoted(second.name)} {fault}.")
    if all(unit.population == "0" for unit in problem.units):
        raise FormatError("every population is 0.")


def _check_unit(unit: Unit) -> None:
    check_text(unit.name, "the name", MAX_NAME_LENGTH)
    if not POPULATION.fullmatch(unit.population):
        raise FormatError(
            f"the population of {quoted(unit.name)}, {quoted(unit.population)}, is not a plain decimal "
            "with at most 18 digits on each side of the point and no sign or spare zero."
        )
    for bound in (unit.min, 0 if unit.max is None else unit.max):
        if type(bound) is not int or not 0 <= bound <= MAX_INTEGER:
            raise FormatError(f"the bounds of {quoted(unit.name)} must be whole numbers from 0 to 2^53 - 1.")


def tidy_decimal(typed: str) -> str:
    """Drop the spare zeros of a plain decimal. Anything else comes back as it was."""
    if not (parts := _PLAIN_DECIMAL.fullmatch(typed)):
        return typed
    whole, decimals = parts[1].lstrip("0") or "0", (parts[2] or "").rstrip("0")
    return f"{whole}.{decimals}" if decimals else whole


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
    if any(type(bound) is not int or bound < 0 for bound in (minimum, 0 if maximum is None else maximum)):
        raise FormatError("the minimum and the maximum must be whole numbers, 0 or more.")
    if isinstance(units, Mapping):
        units = [_named_unit(name, population) for name, population in units.items()]
    if minimum or maximum is not None:
        units = [
            Unit(unit.name, unit.population, max(unit.min, minimum), _tighter(unit.max, maximum)) for unit in units
        ]
    problem = Problem(seats, rule, "systematic", tuple(sorted(units, key=attrgetter("name"))))
    check_problem(problem)
    return problem


def _named_unit(name: str, population: int | str | Decimal) -> Unit:
    if isinstance(population, bool) or not isinstance(population, int | str | Decimal):
        raise FormatError(f"the population of {quoted(name)} must be exact: an int, a str or a Decimal.")
    digits = population if isinstance(population, str) else f"{Decimal(population):f}"
    return Unit(tidy_text(name, "the name", MAX_NAME_LENGTH), tidy_decimal(digits), 0, None)


def _tighter(own: int | None, shared: int | None) -> int | None:
    return shared if own is None else own if shared is None else min(own, shared)
