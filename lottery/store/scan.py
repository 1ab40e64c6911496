"""Read the whole database as a log export, and hold every derived row to the entries."""

from collections import defaultdict
from collections.abc import Iterator

from sqlalchemy import Connection, Table, func, select

from lottery.protocol.evidence.merkle import Nodes
from lottery.protocol.kinds.known import AnyProblem
from lottery.protocol.log.export import Cosignature, Header, Line
from lottery.protocol.transcript.records import Cancel, Opening
from lottery.protocol.values.limits import MAX_COSIGNATURES
from lottery.store import schema
from lottery.store.database import Database
from lottery.store.rows import Damaged, Row, derived_rows, entry_from, log_size, read_header, read_problem, stored_text

_PAGE = 1_000


class Scan:
    """The log as it stood when the scan began. Rows never change, so short reads add up to one view."""

    def __init__(self, database: Database) -> None:
        self._database = database
        with database.reading() as connection:
            self.size = log_size(connection)
            self.header: Header | None = read_header(connection)
            self._strays = _has_strays(connection, self.size)

    def lines(self, node: Nodes) -> Iterator[Line]:
        """Yield the lines for a `Replay`. `node` is that replay's own tree, which the stored one must match."""
        inputs_of: dict[str, str] = {}
        problem: tuple[str, AnyProblem] | None = None
        for start in range(0, self.size, _PAGE):
            with self._database.reading() as connection:
                page = {table: _rows_by_position(connection, table, start) for table in schema.BY_POSITION}
            for index in range(start, min(start + _PAGE, self.size)):
                rows = {table: found[index] for table, found in page.items()}
                if not rows[schema.entries]:
                    raise Damaged("its row is missing.")
                entry = entry_from(rows[schema.entries][0]["body"])
                if any(rows[table] != wanted for table, wanted in derived_rows(index, entry, node).items()):
                    raise Damaged("the entry and the rows that are kept beside it for queries disagree.")
                record = entry.record
                if isinstance(record, Opening):
                    inputs = inputs_of[record.commitment] = record.inputs
                elif not (inputs := inputs_of.pop(record.commitment, "")):
                    raise Damaged("it closes a ceremony that is not open.")
                if not problem or problem[0] != inputs:
                    with self._database.reading() as connection:
                        problem = inputs, read_problem(connection, inputs)
                yield Line(
                    index,
                    entry,
                    stored_text(rows[schema.entries][0]["checkpoint"]),
                    None if isinstance(record, Cancel) else problem[1],
                    *_attachments(rows),
                )
        if self._strays:
            raise Damaged("it is missing, as there are rows that belong to no entry.")


def _attachments(rows: dict[Table, list[Row]]) -> tuple[tuple[str, ...], tuple[Cosignature, ...]]:
    if [row["ordinal"] for row in rows[schema.timestamps]] != list(range(len(rows[schema.timestamps]))):
        raise Damaged("one of its timestamps is missing.")
    ranked = sorted(rows[schema.cosignatures], key=lambda row: (not row["wanted"], stored_text(row["witness"])))
    pairs = sorted((row["witness"], stored_text(row["signature"])) for row in ranked[:MAX_COSIGNATURES])
    responses = tuple(stored_text(row["response"]) for row in rows[schema.timestamps])
    return responses, tuple(Cosignature(*pair) for pair in pairs)


def _rows_by_position(connection: Connection, table: Table, start: int) -> dict[int, list[Row]]:
    query = select(table).where(table.c.position >= start, table.c.position < start + _PAGE)
    found = defaultdict(list)
    for row in connection.execute(query.order_by(*table.primary_key)).mappings():
        if not isinstance(row["position"], int):
            raise Damaged("a row's position is not a whole number.")
        found[row["position"]].append(dict(row))
    return found


def _has_strays(connection: Connection, size: int) -> bool:
    unused = schema.problems.c.inputs.not_in(select(schema.openings.c.inputs))
    counts = [select(func.count()).where(~table.c.position.between(0, size - 1)) for table in schema.BY_POSITION]
    return any(connection.scalar(query) for query in [*counts, select(func.count()).where(unused)])
