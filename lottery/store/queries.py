"""Find ceremonies. What a user types is always a bound value, and never a pattern."""

import re
from dataclasses import dataclass
from difflib import get_close_matches
from typing import Any, cast

from sqlalchemy import ColumnElement, Connection, Select, func, or_, select

from lottery.errors import LotteryError, quoted
from lottery.protocol.kinds.known import KINDS
from lottery.protocol.transcript.events import is_event, tidy_event
from lottery.protocol.transcript.records import ID_LENGTH, Closing, Entry, Opening, State, check_record, state_after
from lottery.protocol.values.text import WHITE_SPACE, tidy_text
from lottery.store.rows import Damaged, entry_from, stored_text
from lottery.store.schema import closings, entries, openings, problems

_HEX = re.compile("[0-9a-f]{1,64}")
_LOOK_ALIKES = str.maketrans("oil", "011")
_LIST_HINT = "`lottery log list` shows this log's ceremonies."
_SEARCHED_FOR_NEAR_MISSES = 20_000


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
    def title(self) -> str:
        return self.opening.record.title

    @property
    def event(self) -> str | None:
        return self.opening.record.event_name

    def __repr__(self) -> str:
        return f"<Ceremony {self.id}, {self.state}: {quoted(self.title, 60)}>"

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
    event: str | None = None


def find_ceremony(connection: Connection, id_: str) -> Ceremony:
    """Find a ceremony by the start of its commitment, or by its event: then the opening that counts, else the last."""
    if not isinstance(id_, str):
        raise LotteryError(f"a ceremony is named by its ID or its event, not by a {type(id_).__name__}.")
    typed = WHITE_SPACE.sub("", id_).lower()
    event = typed.partition("@")[0]
    by_event = openings_of(connection, event) if is_event(event) else []
    found = ([ceremony for ceremony in by_event if ceremony.state != "cancelled"] or by_event[::-1])[:1]
    # Letters that hex lacks can only be digits misread, but a short word could then pass for an ID.
    prefix = typed.translate(_LOOK_ALIKES) if len(typed) >= ID_LENGTH else typed
    if _HEX.fullmatch(prefix):
        by_id = _read(connection, _select().where(_starts_with(connection, openings.c.commitment, prefix)).limit(6))
        # A whole ID is never overruled by an event that was named to look like it.
        found = by_id if by_id and len(prefix) >= ID_LENGTH else [*found, *(one for one in by_id if one not in found)]
    if not found:
        raise _not_found(connection, id_, event)
    if len(found) > 1:
        ids = ", ".join(ceremony.id for ceremony in found)
        raise LotteryError(f"several ceremonies fit {quoted(id_)}, such as {ids}.", "give more digits of the ID.")
    return found[0]


def openings_of(connection: Connection, event: str) -> list[Ceremony]:
    """Return an event's ceremonies, oldest first."""
    return _read(connection, _select().where(openings.c.event == event).order_by(openings.c.position))


def _not_found(connection: Connection, id_: str, typed: str) -> LotteryError:
    """A near miss is offered and not taken, since the command may be one that cannot be undone."""
    query = select(openings.c.commitment, openings.c.event).order_by(openings.c.position.desc())
    known = {}
    for commitment, event in connection.execute(query.limit(_SEARCHED_FOR_NEAR_MISSES)):
        known[stored_text(commitment)[: max(len(typed), 6)]] = commitment
        known.setdefault(str(event or commitment), commitment)
    hint = _LIST_HINT
    if near := get_close_matches(typed[:64], known, n=1, cutoff=0.75):
        [ceremony] = _read(connection, _select().where(openings.c.commitment == known[near[0]]))
        for_event = f" for {ceremony.event}" if ceremony.event else ""
        hint = f"did you mean {ceremony.id}, {quoted(ceremony.title)}{for_event}, which is {ceremony.state}?"
    where = connection.info.get("name", "this log")
    return LotteryError(f"no ceremony's ID starts with {quoted(id_)}, and no event has that name, in {where}.", hint)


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
        query = query.where(_as_bytes(connection, openings.c.time) >= filters.since)
    if filters.until:
        query = query.where(_as_bytes(connection, openings.c.time) <= filters.until)
    if filters.title is not None:
        query = query.where(holds(openings.c.folded_title, tidy_text(filters.title, "the title").casefold()) > 0)
    if filters.inputs is not None:
        prefix = filters.inputs.strip().lower()
        if not _HEX.fullmatch(prefix):
            raise LotteryError(f"the inputs hash {quoted(filters.inputs)} is not hex digits.", _LIST_HINT)
        query = query.where(_starts_with(connection, openings.c.inputs, prefix))
    if filters.event is not None:
        query = query.where(openings.c.event == tidy_event(filters.event))
    if filters.unit is not None:
        name = tidy_text(filters.unit, "the name")
        takes_part = or_(*(holds(problems.c.body, kind.json_of_member(name)) > 0 for kind in KINDS))
        query = query.join(problems, problems.c.inputs == openings.c.inputs).where(takes_part)
    return _read(connection, query)


def _starts_with(connection: Connection, column: ColumnElement[str], prefix: str) -> ColumnElement[bool]:
    digits = _as_bytes(connection, column)
    # Not BETWEEN, whose lower bound PostgreSQL will not take with a collation.
    return (digits >= prefix.ljust(64, "0")) & (digits <= prefix.ljust(64, "f"))


def _as_bytes(connection: Connection, column: ColumnElement[str]) -> ColumnElement[str]:
    """A language's order is not that of hex: Danish puts "aa" after "z", and Welsh "dd" after "df"."""
    return column.collate("C") if connection.dialect.name == "postgresql" else column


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
