"""Find ceremonies. What a user types is always a bound value, and never a pattern."""

import re
from dataclasses import dataclass
from typing import Any, cast

from sqlalchemy import ColumnElement, Connection, Select, func, or_, select

from lottery.errors import LotteryError, quoted
from lottery.protocol.kinds.known import KINDS
from lottery.protocol.transcript.records import ID_LENGTH, Closing, Entry, Opening, State, check_record, state_after
from lottery.protocol.values.text import tidy_text
from lottery.store.rows import Damaged, entry_from
from lottery.store.schema import closings, entries, openings, problems


@dataclass(frozen=True)
class Ceremony:
    """A ceremony's entries and their places in the log, without its table."""

    commitment: str
    opening: Entry[Opening]
    opening_index: int
    closing: Entry[Closing] | None
    closing_index: int | None

    @property
    def id(self) -> str:
        return self.commitment[:ID_LENGTH]

    @property
    def state(self) -> State:
        return state_after(self.closing.record if self.closing else None)


@dataclass(frozen=True, kw_only=True)
class Filters:
    """`since` and `until` are protocol times, and bound the time of opening inclusively."""

    state: State | None = None
    since: str | None = None
    until: str | None = None
    title: str | None = None
    inputs: str | None = None
    unit: str | None = None


def find_ceremony(connection: Connection, id_: str) -> Ceremony:
    found = _read(connection, _select().where(_starts_with(openings.c.commitment, id_, "ID")).limit(6))
    if not found:
        raise LotteryError(f"no ceremony's ID starts with {quoted(id_)}.", "`lottery log list` shows this log's IDs.")
    if len(found) > 1:
        ids = ", ".join(ceremony.id for ceremony in found)
        raise LotteryError(f"several ceremonies start with {quoted(id_)}, such as {ids}.", "give more digits.")
    return found[0]


def is_opened(connection: Connection, commitment: str) -> bool:
    return connection.scalar(select(openings.c.position).where(openings.c.commitment == commitment)) is not None


def list_ceremonies(
    connection: Connection, filters: Filters, limit: int | None = None, skip: int = 0
) -> list[Ceremony]:
    """Return matching ceremonies, newest first."""
    holds = func.instr if connection.dialect.name == "sqlite" else func.strpos
    query = _select().order_by(openings.c.position.desc()).limit(limit).offset(skip)
    if filters.state:
        query = query.where(
            closings.c.state.is_(None) if filters.state == "open" else closings.c.state == filters.state
        )
    if filters.since:
        query = query.where(openings.c.time >= filters.since)
    if filters.until:
        query = query.where(openings.c.time <= filters.until)
    if filters.title is not None:
        query = query.where(holds(openings.c.folded_title, tidy_text(filters.title, "the title").casefold()) > 0)
    if filters.inputs is not None:
        query = query.where(_starts_with(openings.c.inputs, filters.inputs, "inputs hash"))
    if filters.unit is not None:
        name = tidy_text(filters.unit, "the name")
        takes_part = or_(*(holds(problems.c.body, kind.json_of_member(name)) > 0 for kind in KINDS))
        query = query.join(problems, problems.c.inputs == openings.c.inputs).where(takes_part)
    return _read(connection, query)


def _starts_with(column: ColumnElement[str], typed: str, what: str) -> ColumnElement[bool]:
    prefix = typed.strip().lower()
    if not re.fullmatch("[0-9a-f]{1,64}", prefix):
        raise LotteryError(f"the {what} {quoted(typed)} is not hex digits.", "`lottery log list` shows this log's.")
    return column.between(prefix.ljust(64, "0"), prefix.ljust(64, "f"))


def _select() -> "Select[*tuple[Any, ...]]":
    first, last = entries.alias("first"), entries.alias("last")
    return select(openings.c.commitment, first.c.position, first.c.body, last.c.position, last.c.body).select_from(
        openings.join(first, first.c.position == openings.c.position)
        .outerjoin(closings, closings.c.commitment == openings.c.commitment)
        .outerjoin(last, last.c.position == closings.c.position)
    )


def _read(connection: Connection, query: "Select[*tuple[Any, ...]]") -> list[Ceremony]:
    """What is shown comes from the signed entries, never from the copies that were searched."""
    found = []
    for commitment, opening_index, opening_body, closing_index, closing_body in connection.execute(query).all():
        opening = entry_from(opening_body)
        closing = None if closing_body is None else entry_from(closing_body)
        for entry, is_opening in ((opening, True), (closing, False)):
            if entry:
                check_record(entry.record)
                if isinstance(entry.record, Opening) != is_opening or entry.record.commitment != commitment:
                    raise Damaged("an entry does not belong to the ceremony that it is filed under.")
        typed = cast("Entry[Opening]", opening), cast("Entry[Closing] | None", closing)
        found.append(Ceremony(commitment, typed[0], opening_index, typed[1], closing_index))
    return found
