"""Units from the shapes in which programs hold them. pandas is known by its methods, and never imported."""

from collections.abc import Iterable, Mapping
from decimal import Decimal
from numbers import Integral
from typing import Any, Protocol, SupportsIndex, runtime_checkable

from lottery.apportion.problem import Unit
from lottery.errors import counted, quoted
from lottery.protocol.values.decimals import tidy_decimal, whole_number
from lottery.protocol.values.limits import MAX_NAME_LENGTH
from lottery.protocol.values.text import FormatError, tidy_text

Population = SupportsIndex | str | Decimal


@runtime_checkable
class HasUnits(Protocol):
    @property
    def units(self) -> Iterable[Unit]: ...


Units = HasUnits | Mapping[str, Population] | Iterable[Unit | tuple[str, Population]]


def as_units(given: Units) -> list[Unit]:
    rows = _rows(given)
    if isinstance(rows, str | bytes) or not isinstance(rows, Iterable):
        raise FormatError(
            f"the units must be a table, a mapping of names to populations, or pairs, not {type(given).__name__}.",
            "`read_table` reads a file.",
        )
    return [row if type(row) is Unit and _is_plain(row) else _unit(row) for row in rows]


def _rows(given: Any) -> object:
    if hasattr(given, "itertuples"):
        if len(given.columns) not in (1, 2):
            raise FormatError(
                f"the DataFrame has {counted(len(given.columns), 'column')}, not names and populations alone.",
                'choose two, as in frame[["name", "population"]].',
            )
        return given.itertuples(index=len(given.columns) == 1, name=None)
    return given.items() if hasattr(given, "items") else getattr(given, "units", given)


def _is_plain(unit: Unit) -> bool:
    return (
        type(unit.name) is type(unit.population) is str
        and type(unit.min) is int
        and (unit.max is None or type(unit.max) is int)
    )


def _unit(row: object) -> Unit:
    if isinstance(row, Unit):
        most = None if row.max is None else whole_number(row.max, "a unit's maximum")
        named = _named(row.name, row.population)
        return Unit(named.name, named.population, whole_number(row.min, "a unit's minimum"), most)
    pair = () if isinstance(row, str | bytes | Mapping) or not isinstance(row, Iterable) else tuple(row)
    if len(pair) != 2:
        raise FormatError(f"a unit must be a pair of a name and a population, not {quoted(repr(row))}.")
    return _named(*pair)


def _named(name: object, population: object) -> Unit:
    if not isinstance(name, str):
        raise FormatError(
            f"a unit's name must be text, not the {type(name).__name__} {quoted(str(name))}.",
            "put the names first, or in the index of a Series.",
        )
    if isinstance(population, bool) or not isinstance(population, Integral | str | Decimal):
        raise FormatError(f"the population of {quoted(name)} must be exact: an int, a str or a Decimal.")
    exact = Decimal(int(population)) if isinstance(population, Integral) else population
    digits = str(exact) if isinstance(exact, str) else f"{exact:f}"
    return Unit(tidy_text(str(name), "the name", MAX_NAME_LENGTH), tidy_decimal(digits), 0, None)
