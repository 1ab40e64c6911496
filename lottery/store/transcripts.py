"""Assemble a ceremony's transcript, with the evidence that the log holds for it."""

from msgspec import UNSET
from msgspec.structs import replace
from sqlalchemy import Connection, func, select

from lottery.protocol.evidence.attachments import Cosigned, Evidence, Inclusion, LogProof, check_evidence
from lottery.protocol.evidence.checkpoints import parse_checkpoint
from lottery.protocol.evidence.merkle import prove_inclusion
from lottery.protocol.kinds.known import AnyProblem, AnyResult
from lottery.protocol.log.export import Cosignature
from lottery.protocol.transcript.document import Transcript
from lottery.protocol.values.encoding import canonical, digest
from lottery.protocol.values.limits import MAX_COSIGNATURES
from lottery.protocol.values.text import FormatError
from lottery.store.database import Database
from lottery.store.queries import Ceremony
from lottery.store.rows import Damaged, read_checkpoint, read_problem, stored_nodes, stored_text
from lottery.store.schema import cosignatures, timestamps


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
    return Evidence(log, _cosigned(connection, first) or UNSET, responses or UNSET)


def _inclusion(connection: Connection, index: int, last: int) -> Inclusion:
    return Inclusion.of(index, prove_inclusion(stored_nodes(connection), index, last + 1))


def _cosigned(connection: Connection, index: int) -> tuple[Cosigned, ...]:
    """Return each witness's first cosignature on a tree that holds entry `index`."""
    columns = cosignatures.c
    first = func.min(columns.position).label("position")
    firsts = select(columns.witness, first).where(columns.position >= index).group_by(columns.witness).subquery()
    query = select(columns.position, columns.witness, columns.signature).join(
        firsts, (firsts.c.witness == columns.witness) & (firsts.c.position == columns.position)
    )
    found = []
    for last, witness, signature in sorted(map(tuple, connection.execute(query)))[:MAX_COSIGNATURES]:
        note = parse_checkpoint(read_checkpoint(connection, last)).note
        line = Cosignature(stored_text(witness), stored_text(signature)).line()
        found.append(Cosigned(witness, str(note.with_signature(line)), _inclusion(connection, index, last)))
    return tuple(found)
