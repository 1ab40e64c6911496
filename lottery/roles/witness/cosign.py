"""Witnesses: cosign a log that only ever grows, and attach such a cosignature to one's own log."""

import hashlib
import time
from collections.abc import Callable
from pathlib import Path

from lottery.errors import CheckFailed, LotteryError, escaped
from lottery.protocol.evidence.checkpoints import Checkpoint, check_checkpoint, parse_checkpoint
from lottery.protocol.evidence.merkle import check_consistency, prove_consistency
from lottery.protocol.evidence.notes import check_cosignature, cosign_note, cosignature_time
from lottery.protocol.evidence.witness_request import Request
from lottery.protocol.log.export import Cosignature
from lottery.protocol.values.encoding import to_base64
from lottery.protocol.values.keys import VerifierKey, parse_key
from lottery.roles.auditor.soundness import EmptyLog, OnProgress, replaying
from lottery.roles.verifier.verify import read_note
from lottery.store.append import add_cosignature
from lottery.store.home import Home
from lottery.store.rows import log_size, read_checkpoint, read_header, stored_nodes
from lottery.system.files import FilePath, create_private_file, make_private_folder, write_file


def make_request(home: Home, old_size: int) -> Request:
    """As the organiser: ask a witness who last signed `old_size` entries to cosign the whole log."""
    with home.database().reading() as connection:
        header, size = read_header(connection), log_size(connection)
        if header is None:
            raise EmptyLog
        if not 0 <= old_size <= size:
            raise LotteryError(f"--since must be from 0 to the log's size, {size}.")
        return Request(old_size, prove_consistency(stored_nodes(connection), old_size, size), header.checkpoint)


def attach_cosignature(home: Home, cosigned: str, witness: VerifierKey) -> tuple[int, int]:
    """As the organiser: keep a cosigned checkpoint. Return its size and the witness's time."""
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


def cosign_request(home: Home, request: Request, signer: VerifierKey | None) -> str:
    """As a witness: cosign the checkpoint of a request."""

    def proof_from(old_size: int) -> list[bytes]:
        if request.old_size != old_size:
            raise LotteryError(
                f"the request starts from {request.old_size} entries, but you last cosigned {old_size}.",
                f"ask the organiser for `lottery witness request --since {old_size}`, or for the log's export.",
            )
        return request.proof

    return _cosign(home, request.checkpoint, signer, proof_from)


def cosign_export(
    home: Home, export: FilePath, signer: VerifierKey | None, on_progress: OnProgress | None = None
) -> str:
    """As a witness: replay a whole export, and cosign its checkpoint."""
    with replaying(export, (), on_progress) as (replay, lines):
        for _ in lines:
            pass
    tree = replay.view.tree
    return _cosign(home, replay.header.checkpoint, signer, lambda old: prove_consistency(tree.node, old, tree.size))


def _cosign(home: Home, offered: str, signer: VerifierKey | None, proof_from: Callable[[int], list[bytes]]) -> str:
    memory = _Memory(home, parse_checkpoint(offered).origin)
    signer = memory.signer(signer)
    checkpoint, key = check_checkpoint(offered, signer), home.signing_key()
    if key.verifier().public == signer.public:
        raise LotteryError("this is the log's own key, which cannot witness itself.", "use the witness's own --home.")
    if not checkpoint.size:
        raise EmptyLog
    memory.keep_signer(signer)
    while True:
        turn, last = memory.last()
        if last and (fault := _conflict(last, checkpoint, proof_from)):
            raise CheckFailed(
                f"{fault} Nothing was cosigned.",
                f"both checkpoints are kept as proof in {escaped(str(memory.keep_conflict(last, checkpoint)))}.",
            )
        cosigned = str(checkpoint.note.with_signature(cosign_note(checkpoint.note, key, int(time.time()))))
        # Remembered before it is handed out. If another run took this turn, check against what that one signed.
        if memory.keep(turn + 1, cosigned):
            return cosigned


def _conflict(last: Checkpoint, new: Checkpoint, proof_from: Callable[[int], list[bytes]]) -> str | None:
    if new.size < last.size:
        return f"this is a rollback: the log has {new.size} entries, and you cosigned it at {last.size}."
    proof = proof_from(last.size) if new.size > last.size else []
    if not check_consistency(last.size, last.root, new.size, proof, new.root):
        return f"this is a fork, or a false proof: the log does not extend the {last.size} entries that you cosigned."
    return None


class _Memory:
    """One origin's folder: its key, and every checkpoint cosigned, numbered in turn. Files are only added."""

    def __init__(self, home: Home, origin: str) -> None:
        self._folder = home.path / "witnessed" / hashlib.sha256(origin.encode()).hexdigest()[:32]
        self._signer_path = self._folder / "signer"

    def signer(self, given: VerifierKey | None) -> VerifierKey:
        known = parse_key(read_note(self._signer_path).strip()) if self._signer_path.exists() else given
        if known is None:
            raise LotteryError("you have not witnessed this log before.", "give the organiser's key with --signer.")
        if given and given != known:
            raise CheckFailed(f"you have witnessed this origin under another key, {known}.")
        return known

    def keep_signer(self, signer: VerifierKey) -> None:
        make_private_folder(self._folder.parent)
        make_private_folder(self._folder)
        create_private_file(self._signer_path, f"{signer}\n".encode())
        self.signer(signer)

    def last(self) -> tuple[int, Checkpoint | None]:
        path = max(self._folder.glob("[0-9]" * 9 + ".checkpoint"), default=None)
        return (int(path.stem), parse_checkpoint(read_note(path))) if path else (0, None)

    def keep(self, turn: int, cosigned: str) -> bool:
        return create_private_file(self._folder / f"{turn:09}.checkpoint", cosigned.encode())

    def keep_conflict(self, last: Checkpoint, offered: Checkpoint) -> Path:
        folder = self._folder / f"conflict-{last.size}-{offered.size}-{offered.root[:8].hex()}"
        make_private_folder(folder)
        write_file(folder / "cosigned.checkpoint", str(last.note).encode())
        write_file(folder / "offered.checkpoint", str(offered.note).encode())
        return folder
