"""The log export (section 9): a header, then one line an entry, each of which can be checked as it arrives."""

from collections.abc import Iterable, Iterator
from typing import Annotated, Literal

from msgspec import Meta

from lottery.protocol.evidence.attachments import Timestamps
from lottery.protocol.evidence.notes import Signature
from lottery.protocol.kinds.known import AnyProblem, decode_holder
from lottery.protocol.transcript.records import Entry, Record
from lottery.protocol.values.encoding import Natural, Strict, canonical, decode, from_base64
from lottery.protocol.values.keys import WITNESS, parse_key
from lottery.protocol.values.limits import MAX_COSIGNATURES
from lottery.protocol.values.text import FormatError

LogFormat = Literal["lottery-log/1", "lottery-log/2"]


def log_format(has_event: bool) -> LogFormat:
    return "lottery-log/2" if has_event else "lottery-log/1"


class Header(Strict, frozen=True):
    format: LogFormat
    signer: str
    checkpoint: str


class Cosignature(Strict, frozen=True):
    witness: str
    signature: str

    def line(self) -> Signature:
        return Signature(parse_key(self.witness, WITNESS).name, from_base64(self.signature, "a cosignature"))


class Line(Strict, frozen=True):
    index: Natural
    entry: Entry[Record]
    checkpoint: str
    problem: AnyProblem | None
    timestamps: Timestamps
    cosignatures: Annotated[tuple[Cosignature, ...], Meta(max_length=MAX_COSIGNATURES)]


def format_log(header: Header, lines: Iterable[Line]) -> Iterator[bytes]:
    yield canonical(header) + b"\n"
    for line in lines:
        yield canonical(line) + b"\n"


def parse_log(text_lines: Iterable[bytes]) -> tuple[Header, Iterator[Line]]:
    """Read the header now and the entries on demand. This verifies nothing."""
    filled = (text for text in text_lines if not text.isspace())
    try:
        header = decode(next(filled, b""), Header)
    except FormatError as error:
        raise FormatError(f"this is not a log export: {error}", "`lottery log export` writes one.") from None
    return header, (decode_holder(text, Line) for text in filled)
