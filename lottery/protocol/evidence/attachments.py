"""A transcript's attachments, each of which proves itself (section 8)."""

from collections.abc import Sequence
from typing import Annotated

from msgspec import UNSET, Meta, Raw, Struct, UnsetType, field

from lottery.protocol.evidence.checkpoints import Checkpoint, check_checkpoint
from lottery.protocol.evidence.merkle import check_inclusion, leaf_hash
from lottery.protocol.evidence.notes import check_cosignature
from lottery.protocol.transcript.document import Transcript
from lottery.protocol.transcript.records import Entry, Record
from lottery.protocol.values import limits
from lottery.protocol.values.encoding import (
    Natural,
    Strict,
    canonical,
    check_any_json,
    decode,
    from_base64,
    to_base64,
)
from lottery.protocol.values.keys import WITNESS, VerifierKey, parse_key
from lottery.protocol.values.text import FormatError


class Inclusion(Strict, frozen=True):
    index: Natural
    proof: Annotated[tuple[str, ...], Meta(max_length=limits.MAX_PROOF_HASHES)]

    @classmethod
    def of(cls, index: int, proof: Sequence[bytes]) -> "Inclusion":
        return cls(index, tuple(map(to_base64, proof)))


class LogProof(Strict, frozen=True):
    checkpoint: str
    opening: Inclusion
    closing: Inclusion | UnsetType = UNSET


class Cosigned(Strict, frozen=True):
    witness: str
    checkpoint: str
    opening: Inclusion


Timestamps = Annotated[
    tuple[Annotated[str, Meta(max_length=limits.MAX_TIMESTAMP_LENGTH)], ...],
    Meta(max_length=limits.MAX_TIMESTAMPS),
]


class Evidence(Strict, frozen=True, omit_defaults=True):
    log: LogProof | UnsetType = UNSET
    cosignatures: Annotated[tuple[Cosigned, ...], Meta(max_length=limits.MAX_COSIGNATURES)] | UnsetType = UNSET
    timestamps: Timestamps | UnsetType = UNSET


class Shown(Struct):
    """What true evidence shows. Whether to trust those who signed it is for check 8."""

    checkpoints: list[Checkpoint] = field(default_factory=list)
    positions: dict[bytes, int] = field(default_factory=dict)  # By leaf hash.
    cosigned: list[tuple[VerifierKey, Checkpoint, int]] = field(default_factory=list)  # With the witness's time.
    timestamps: list[bytes] = field(default_factory=list)
    ignored: list[str] = field(default_factory=list)


def check_evidence(transcript: Transcript) -> Shown:
    """Raise `FormatError` if any attachment of a known kind is malformed or false."""
    if not transcript.evidence:
        return Shown()
    evidence, ignored = _read(transcript.evidence)
    shown = Shown(ignored=ignored)
    signer = parse_key(transcript.opening.record.signer)
    if evidence.log:
        _check_log_proof(evidence.log, transcript, signer, shown)
    for item in evidence.cosignatures or ():
        checkpoint, witness = check_checkpoint(item.checkpoint, signer), parse_key(item.witness, WITNESS)
        _check_included(transcript.opening, item.opening, checkpoint, shown)
        shown.cosigned.append((witness, checkpoint, check_cosignature(checkpoint.note, witness)))
    shown.timestamps = check_timestamps(evidence.timestamps or (), transcript.commitment)
    return shown


def check_timestamps(encoded: Sequence[str], commitment: str) -> list[bytes]:
    responses = [from_base64(text, "a timestamp") for text in encoded]
    for response in responses:
        # ASN.1 and X.509 take longer to import than most transcripts take to verify.
        from lottery.protocol.evidence.timestamps import check_timestamp

        check_timestamp(response, commitment)
    return responses


def _read(data: bytes) -> tuple[Evidence, list[str]]:
    if len(data) > limits.MAX_EVIDENCE_BYTES:
        raise FormatError(f"it is longer than the limit of {limits.MAX_EVIDENCE_BYTES:,} bytes.")
    check_any_json(data)
    kinds = decode(data, dict[str, Raw])
    if len(kinds) > limits.MAX_EVIDENCE_KINDS:
        raise FormatError(f"it has more than the limit of {limits.MAX_EVIDENCE_KINDS} kinds.")
    known = {kind: value for kind, value in kinds.items() if kind in Evidence.__struct_fields__}
    return decode(canonical(known), Evidence), [kind for kind in kinds if kind not in known]


def _check_log_proof(log: LogProof, transcript: Transcript, signer: VerifierKey, shown: Shown) -> None:
    checkpoint = check_checkpoint(log.checkpoint, signer)
    _check_included(transcript.opening, log.opening, checkpoint, shown)
    if transcript.closing and log.closing:
        _check_included(transcript.closing, log.closing, checkpoint, shown)
        if log.closing.index <= log.opening.index:
            raise FormatError("the log holds the closing before the opening.")
    elif transcript.closing or log.closing:
        raise FormatError("the log proof has a `closing` exactly when the transcript has one.")


def _check_included(entry: Entry[Record], inclusion: Inclusion, checkpoint: Checkpoint, shown: Shown) -> None:
    leaf = leaf_hash(canonical(entry))
    proof = [from_base64(text, "a hash in a proof") for text in inclusion.proof]
    if not check_inclusion(leaf, inclusion.index, checkpoint.size, proof, checkpoint.root):
        raise FormatError(f"a proof does not show this transcript's entry at place {inclusion.index} of the log.")
    rivals = (other for other in shown.checkpoints if other.size == checkpoint.size)
    moved = shown.positions.setdefault(leaf, inclusion.index) != inclusion.index
    if moved or any(other.root != checkpoint.root for other in rivals):
        raise FormatError("two checkpoints disagree, so the signer has forked the log.")
    shown.checkpoints.append(checkpoint)
