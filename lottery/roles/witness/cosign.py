"""Cosign a log that only ever grows."""

import time
from collections.abc import Callable

from lottery.errors import CheckFailed, LotteryError, escaped
from lottery.protocol.evidence.checkpoints import Checkpoint, check_checkpoint, parse_checkpoint
from lottery.protocol.evidence.merkle import check_consistency, prove_consistency
from lottery.protocol.evidence.notes import cosign_note
from lottery.protocol.evidence.witness_request import Request
from lottery.protocol.values.keys import VerifierKey
from lottery.roles.auditor.soundness import EmptyLog, OnProgress, replaying
from lottery.roles.witness.memory import Memory
from lottery.store.home import Home
from lottery.system.files import FilePath


def cosign_request(home: Home, request: Request, signer: VerifierKey | None) -> str:
    """Cosign the checkpoint of a request."""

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
    """Replay a whole export, and cosign its checkpoint."""
    with replaying(export, (), on_progress) as (replay, lines):
        for _ in lines:
            pass
    tree = replay.view.tree
    return _cosign(home, replay.header.checkpoint, signer, lambda old: prove_consistency(tree.node, old, tree.size))


def _cosign(home: Home, offered: str, signer: VerifierKey | None, proof_from: Callable[[int], list[bytes]]) -> str:
    memory = Memory(home, parse_checkpoint(offered).origin)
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
