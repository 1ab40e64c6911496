"""The problem: who wants how many places, under which rules."""

from typing import Literal

from msgspec import Struct


class Entrant(Struct, frozen=True, forbid_unknown_fields=True, gc=False):
    """`values` has one item for each of the ranking's columns."""

    name: str
    tier: int
    tickets: int
    values: tuple[str | None, ...]


class Reserve(Struct, frozen=True, forbid_unknown_fields=True):
    """Places for entrants with this value. With no column and no value, it admits everyone."""

    column: str | None
    value: str | None
    places: int


class Cap(Struct, frozen=True, forbid_unknown_fields=True):
    """At most `most` entrants with this value get a place. With no value, each value is capped separately."""

    column: str
    value: str | None
    most: int


class Ranking(Struct, frozen=True, forbid_unknown_fields=True):
    kind: Literal["ranking"]
    places: int
    names: Literal["plain", "coded"]
    columns: tuple[str, ...]
    reserves: tuple[Reserve, ...]
    caps: tuple[Cap, ...]
    entrants: tuple[Entrant, ...]

    def cells(self, column: str) -> list[str | None]:
        """Return each entrant's value in a column."""
        place = self.columns.index(column)
        return [entrant.values[place] for entrant in self.entrants]

    def __repr__(self) -> str:
        return f"<Ranking: places {self.places:,}, entrants {len(self.entrants):,}, {self.names} names>"
