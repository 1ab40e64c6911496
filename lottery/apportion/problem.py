"""The problem: who shares how many seats, under which rule."""

from collections.abc import Sequence
from typing import Literal, get_args

from msgspec import Struct

from lottery.errors import brief

Rule = Literal["quota", "proportional", "remainders"]
RULES: tuple[Rule, ...] = get_args(Rule)


class Unit(Struct, frozen=True, forbid_unknown_fields=True, gc=False):
    """A state, party or district. `population` is an exact decimal, and `max=None` is no limit."""

    name: str
    population: str
    min: int
    max: int | None


class Problem(Struct, frozen=True, forbid_unknown_fields=True):
    seats: int
    rule: Rule
    rounding: Literal["systematic"]
    units: tuple[Unit, ...]

    __repr__ = brief


def scaled_populations(units: Sequence[Unit]) -> tuple[list[int], int]:
    """Return the populations as integers, and the power of ten by which they were multiplied."""
    populations = [unit.population for unit in units]
    if "." not in "".join(populations):
        return list(map(int, populations)), 1
    places = max(len(population.partition(".")[2]) for population in populations)
    parts = (population.partition(".") for population in populations)
    return [int(whole + decimals.ljust(places, "0")) for whole, _, decimals in parts], 10**places


def total_population(units: Sequence[Unit]) -> str:
    """Return the exact total, as a decimal."""
    weights, scale = scaled_populations(units)
    whole, rest = divmod(sum(weights), scale)
    return f"{whole}.{str(scale + rest)[1:].rstrip('0')}" if rest else str(whole)
