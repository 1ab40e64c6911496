"""Openings, draws and cancellations, and the signed entries that hold them (section 3)."""

from typing import Annotated, Generic, Literal, TypeVar

from msgspec import UNSET, Meta, UnsetType

from lottery.protocol.seeds.sources import Source
from lottery.protocol.transcript.events import check_event, check_witnesses, notice_of
from lottery.protocol.values.encoding import Digest, Strict, canonical, digest
from lottery.protocol.values.keys import SigningKey, VerifierKey, parse_key
from lottery.protocol.values.limits import MAX_SOURCES
from lottery.protocol.values.text import FormatError, check_text
from lottery.protocol.values.times import to_seconds

ID_LENGTH = 12
Format = Literal["lottery/1", "lottery/2"]
State = Literal["open", "drawn", "cancelled"]


class Opening(Strict, frozen=True, tag_field="type", tag="opening"):
    title: str
    inputs: Digest
    sources: Annotated[tuple[Source, ...], Meta(min_length=1, max_length=MAX_SOURCES)]
    draw_at: str
    time: str
    signer: str
    # `lottery/2` has both of these, and `lottery/1` neither.
    event: str | UnsetType = UNSET
    witnesses: tuple[str, ...] | UnsetType = UNSET

    @property
    def event_name(self) -> str | None:
        return None if self.event is UNSET else self.event

    @property
    def witness_keys(self) -> tuple[str, ...]:
        return () if self.witnesses is UNSET else self.witnesses

    @property
    def notice(self) -> str | None:
        return None if self.event is UNSET else notice_of(self.event, self.signer, self.witness_keys)

    @property
    def format(self) -> Format:
        return "lottery/1" if self.event is UNSET else "lottery/2"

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
        if (record.event is UNSET) != (record.witnesses is UNSET):
            raise FormatError("an opening has both `event` and `witnesses`, or neither.")
        if record.event is not UNSET:
            check_event(record.event)
            check_witnesses(record.witness_keys, record.signer)
    elif isinstance(record, Cancel):
        check_text(record.reason, "the reason")


def sign_record(record: R_co, key: SigningKey) -> Entry[R_co]:  # type: ignore[misc]
    return Entry(record, key.private.sign(_signed_bytes(record)).hex())


def is_signed(entry: Entry[Record], key: VerifierKey) -> bool:
    return key.verifies(bytes.fromhex(entry.signature), _signed_bytes(entry.record))


def _signed_bytes(record: Record) -> bytes:
    # The prefix is the same in both formats.
    return b"lottery/1\n" + canonical(record)
