"""Assemble a ceremony's transcript, with the evidence that the log holds for it."""

from collections.abc import Iterator
from itertools import groupby
from operator import itemgetter
from typing import NamedTuple

from msgspec import UNSET
from msgspec.structs import replace
from sqlalchemy import Connection, func, select

from lottery.protocol.checks.witnessing import Times
from lottery.protocol.evidence.attachments import Cosigned, Evidence, Inclusion, LogProof, check_evidence
from lottery.protocol.evidence.checkpoints import parse_checkpoint
from lottery.protocol.evidence.merkle import prove_inclusion
from lottery.protocol.evidence.notes import Note, cosignature_time
from lottery.protocol.kinds.known import AnyProblem, AnyResult
from lottery.protocol.log.export import Cosignature
from lottery.protocol.transcript.document import Transcript
from lottery.protocol.values.encoding import canonical, digest
from lottery.protocol.values.keys import WITNESS, parse_key
from lottery.protocol.values.limits import MAX_COSIGNATURES
from lottery.protocol.values.text import FormatError
from lottery.store.database import Database
from lottery.store.queries import Ceremony
from lottery.store.rows import Damaged, read_checkpoint, read_problem, stored_nodes, stored_text
from lottery.store.schema import cosignatures, timestamps

# An origin, a size and a root. A checkpoint with more would be copied into every transcript that it covers.
_LONGEST_CHECKPOINT_TEXT = 300


def load_transcript(
    database: Database, ceremony: Ceremony, problem: AnyProblem | None = None, result: AnyResult | None = None
) -> Transcript:
    """Return the transcript. A caller that has just made the problem or the result saves that work by passing it."""
    with database.reading() as connection:
        problem = problem or read_problem(connection, ceremony.opening.record.inputs)
        evidence = canonical(_evidence(connection, ceremony))
    transcript = Transcript(problem, ceremony.opening, ceremony.closing, result, evidence)
    try:
        check_evidence(transcript)
    except FormatError as error:
        raise Damaged(str(error)) from None
    if transcript.draw and not result:
        # The result is not stored, so it cannot drift from the seed.
        result = transcript.kind.draw(ceremony.commitment, transcript.draw.seeds)
        if digest(result) != transcript.draw.result:
            raise Damaged("a draw's result is not what its seed gives.")
    return replace(transcript, result=result)


def _evidence(connection: Connection, ceremony: Ceremony) -> Evidence:
    # The checkpoint of the ceremony's own last entry, so that later ceremonies do not change its transcript.
    first, last = ceremony.opening_index, ceremony.closing_index or ceremony.opening_index
    log = LogProof(
        read_checkpoint(connection, last),
        _inclusion(connection, first, last),
        _inclusion(connection, last, last) if ceremony.closing else UNSET,
    )
    query = select(timestamps.c.response).where(timestamps.c.position == first).order_by(timestamps.c.ordinal)
    responses = tuple(map(stored_text, connection.scalars(query)))
    return Evidence(log, _cosigned(connection, ceremony) or UNSET, responses or UNSET)


def _inclusion(connection: Connection, index: int, last: int) -> Inclusion:
    return Inclusion.of(index, prove_inclusion(stored_nodes(connection), index, last + 1))


def _cosigned(connection: Connection, ceremony: Ceremony) -> tuple[Cosigned, ...]:
    """Return each witness's first cosignature of the opening, and of the closing. Strangers' come last."""
    opening, indexes = ceremony.opening.record, (ceremony.opening_index, ceremony.closing_index)
    rows = {row for index in indexes if index is not None for row in _first_cosignatures(connection, index)}
    ranked = sorted(rows, key=lambda row: (row.witness not in opening.witness_keys, -row.wanted, row[:2]))
    signer, found = parse_key(opening.signer), []
    for last, group in groupby(sorted(ranked[:MAX_COSIGNATURES]), key=itemgetter(0)):
        note = parse_checkpoint(read_checkpoint(connection, last)).note
        if len(note.text) <= _LONGEST_CHECKPOINT_TEXT:
            note = Note(note.text, tuple(note.lines_of(signer)[:1]))
            proof = _inclusion(connection, ceremony.opening_index, last)
            for row in group:
                line = Cosignature(row.witness, row.signature).line()
                found.append(Cosigned(row.witness, str(note.with_signature(line)), proof))
    return tuple(found)


def first_sightings(connection: Connection, index: int) -> Times:
    """Return when each witness first cosigned entry `index`."""
    return {
        parse_key(row.witness, WITNESS): cosignature_time(Cosignature(row.witness, row.signature).line())
        for row in _first_cosignatures(connection, index)
    }


def cosigned_sizes(connection: Connection) -> dict[str, int]:
    """Return the largest size of the log that each witness has cosigned, leaving out strangers."""
    columns = cosignatures.c
    query = select(columns.witness, func.max(columns.position)).where(columns.wanted == 1).group_by(columns.witness)
    return {stored_text(witness): position + 1 for witness, position in connection.execute(query)}


class _Stored(NamedTuple):
    position: int
    witness: str
    signature: str
    wanted: int


def _first_cosignatures(connection: Connection, index: int) -> Iterator[_Stored]:
    columns = cosignatures.c
    first = func.min(columns.position).label("position")
    # A row from before `wanted` was kept may be either, so it ranks between the wanted and the strangers.
    rank = func.max(func.coalesce(2 * columns.wanted, 1)).label("wanted")
    firsts = select(columns.witness, first, rank).where(columns.position >= index).group_by(columns.witness).subquery()
    query = select(columns.position, columns.witness, columns.signature, firsts.c.wanted).join(
        firsts, (firsts.c.witness == columns.witness) & (firsts.c.position == columns.position)
    )
    for position, witness, signature, wanted in connection.execute(query):
        yield _Stored(position, stored_text(witness), stored_text(signature), int(wanted))
