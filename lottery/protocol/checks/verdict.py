"""What comes out of a verification."""

from collections import Counter
from typing import Any

import msgspec
from msgspec import Struct

from lottery.apportion.shares import Shares
from lottery.protocol.kinds.known import AnyResult
from lottery.protocol.transcript.document import Transcript
from lottery.protocol.transcript.records import State
from lottery.protocol.values.finding import Status


class Check(Struct, frozen=True):
    name: str
    status: Status
    detail: str


class Verdict(Struct, frozen=True):
    """The ten checks. `transcript` and `expected` are None if the file could not be read.

    `unsigned` is the outcome of the user's seeds for a ceremony that has no draw. `ignored` lists evidence of
    unknown kinds. `assumes` says what the passes rest on. A verdict is true if it is `valid`.
    """

    checks: tuple[Check, ...]
    transcript: Transcript | None = None
    expected: Shares | None = None
    unsigned: AnyResult | None = None
    ignored: tuple[str, ...] = ()
    assumes: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()

    def __bool__(self) -> bool:
        return self.valid

    def __repr__(self) -> str:
        statuses = Counter(check.status for check in self.checks)
        counts = ", ".join(f"{count} {status}" for status, count in statuses.items())
        return f"<Verdict {'valid' if self.valid else 'INVALID'}, {self.state or 'unreadable'}: {counts}>"

    @property
    def valid(self) -> bool:
        """No check failed. This alone does not show that a draw was fair."""
        return all(check.status != "fail" for check in self.checks)

    @property
    def proven(self) -> bool:
        """All ten checks passed."""
        return all(check.status == "pass" for check in self.checks)

    @property
    def state(self) -> State | None:
        return self.transcript.state if self.transcript else None

    def to_dict(self) -> dict[str, Any]:
        return {
            "valid": self.valid,
            "proven": self.proven,
            "state": self.state,
            "commitment": self.transcript and self.transcript.commitment,
            "event": self.transcript and self.transcript.event,
            "checks": [{"name": check.name, "status": check.status, "detail": check.detail} for check in self.checks],
            "assumes": list(self.assumes),
            "warnings": list(self.warnings),
            "ignored_evidence": list(self.ignored),
            "unsigned_result": msgspec.json.decode(msgspec.json.encode(self.unsigned)),
        }
