"""The rows that stand for a log's line, and the values read back from them."""

import hashlib
from typing import Any

from sqlalchemy import Connection, Table, func, select

from lottery.protocol.evidence.merkle import Nodes, completed_nodes, leaf_hash
from lottery.protocol.kinds.known import AnyProblem, decode_problem
from lottery.protocol.log.export import Header, log_format
from lottery.protocol.transcript.records import Entry, Opening, Record, state_after
from lottery.protocol.values.encoding import canonical, decode
from lottery.protocol.values.text import FormatError
from lottery.store import schema

Row = dict[str, Any]


class Damaged(FormatError):
    """The database does not hold what was written to it."""

    def __init__(self, fault: str) -> None:
        super().__init__(
            f"the database is damaged: {fault}",
            "`lottery log verify` names the first bad entry, and `lottery log import` rebuilds from an export.",
        )


def derived_rows(index: int, entry: Entry[Record], node: Nodes) -> dict[Table, list[Row]]:
    """Return the rows that are kept beside an entry for fast queries, given the tree before it."""
    record = entry.record
    nodes = completed_nodes(node, index, leaf_hash(canonical(entry)))
    rows: dict[Table, list[Row]] = {table: [] for table in schema.DERIVED}
    rows[schema.tree_nodes] = [{"position": index, "level": level, "hash": value.hex()} for level, _, value in nodes]
    row: Row = {"position": index, "commitment": record.commitment}
    if isinstance(record, Opening):
        searched = {"inputs": record.inputs, "time": record.time, "folded_title": record.title.casefold()}
        rows[schema.openings] = [row | searched | {"event": record.event_name}]
    else:
        rows[schema.closings] = [row | {"state": state_after(record)}]
    return rows


def entry_row(index: int, entry: Entry[Record], checkpoint: str) -> Row:
    return {"position": index, "body": canonical(entry).decode(), "checkpoint": checkpoint}


def stored_text(value: object) -> str:
    """SQLite lets any column hold any type."""
    if not isinstance(value, str):
        raise Damaged("a row is missing, or holds something other than text.")
    return value


def entry_from(body: object) -> Entry[Record]:
    data = stored_text(body).encode()
    try:
        entry = decode(data, Entry[Record])
    except FormatError as error:
        raise Damaged(str(error)) from None
    if canonical(entry) != data:
        raise Damaged("an entry is not in canonical form.")
    return entry


def read_problem(connection: Connection, inputs: str) -> AnyProblem:
    body = connection.scalar(select(schema.problems.c.body).where(schema.problems.c.inputs == inputs))
    data = stored_text(body).encode()
    if hashlib.sha256(data).hexdigest() != inputs:
        raise Damaged("a problem does not have the hash that was committed to.")
    return decode_problem(data)


def log_size(connection: Connection) -> int:
    last = connection.scalar(select(func.max(schema.entries.c.position)))
    if last is not None and not isinstance(last, int):
        raise Damaged("an entry's position is not a number.")
    return 0 if last is None else last + 1


def read_checkpoint(connection: Connection, index: int) -> str:
    """Return the checkpoint of the tree that ends with entry `index`."""
    query = select(schema.entries.c.checkpoint).where(schema.entries.c.position == index)
    return stored_text(connection.scalar(query))


def read_header(connection: Connection) -> Header | None:
    """Return the signer and the latest checkpoint, or None for a log that was never written to."""
    signer, size = connection.scalar(select(schema.signer.c.key)), log_size(connection)
    if signer is None and not size:
        return None
    has_event = connection.scalar(select(schema.openings.c.event).where(schema.openings.c.event > "").limit(1))
    return Header(log_format(has_event is not None), stored_text(signer), read_checkpoint(connection, size - 1))


def stored_nodes(connection: Connection) -> Nodes:
    def node(level: int, index: int) -> bytes:
        columns = schema.tree_nodes.c
        last_leaf = ((index + 1) << level) - 1
        value = connection.scalar(select(columns.hash).where(columns.position == last_leaf, columns.level == level))
        try:
            return bytes.fromhex(stored_text(value))
        except ValueError:
            raise Damaged("a hash of the tree is not hex.") from None

    return node
