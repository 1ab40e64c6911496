"""Ask witnesses to cosign the home's log, and keep their answers."""

from lottery.errors import LotteryError
from lottery.protocol.evidence.checkpoints import parse_checkpoint
from lottery.protocol.evidence.merkle import prove_consistency
from lottery.protocol.evidence.notes import check_cosignature, cosignature_time
from lottery.protocol.evidence.witness_request import Request
from lottery.protocol.log.export import Cosignature
from lottery.protocol.values.encoding import to_base64
from lottery.protocol.values.keys import VerifierKey
from lottery.roles.auditor.soundness import EmptyLog
from lottery.store.append import add_cosignature
from lottery.store.home import Home
from lottery.store.rows import log_size, read_checkpoint, read_header, stored_nodes


def make_request(home: Home, old_size: int) -> Request:
    """Ask a witness who last signed `old_size` entries to cosign the whole log."""
    with home.database().reading() as connection:
        header, size = read_header(connection), log_size(connection)
        if header is None:
            raise EmptyLog
        if not 0 <= old_size <= size:
            raise LotteryError(f"--since must be from 0 to the log's size, {size}.")
        return Request(old_size, prove_consistency(stored_nodes(connection), old_size, size), header.checkpoint)


def attach_cosignature(home: Home, cosigned: str, witness: VerifierKey) -> tuple[int, int]:
    """Keep a cosigned checkpoint. Return its size and the witness's time."""
    checkpoint = parse_checkpoint(cosigned)
    seconds = check_cosignature(checkpoint.note, witness)
    line = min(checkpoint.note.lines_of(witness), key=cosignature_time)
    with home.database().writing() as connection:
        known = 0 < checkpoint.size <= log_size(connection)
        own = parse_checkpoint(read_checkpoint(connection, checkpoint.size - 1)) if known else None
        if not own or own.note.text != checkpoint.note.text:
            raise LotteryError("the cosigned checkpoint is not one of this log's.")
        if not add_cosignature(connection, checkpoint.size - 1, Cosignature(str(witness), to_base64(line.value))):
            raise LotteryError("this witness's cosignature of this checkpoint is already attached.")
    return checkpoint.size, seconds
