"""A list of entrants, from the shapes in which programs hold one. pandas is known by its methods."""

from collections.abc import Iterable, Mapping, Sequence
from decimal import Decimal
from numbers import Integral
from typing import Any, Protocol, runtime_checkable

from lottery.errors import quoted
from lottery.protocol.kinds.ranking.alike import Column, examples, folded
from lottery.protocol.values.limits import MAX_NAME_LENGTH
from lottery.protocol.values.text import FormatError, tidy_text


@runtime_checkable
class HasNames(Protocol):
    @property
    def names(self) -> Sequence[str]: ...

    @property
    def columns(self) -> Mapping[str, Sequence[str]]: ...


Entrants = HasNames | Mapping[str, Mapping[str, object]] | Iterable[str | Mapping[str, object]]


class Roster:
    """Tidied names, and a cell for each of them under every heading."""

    def __init__(self, names: Sequence[str], columns: Mapping[str, Sequence[str]]) -> None:
        self.names, self.columns = names, columns
        self._read: dict[str, Column] = {}

    def find(self, typed: str) -> Column | None:
        alike = [typed] if typed in self.columns else [h for h in self.columns if folded(h) == folded(typed)]
        if len(alike) > 1:
            raise FormatError(f"{quoted(typed)} could be any of the columns {examples(alike)}.", "spell it exactly.")
        if not alike:
            return None
        if (heading := alike[0]) not in self._read:
            self._read[heading] = Column(tidy_text(heading, "the column", MAX_NAME_LENGTH), self.columns[heading])
        return self._read[heading]

    def column(self, typed: str) -> Column:
        if column := self.find(typed):
            return column
        hint = f"its columns are {examples(self.columns, 20)}." if self.columns else "it holds only names."
        raise FormatError(f"the list has no column {quoted(typed)}.", hint)


def as_roster(given: Entrants) -> Roster:
    if isinstance(given, Roster):
        return given
    if not hasattr(given, "to_dict") and isinstance(given, HasNames) and not isinstance(given.names, str):
        return Roster(list(map(tidy_name, given.names)), given.columns)
    rows = [_row(row) for row in _rows(given)]
    headings = dict.fromkeys(heading for _, cells in rows for heading in cells)
    columns = {str(heading): [_cell(cells.get(heading)) for _, cells in rows] for heading in headings}
    return Roster([tidy_name(name) for name, _ in rows], columns)


def tidy_name(name: object) -> str:
    if not isinstance(name, str):
        raise FormatError(f"an entrant's name must be text, not the {type(name).__name__} {quoted(str(name))}.")
    if type(name) is str and name.isascii() and name.isalnum() and len(name) <= MAX_NAME_LENGTH:
        return name
    return tidy_text(str(name), "the name", MAX_NAME_LENGTH)


def _rows(given: Any) -> Iterable[object]:
    if hasattr(given, "itertuples"):
        given = given.astype(object).where(given.notna(), None).to_dict("records")
    if isinstance(given, str | bytes) or not isinstance(given, Iterable):
        raise FormatError(
            f"the entrants must be names, rows with a name, or names mapped to rows, not a {type(given).__name__}.",
            "`read_list` reads a file.",
        )
    return given.items() if isinstance(given, Mapping) else given


def _row(row: object) -> tuple[object, Mapping[object, object]]:
    if isinstance(row, Mapping):
        if not (keys := [key for key in row if folded(str(key)) == "name"]):
            raise FormatError(f'a row needs the key "name", and this one has {examples(map(str, row)) or "none"}.')
        return row[keys[0]], row
    if not isinstance(row, tuple):
        return row, {}
    if len(row) != 2 or not isinstance(row[1], Mapping):
        raise FormatError(
            f"an entrant is a name, or a name with a mapping of columns to values, not {quoted(repr(row))}.",
            'a weight is never guessed: write {"Ann": {"tickets": 2}}, with tickets_column="tickets".',
        )
    return row[0], row[1]


def _cell(value: object) -> str:
    if isinstance(value, float):
        # pandas holds a column of whole numbers as floats once one is missing.
        return "" if value != value else str(int(value)) if value.is_integer() else str(value)
    if value is None or isinstance(value, str | Integral | Decimal):
        return "" if value is None else str(value)
    raise FormatError(f"a value must be text, a number or None, not the {type(value).__name__} {quoted(str(value))}.")
