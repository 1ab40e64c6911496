"""The transcript (section 6): reading one strictly, and writing one."""

from functools import cached_property
from typing import cast

import msgspec
from msgspec import UNSET, Raw, UnsetType

from lottery.errors import LotteryError, quoted
from lottery.protocol.kinds.known import AnyKind, AnyProblem, AnyResult, decode_holder, kind_of
from lottery.protocol.transcript.records import (
    ID_LENGTH,
    Closing,
    Draw,
    Entry,
    Format,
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
    def event(self) -> str | None:
        return self.opening.record.event_name

    @property
    def notice(self) -> str | None:
        """What this file says of itself. Only a notice from the official announcement proves anything."""
        return self.opening.record.notice

    @property
    def state(self) -> State:
        return state_after(self.closing.record if self.closing else None)

    @property
    def draw(self) -> Draw | None:
        return self.closing.record if self.closing and isinstance(self.closing.record, Draw) else None

    @property
    def entries(self) -> list[Entry[Record]]:
        return [self.opening, self.closing] if self.closing else [self.opening]

    def __repr__(self) -> str:
        return f"<Transcript {self.id}, {self.state}: {quoted(self.opening.record.title, 60)}>"

    def drawn_result(self) -> AnyResult:
        if self.result is None:
            raise LotteryError(f"ceremony {self.id} is {self.state}, and has no result.")
        return self.result

    def to_json(self) -> bytes:
        closing, result = self.closing or UNSET, self.result or UNSET
        evidence = Raw(self.evidence) if self.evidence else _NO_EVIDENCE
        document = _Document(self.opening.record.format, self.problem, self.opening, closing, result, evidence)
        data = msgspec.json.encode(document)
        if self.kind.size <= _MOST_UNITS_INDENTED:
            data = msgspec.json.format(data, indent=2)
        return data + b"\n"


_NO_EVIDENCE = Raw()


class _Document(Strict, frozen=True, omit_defaults=True):
    format: Format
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
        raise FormatError("`opening` holds an opening, and `closing` a draw or a cancel.")
    transcript = Transcript(
        document.problem,
        cast("Entry[Opening]", document.opening),
        cast("Entry[Closing] | None", closing),
        None if document.result is UNSET else document.result,
        bytes(document.evidence),
    )
    for entry in transcript.entries:
        check_record(entry.record)
    if document.format != document.opening.record.format:
        raise FormatError("a transcript's `format` is lottery/2 exactly when its opening has an event.")
    check_problem_of(document.opening.record, transcript.kind)
    if (transcript.draw is None) != (transcript.result is None):
        raise FormatError("a transcript has a `result` exactly when its closing is a draw.")
    return transcript


def check_problem_of(opening: Opening, kind: AnyKind) -> None:
    if kind.needs_event and opening.event_name is None:
        raise FormatError(f"a {kind.tag} needs an opening with an event.")
    kind.check()
