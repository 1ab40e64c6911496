"""Openings, draws and cancellations, and the signed entries that hold them (section 3)."""

from typing import Annotated, Generic, Literal, TypeVar

from msgspec import Meta

from lottery.protocol.seeds.sources import Source
from lottery.protocol.values.encoding import Digest, Strict, canonical, digest
from lottery.protocol.values.keys import SigningKey, VerifierKey, parse_key
from lottery.protocol.values.limits import MAX_SOURCES
from lottery.protocol.values.text import check_text
from lottery.protocol.values.times import to_seconds

FORMAT = "lottery/1"
ID_LENGTH = 12
State = Literal["open", "drawn", "cancelled"]


class Opening(Strict, frozen=True, tag_field="type", tag="opening"):
    title: str
    inputs: Digest
    sources: Annotated[tuple[Source, ...], Meta(min_length=1, max_length=MAX_SOURCES)]
    draw_at: str
    time: str
    signer: str

    @property
    def commitment(self) -> str:
        return digest(self)


class Draw(Strict, frozen=True, tag_field="type", tag="draw"):
    commitment: Digest
    seeds: tuple[str, ...]
    result: Digest
    time: str


class Cancel(Strict, frozen=True, tag_field="type", tag="cancel"):
    commitment: Digest
    reason: str
    time: str


Closing = Draw | Cancel
Record = Opening | Draw | Cancel
R_co = TypeVar("R_co", bound=Record, covariant=True)


class Entry(Strict, Generic[R_co], frozen=True):
    """Always decode as `Entry[Record]`: only in a union does the decoder insist on the `type` key."""

    record: R_co
    signature: Annotated[str, Meta(pattern=r"^[0-9a-f]{128}\Z")]


def state_after(closing: Closing | None) -> State:
    return "open" if closing is None else "drawn" if isinstance(closing, Draw) else "cancelled"


def check_record(record: Record) -> None:
    """Raise `FormatError` for the faults that a record's shape does not rule out."""
    to_seconds(record.time)
    if isinstance(record, Opening):
        check_text(record.title, "the title")
        to_seconds(record.draw_at)
        parse_key(record.signer)
        for source in record.sources:
            source.check()
    elif isinstance(record, Cancel):
        check_text(record.reason, "the reason")


def sign_record(record: R_co, key: SigningKey) -> Entry[R_co]:  # type: ignore[misc]
    return Entry(record, key.private.sign(_signed_bytes(record)).hex())


def is_signed(entry: Entry[Record], key: VerifierKey) -> bool:
    return key.verifies(bytes.fromhex(entry.signature), _signed_bytes(entry.record))


def _signed_bytes(record: Record) -> bytes:
    return f"{FORMAT}\n".encode() + canonical(record)
