"""What goes into a verification, and what comes out."""

from collections.abc import Sequence
from typing import Any

import msgspec
from msgspec import Struct

from lottery.apportion.problem import Unit
from lottery.apportion.shares import Shares
from lottery.protocol.checks.log_summary import LogView
from lottery.protocol.kinds.known import AnyResult
from lottery.protocol.seeds.drand import Chain
from lottery.protocol.transcript.document import Transcript
from lottery.protocol.transcript.records import State
from lottery.protocol.values.finding import Status
from lottery.protocol.values.keys import VerifierKey


class Ground(Struct, frozen=True, kw_only=True):
    """What the user knows or trusts from somewhere other than the transcript."""

    table: Sequence[Unit] | None = None
    signer: VerifierKey | None = None
    commitment: str | None = None
    seeds: Sequence[str] = ()
    log: LogView | None = None
    witnesses: Sequence[VerifierKey] = ()
    quorum: int = 1
    tsa_roots: Sequence[bytes] = ()
    chains: Sequence[Chain] = ()


class Check(Struct, frozen=True):
    name: str
    status: Status
    detail: str


class Verdict(Struct, frozen=True):
    """The ten checks. `transcript` and `expected` are None if the file could not be read.

    `unsigned` is the outcome of the user's seeds for a ceremony that has no draw. `ignored` lists evidence of
    unknown kinds.
    """

    checks: tuple[Check, ...]
    transcript: Transcript | None = None
    expected: Shares | None = None
    unsigned: AnyResult | None = None
    ignored: tuple[str, ...] = ()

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
            "checks": [{"name": check.name, "status": check.status, "detail": check.detail} for check in self.checks],
            "ignored_evidence": list(self.ignored),
            "unsigned_result": msgspec.json.decode(msgspec.json.encode(self.unsigned)),
        }
