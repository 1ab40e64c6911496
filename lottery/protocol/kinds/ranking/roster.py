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
class ReadList(Protocol):
    """What `read_list` returns."""

    @property
    def names(self) -> Sequence[str]: ...

    @property
    def tickets(self) -> Sequence[int]: ...

    @property
    def cells(self) -> Mapping[str, Sequence[str]]: ...

    @property
    def headings(self) -> Mapping[str, str]: ...


class Roster:
    """Tidied names, with a cell for each of them in every column, and their tickets if the list has settled those."""

    def __init__(
        self,
        names: Sequence[str],
        columns: Mapping[str, Sequence[str]],
        headings: Mapping[str, str] | None = None,
        tickets: Sequence[int] | None = None,
    ) -> None:
        self.names, self.columns, self.tickets = names, columns, tickets
        self._headings = {key: (headings or {}).get(key, key) for key in columns}
        self._read: dict[str, Column] = {}

    def find(self, typed: str) -> Column | None:
        keys = (
            [typed] if typed in self.columns else [k for k, h in self._headings.items() if folded(h) == folded(typed)]
        )
        for key in keys:
            heading = tidy_text(self._headings[key], "the column", MAX_NAME_LENGTH)
            known = self._read.get(heading) or self._read.setdefault(heading, Column(heading, self.columns[key]))
            if key == keys[0]:
                column = known
            if known is not column or (known.cells is not self.columns[key] and known.cells != self.columns[key]):
                raise FormatError(f"two columns are headed {quoted(heading)}.", "give each a header of its own.")
        return column if keys else None

    def column(self, typed: str) -> Column:
        if column := self.find(typed):
            return column
        hint = f"its columns are {examples(self.columns, 20)}." if self.columns else "it holds only names."
        raise FormatError(f"the list has no column {quoted(typed)}.", hint)


Entrants = Roster | ReadList | Mapping[str, Mapping[str, object]] | Iterable[str | Mapping[str, object]]


def as_roster(given: Entrants) -> Roster:
    if isinstance(given, Roster):
        return given
    if isinstance(given, ReadList):
        return Roster(given.names, given.cells, given.headings, None if set(given.tickets) == {1} else given.tickets)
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
            f"the entrants must be names, rows with a name, or names mapped to rows, not {type(given).__name__}.",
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
