"""Cosign a log that only ever grows."""

import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

from lottery.errors import CheckFailed, LotteryError, escaped
from lottery.protocol.evidence.checkpoints import Checkpoint, check_checkpoint, parse_checkpoint
from lottery.protocol.evidence.merkle import check_consistency, prove_consistency
from lottery.protocol.evidence.notes import cosign_note
from lottery.protocol.evidence.witness_request import Request
from lottery.protocol.transcript.records import Opening, Record
from lottery.protocol.values.keys import VerifierKey
from lottery.roles.auditor.soundness import EmptyLog, OnProgress, replaying
from lottery.roles.witness.memory import Memory
from lottery.store.home import Home
from lottery.system.files import FilePath


@dataclass(frozen=True)
class Logged:
    """One entry of the log, with the opening of its ceremony."""

    record: Record
    opening: Opening


@dataclass(frozen=True)
class Cosigning:
    """`news` are the entries since the last cosignature, which a request does not show. A dry run has no `note`."""

    checkpoint: Checkpoint
    old_size: int
    seconds: int
    news: Sequence[Logged] | None
    note: str | None


def cosign_request(home: Home, request: Request, signer: VerifierKey | None, *, dry_run: bool = False) -> Cosigning:
    """Cosign the checkpoint of a request."""

    def proof_from(old_size: int) -> list[bytes]:
        if request.old_size != old_size:
            raise LotteryError(
                f"the request starts from {request.old_size} entries, but you last cosigned {old_size}.",
                f"ask the organiser for `lottery witness request --since {old_size}`, or for the log's export.",
            )
        return request.proof

    return _cosign(home, request.checkpoint, signer, proof_from, dry_run)


def cosign_export(
    home: Home,
    export: FilePath,
    signer: VerifierKey | None,
    on_progress: OnProgress | None = None,
    *,
    dry_run: bool = False,
) -> Cosigning:
    """Replay a whole export, and cosign its checkpoint."""
    entries, still_open = [], {}
    with replaying(export, (), on_progress) as (replay, lines):
        for line in lines:
            record = line.entry.record
            if isinstance(record, Opening):
                still_open[record.commitment] = record
            entries.append(Logged(record, record if isinstance(record, Opening) else still_open.pop(record.commitment)))
    tree = replay.view.tree
    done = _cosign(
        home, replay.header.checkpoint, signer, lambda old: prove_consistency(tree.node, old, tree.size), dry_run
    )
    return replace(done, news=entries[done.old_size :])


def _cosign(
    home: Home, offered: str, signer: VerifierKey | None, proof_from: Callable[[int], list[bytes]], dry_run: bool
) -> Cosigning:
    memory = Memory(home, parse_checkpoint(offered).origin)
    signer = memory.signer(signer)
    checkpoint = check_checkpoint(offered, signer)
    if home.verifier_key().public == signer.public:
        raise LotteryError("this is the log's own key, which cannot witness itself.", "use the witness's own --home.")
    if not checkpoint.size:
        raise EmptyLog
    if not dry_run:
        memory.keep_signer(signer)
    while True:
        turn, last = memory.last()
        if last and (fault := _conflict(last, checkpoint, proof_from)):
            raise CheckFailed(
                f"{fault} Nothing was cosigned.",
                f"both checkpoints are kept as proof in {escaped(str(memory.keep_conflict(last, checkpoint)))}.",
            )
        unsigned = Cosigning(checkpoint, last.size if last else 0, int(time.time()), None, None)
        if dry_run:
            return unsigned
        note = str(checkpoint.note.with_signature(cosign_note(checkpoint.note, home.signing_key(), unsigned.seconds)))
        # Remembered before it is handed out. If another run took this turn, check against what that one signed.
        if memory.keep(turn + 1, note):
            return replace(unsigned, note=note)


def _conflict(last: Checkpoint, new: Checkpoint, proof_from: Callable[[int], list[bytes]]) -> str | None:
    if new.size < last.size:
        return f"this is a rollback: the log has {new.size} entries, and you cosigned it at {last.size}."
    proof = proof_from(last.size) if new.size > last.size else []
    if not check_consistency(last.size, last.root, new.size, proof, new.root):
        return f"this is a fork, or a false proof: the log does not extend the {last.size} entries that you cosigned."
    return None
