"""What an audit keeps of a log as it is replayed: every ceremony, and no table."""

from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass
from heapq import nsmallest
from typing import NamedTuple
from zlib import crc32

from lottery.protocol.checks.witnessing import Sightings, WitnessSet, is_witnessed
from lottery.protocol.evidence.notes import cosignature_time
from lottery.protocol.kinds.known import AnyKind, kind_of
from lottery.protocol.log.export import Line
from lottery.protocol.transcript.records import ID_LENGTH, Cancel, Closing, Opening, State, state_after
from lottery.protocol.values.encoding import digest
from lottery.protocol.values.keys import WITNESS, VerifierKey, parse_key
from lottery.protocol.values.times import to_seconds
from lottery.roles.auditor.findings import Finding

_NAMES_KEPT = 8


class Likeness(NamedTuple):
    """The ways in which one problem can resemble another."""

    names: str
    some_names: Sequence[str]
    tables: Sequence[Hashable]  # Two problems that share one of these have one table.
    traits: dict[str, object]
    default_title: str
    description: str

    @classmethod
    def of(cls, kind: AnyKind) -> "Likeness":
        names, proportions = kind.names(), kind.proportions()
        # Chosen by a hash, so that two lists that are much alike share some, wherever they differ.
        some = nsmallest(_NAMES_KEPT, names, key=lambda name: crc32(name.encode()))
        tables: Sequence[Hashable] = [proportions] if kind.is_distinctive() else [(proportions, name) for name in some]
        return cls(digest(names), some, tables, kind.traits(), kind.default_title, kind.describe())


class Sighting(NamedTuple):
    time: int
    witness: VerifierKey
    size: int


@dataclass(eq=False, repr=False)
class Audited:
    """One ceremony of the log."""

    commitment: str
    opening: Opening
    opening_index: int
    likeness: Likeness
    closing: Closing | None = None
    closing_index: int | None = None

    @property
    def id(self) -> str:
        return self.commitment[:ID_LENGTH]

    @property
    def state(self) -> State:
        return state_after(self.closing)

    def __repr__(self) -> str:
        return f"<Audited {self.id}, {self.state}>"


class Dated(NamedTuple):
    ceremony: Audited
    time: str
    sightings: Sequence[Sighting]  # Of the checkpoint that ends with this entry.


class Survey:
    """Takes a sound log's lines in order. `trusted` are the auditor's own witnesses."""

    def __init__(self, trusted: Sequence[VerifierKey] = ()) -> None:
        self.trusted = trusted
        self.entries: list[Dated] = []
        self._ceremonies: dict[str, Audited] = {}
        self._likenesses: dict[str, Likeness] = {}
        self._sightings = Sightings()

    @property
    def ceremonies(self) -> list[Audited]:
        return list(self._ceremonies.values())

    def add(self, line: Line) -> None:
        record = line.entry.record
        commitment = record.commitment
        if not isinstance(record, Opening):
            self._ceremonies[commitment].closing, self._ceremonies[commitment].closing_index = record, line.index
        elif line.problem:
            if record.inputs not in self._likenesses:
                self._likenesses[record.inputs] = Likeness.of(kind_of(line.problem))
            self._ceremonies[commitment] = Audited(commitment, record, line.index, self._likenesses[record.inputs])
        sightings = [
            Sighting(cosignature_time(item.line()), parse_key(item.witness, WITNESS), line.index + 1)
            for item in line.cosignatures
        ]
        for time, witness, size in sightings:
            self._sightings.add(witness, size, time)
        self.entries.append(Dated(self._ceremonies[commitment], record.time, sightings))

    def is_cleared(self, ceremony: Audited, successor: Audited | None = None) -> bool:
        """Say whether it was cancelled, and witnessed so before its own seed and that of the one that took its place.

        A majority is needed of the auditor's witnesses, and of those that each opening names.
        """
        if not isinstance(ceremony.closing, Cancel) or ceremony.closing_index is None:
            return False
        openings = [one.opening for one in (ceremony, successor) if one]
        sets = [WitnessSet.of(self.trusted, ceremony.opening.signer), *map(WitnessSet.named_by, openings)]
        deadline = to_seconds(min(opening.draw_at for opening in openings))
        return is_witnessed([one for one in sets if one], self._sightings, ceremony.closing_index, deadline)


def finding(kind: str, ceremonies: Iterable[Audited], detail: str) -> Finding:
    distinct = list(dict.fromkeys(ceremonies))
    return Finding(kind, tuple(one.id for one in distinct), detail, tuple(one.opening.title for one in distinct))
