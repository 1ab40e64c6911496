"""Add to the log. Every function here runs inside `Database.writing`."""

from collections import defaultdict
from collections.abc import Collection, Iterable

from sqlalchemy import Connection, Table, insert, select

from lottery.errors import LotteryError
from lottery.protocol.evidence.checkpoints import check_checkpoint, sign_checkpoint
from lottery.protocol.evidence.merkle import Nodes, tree_root
from lottery.protocol.kinds.known import AnyProblem
from lottery.protocol.log.export import Cosignature, Header, Line
from lottery.protocol.transcript.records import Entry, Opening, Record
from lottery.protocol.values.encoding import canonical
from lottery.protocol.values.keys import SigningKey
from lottery.protocol.values.limits import MAX_COSIGNATURES, MAX_TIMESTAMPS
from lottery.store import schema
from lottery.store.rows import (
    Damaged,
    Row,
    derived_rows,
    entry_row,
    log_size,
    read_checkpoint,
    read_header,
    stored_nodes,
)

_IMPORT_BATCH = 2_000


def append_entry(connection: Connection, entry: Entry[Record], key: SigningKey) -> None:
    """Append a leaf and sign the new tree, touching O(log n) rows."""
    size, stored = log_size(connection), stored_nodes(connection)
    if header := _claim(connection, str(key.verifier())):
        # Signing on top of an edited tree would make the edit look like the organiser's own.
        head = check_checkpoint(header.checkpoint, key.verifier())
        if (head.size, head.root) != (size, tree_root(stored, size)):
            raise Damaged("its tree is not the one that was last signed.")
    rows = derived_rows(size, entry, stored)
    new = {(row["level"], size >> row["level"]): bytes.fromhex(row["hash"]) for row in rows[schema.tree_nodes]}
    root = tree_root(lambda level, index: new.get((level, index)) or stored(level, index), size + 1)
    _insert(connection, {schema.entries: [entry_row(size, entry, sign_checkpoint(size + 1, root, key))], **rows})


def add_problem(connection: Connection, inputs: str, problem: AnyProblem) -> None:
    if not connection.scalar(select(schema.problems.c.inputs).where(schema.problems.c.inputs == inputs)):
        connection.execute(insert(schema.problems), {"inputs": inputs, "body": canonical(problem).decode()})


def add_timestamp(connection: Connection, index: int, response: str) -> None:
    held = _timestamps(connection, index)
    if response in held:
        return
    if len(held) >= MAX_TIMESTAMPS:
        raise LotteryError(f"this ceremony already has {MAX_TIMESTAMPS} timestamps, the limit.")
    connection.execute(insert(schema.timestamps), {"position": index, "ordinal": len(held), "response": response})


def _timestamps(connection: Connection, index: int) -> Collection[str]:
    columns = schema.timestamps.c
    return connection.scalars(select(columns.response).where(columns.position == index)).all()


def add_cosignature(connection: Connection, index: int, cosignature: Cosignature, *, wanted: bool = True) -> bool:
    """Keep a witness's cosignature of the checkpoint at `index`. Return False if one is kept already.

    Anyone can cosign, so a stranger's is kept only while there is room, and never takes a wanted one's place.
    """
    columns = schema.cosignatures.c
    held = connection.execute(select(columns.witness, columns.wanted).where(columns.position == index)).all()
    if any(row.witness == cosignature.witness for row in held) or (not wanted and len(held) >= MAX_COSIGNATURES):
        return False
    if sum(bool(row.wanted) for row in held) >= MAX_COSIGNATURES:
        raise LotteryError(f"this checkpoint already has {MAX_COSIGNATURES} cosignatures, the limit.")
    row = {"position": index, "witness": cosignature.witness, "signature": cosignature.signature}
    connection.execute(insert(schema.cosignatures), row | {"wanted": int(wanted)})
    return True


def import_lines(
    connection: Connection,
    header: Header,
    lines: Iterable[Line],
    node: Nodes,
    *,
    witnesses: Collection[str] = (),
    is_organiser: bool = False,
) -> int:
    """Extend the log with checked lines, whose tree is `node`. Return how many entries were new.

    Anyone can add evidence to an export. So `witnesses`, and those wanted before, come ahead of strangers, and an
    organiser's own openings keep half their room for timestamps.
    """
    old_size, size = log_size(connection), 0
    batch: dict[Table, list[Row]] = defaultdict(list)
    attached = select(schema.cosignatures.c.witness).where(schema.cosignatures.c.wanted == 1).distinct()
    named = {*witnesses, *connection.scalars(attached)}
    for size, line in enumerate(lines, 1):
        if isinstance(line.entry.record, Opening):
            named.update(line.entry.record.witness_keys)
        if size == 1:
            _claim(connection, header.signer)
        if size == old_size and line.checkpoint != read_checkpoint(connection, line.index):
            raise _not_an_extension()
        if size > old_size:
            if isinstance(line.entry.record, Opening) and line.problem:
                add_problem(connection, line.entry.record.inputs, line.problem)
            batch[schema.entries].append(entry_row(line.index, line.entry, line.checkpoint))
            for table, rows in derived_rows(line.index, line.entry, node).items():
                batch[table] += rows
        if size % _IMPORT_BATCH == 0 or line.timestamps or line.cosignatures:
            _insert(connection, batch)
            batch.clear()
        room = MAX_TIMESTAMPS // 2 if is_organiser and size <= old_size else MAX_TIMESTAMPS
        for response in line.timestamps:
            if len(_timestamps(connection, line.index)) < room:
                add_timestamp(connection, line.index, response)
        for cosignature in line.cosignatures:
            add_cosignature(connection, line.index, cosignature, wanted=cosignature.witness in named)
    if size < old_size:
        raise _not_an_extension()
    _insert(connection, batch)
    return size - old_size


def _not_an_extension() -> LotteryError:
    return LotteryError(
        "the export does not begin with the log that this database holds: it is older, or a fork. Nothing changed.",
        "import it into an empty --home.",
    )


def _claim(connection: Connection, signer: str) -> Header | None:
    """Give an empty log to its first signer, and refuse any other."""
    header = read_header(connection)
    if header is None:
        connection.execute(insert(schema.signer), {"id": 1, "key": signer})
    elif header.signer != signer:
        raise LotteryError(f"this database holds the log of {header.signer}, not of {signer}.", "use another --home.")
    return header


def _insert(connection: Connection, rows: dict[Table, list[Row]]) -> None:
    for table in schema.BY_POSITION:
        if rows.get(table):
            connection.execute(insert(table), rows[table])
