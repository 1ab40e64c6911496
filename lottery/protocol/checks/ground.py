"""What the user brings to a verification, and what that pins."""

from collections.abc import Sequence

from msgspec import Struct

from lottery.protocol.checks.log_summary import LogView
from lottery.protocol.checks.witnessing import WitnessSet
from lottery.protocol.kinds.terms import Terms
from lottery.protocol.seeds.drand import Chain, find_chain
from lottery.protocol.seeds.sources import Drand, Source, SourceChoice
from lottery.protocol.transcript.records import Opening
from lottery.protocol.values.keys import VerifierKey


class Ground(Struct, frozen=True, kw_only=True):
    """What the user knows or trusts from somewhere other than the transcript."""

    terms: Terms = Terms()
    title: str | None = None
    draw_at: str | None = None
    sources: Sequence[SourceChoice] | None = None
    event: str | None = None
    notice: str | None = None
    signer: VerifierKey | None = None
    commitment: str | None = None
    seeds: Sequence[str] = ()
    own_secrets: Sequence[str] = ()
    log: LogView | None = None
    witnesses: Sequence[VerifierKey] = ()
    quorum: int = 1
    tsa_roots: Sequence[bytes] = ()
    chains: Sequence[Chain] = ()
    now: int | None = None  # It bears on warnings alone, so that no check's answer changes with time.

    def trusts(self, source: Source) -> bool:
        """Say whether the source is a drand chain that the user trusts."""
        return isinstance(source, Drand) and find_chain(source.chain, self.chains) is not None


class Pinned(Struct, frozen=True, kw_only=True):
    """Which parts of one opening the ground holds fast."""

    commitment: bool
    notice: bool
    event: bool
    named: WitnessSet | None  # The opening's witnesses.
    own: WitnessSet | None  # The user's.

    @classmethod
    def by(cls, ground: Ground, opening: Opening) -> "Pinned":
        commitment = ground.commitment == opening.commitment
        notice = ground.notice is not None and ground.notice == opening.notice
        return cls(
            commitment=commitment,
            notice=notice,
            event=opening.event_name is not None and (commitment or notice or ground.event == opening.event_name),
            named=WitnessSet.named_by(opening) if commitment or notice else None,
            own=WitnessSet.of(ground.witnesses, opening.signer, ground.quorum),
        )

    @property
    def witness_sets(self) -> list[WitnessSet]:
        return [witnesses for witnesses in (self.named, self.own) if witnesses]

    @property
    def witness_keys(self) -> list[VerifierKey]:
        return list(dict.fromkeys(key for witnesses in self.witness_sets for key in witnesses.keys))
