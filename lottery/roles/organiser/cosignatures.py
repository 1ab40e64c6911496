"""Ask witnesses to cosign the home's log, and keep their answers."""

from contextlib import suppress
from dataclasses import dataclass

from lottery.errors import LotteryError
from lottery.protocol.evidence.checkpoints import Checkpoint, parse_checkpoint
from lottery.protocol.evidence.merkle import prove_consistency
from lottery.protocol.evidence.notes import Note, check_cosignature, cosignature_time, signature_lines
from lottery.protocol.evidence.witness_request import Request
from lottery.protocol.log.export import Cosignature
from lottery.protocol.values.encoding import to_base64
from lottery.protocol.values.keys import WITNESS, VerifierKey, parse_key
from lottery.protocol.values.text import FormatError
from lottery.roles.auditor.soundness import EmptyLog
from lottery.roles.organiser.standing import Roll, Standing
from lottery.roles.organiser.witnesses import known_witnesses
from lottery.store.append import add_cosignature
from lottery.store.home import Home
from lottery.store.queries import Filters, list_ceremonies
from lottery.store.rows import log_size, read_checkpoint, read_header, stored_nodes
from lottery.store.transcripts import cosigned_sizes


def make_request(home: Home, old_size: int) -> Request:
    """Ask a witness who last signed `old_size` entries to cosign the whole log."""
    with home.database().reading() as connection:
        header, size = read_header(connection), log_size(connection)
        if header is None:
            raise EmptyLog
        if not 0 <= old_size <= size:
            raise LotteryError(f"--since must be from 0 to the log's size, {size}.")
        return Request(old_size, prove_consistency(stored_nodes(connection), old_size, size), header.checkpoint)


@dataclass(frozen=True)
class Attached:
    """A cosignature of `size` entries, made at `seconds`, and the ceremonies that it tells anything new of."""

    witness: VerifierKey
    size: int
    seconds: int
    standings: tuple[Standing, ...]


def attach_cosignature(home: Home, answer: str, witness: VerifierKey | None) -> Attached:
    """Keep a cosigned checkpoint, or a bare signature line. With no `witness`, it must be from one of the home's."""
    is_bare = "\n\n" not in answer and answer.startswith("—")
    note = Note("", signature_lines(answer)) if is_bare else parse_checkpoint(answer).note
    witness = witness or _known_signer(home, note)
    checkpoint = _checkpoint_signed(home, note, witness) if is_bare else parse_checkpoint(answer)
    seconds = check_cosignature(checkpoint.note, witness)
    with home.database().reading() as connection:
        before = cosigned_sizes(connection).get(str(witness), 0)
    if not keep_cosignature(home, checkpoint, witness):
        raise LotteryError("this witness's cosignature of this checkpoint is already attached.")
    news = range(min(before, checkpoint.size - 1), checkpoint.size)
    with home.database().reading() as connection:
        ceremonies = list_ceremonies(connection, Filters())
        covered = [one for one in ceremonies if one.opening_index in news or (one.closing_index or -1) in news]
        return Attached(witness, checkpoint.size, seconds, Roll(home, connection).standings(covered))


def keep_cosignature(home: Home, checkpoint: Checkpoint, witness: VerifierKey) -> bool:
    """Store a cosignature that has been checked. Return False if this witness's is there already."""
    line = min(checkpoint.note.lines_of(witness), key=cosignature_time)
    with home.database().writing() as connection:
        known = 0 < checkpoint.size <= log_size(connection)
        own = parse_checkpoint(read_checkpoint(connection, checkpoint.size - 1)) if known else None
        if not own or own.note.text != checkpoint.note.text:
            raise LotteryError("the cosigned checkpoint is not one of this log's.")
        return add_cosignature(connection, checkpoint.size - 1, Cosignature(str(witness), to_base64(line.value)))


def _known_signer(home: Home, note: Note) -> VerifierKey:
    signers = [key for text in known_witnesses(home) if note.lines_of(key := parse_key(text, WITNESS))]
    if len(signers) != 1:
        raise LotteryError(
            f"{'more than one' if signers else 'none'} of this home's witnesses signed this.",
            "give the witness's key with --witness.",
        )
    return signers[0]


def _checkpoint_signed(home: Home, bare: Note, witness: VerifierKey) -> Checkpoint:
    """A bare line does not say what it signs, so each of the log's checkpoints is tried, newest first."""
    if not (lines := tuple(bare.lines_of(witness))):
        raise LotteryError(f"none of these signatures is by {witness}.")
    with home.database().reading() as connection:
        for index in reversed(range(log_size(connection))):
            note = Note(parse_checkpoint(read_checkpoint(connection, index)).note.text, lines)
            with suppress(FormatError):
                check_cosignature(note, witness)
                return parse_checkpoint(str(note))
    raise LotteryError(f"{witness.name}'s signature fits none of this log's checkpoints.")
