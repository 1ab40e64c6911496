"""The transcript (section 6): reading one strictly, and writing one."""

from functools import cached_property
from typing import Literal, cast

import msgspec
from msgspec import UNSET, Raw, UnsetType

from lottery.errors import LotteryError
from lottery.protocol.kinds.known import AnyKind, AnyProblem, AnyResult, decode_holder, kind_of
from lottery.protocol.transcript.records import (
    FORMAT,
    ID_LENGTH,
    Closing,
    Draw,
    Entry,
    Opening,
    Record,
    State,
    check_record,
    state_after,
)
from lottery.protocol.values.encoding import Strict, as_utf8
from lottery.protocol.values.text import FormatError

# Indentation doubles a file, and nobody reads one this long by eye.
_MOST_UNITS_INDENTED = 10_000


class Transcript(msgspec.Struct, frozen=True, dict=True):
    """A ceremony as published. `evidence` is its attachments as JSON, or empty."""

    problem: AnyProblem
    opening: Entry[Opening]
    closing: Entry[Closing] | None = None
    result: AnyResult | None = None
    evidence: bytes = b""

    @cached_property
    def kind(self) -> AnyKind:
        """The problem with its rules. It is kept, so that what they compute is computed once."""
        return kind_of(self.problem)

    @property
    def commitment(self) -> str:
        return self.opening.record.commitment

    @property
    def id(self) -> str:
        return self.commitment[:ID_LENGTH]

    @property
    def state(self) -> State:
        return state_after(self.closing.record if self.closing else None)

    @property
    def draw(self) -> Draw | None:
        return self.closing.record if self.closing and isinstance(self.closing.record, Draw) else None

    @property
    def entries(self) -> list[Entry[Record]]:
        return [self.opening, self.closing] if self.closing else [self.opening]

    def drawn_result(self) -> AnyResult:
        if self.result is None:
            raise LotteryError(f"ceremony {self.id} is {self.state}, and has no result.")
        return self.result

    def to_json(self) -> bytes:
        closing, result = self.closing or UNSET, self.result or UNSET
        evidence = Raw(self.evidence) if self.evidence else _NO_EVIDENCE
        document = _Document("lottery/1", self.problem, self.opening, closing, result, evidence)
        data = msgspec.json.encode(document)
        if self.kind.size <= _MOST_UNITS_INDENTED:
            data = msgspec.json.format(data, indent=2)
        return data + b"\n"


_NO_EVIDENCE = Raw()


class _Document(Strict, frozen=True, omit_defaults=True):
    format: Literal["lottery/1"]
    problem: AnyProblem
    opening: Entry[Record]
    closing: Entry[Record] | UnsetType = UNSET
    result: AnyResult | UnsetType = UNSET
    evidence: Raw = _NO_EVIDENCE


def parse_transcript(data: bytes) -> Transcript:
    """Read a well-formed transcript, or raise `FormatError`. This verifies nothing."""
    document = decode_holder(as_utf8(data), _Document)
    closing = None if document.closing is UNSET else document.closing
    if not isinstance(document.opening.record, Opening) or (closing and isinstance(closing.record, Opening)):
        raise FormatError(f"in {FORMAT}, `opening` holds an opening, and `closing` a draw or a cancel.")
    transcript = Transcript(
        document.problem,
        cast("Entry[Opening]", document.opening),
        cast("Entry[Closing] | None", closing),
        None if document.result is UNSET else document.result,
        bytes(document.evidence),
    )
    transcript.kind.check()
    for entry in transcript.entries:
        check_record(entry.record)
    if (transcript.draw is None) != (transcript.result is None):
        raise FormatError("a transcript has a `result` exactly when its closing is a draw.")
    return transcript
