"""Who saw which entries of one log, and when; and when enough of them did."""

from bisect import bisect_right
from collections.abc import Iterable, Sequence
from operator import itemgetter

from msgspec import Struct

from lottery.protocol.transcript.records import Opening
from lottery.protocol.values.keys import WITNESS, VerifierKey, parse_key

# When each witness first saw one entry.
Times = dict[VerifierKey, int]


class Sightings:
    """True cosignatures, all on checkpoints of one tree."""

    def __init__(self) -> None:
        # Sizes and times both ascend, since a larger checkpoint signed no later makes a smaller one needless.
        self._seen: dict[VerifierKey, list[tuple[int, int]]] = {}

    def add(self, witness: VerifierKey, size: int, time: int) -> None:
        known = self.first(witness, size - 1)
        if known is None or time < known:
            seen = self._seen.setdefault(witness, [])
            start = end = bisect_right(seen, size, key=itemgetter(0))
            while start and seen[start - 1][1] >= time:
                start -= 1
            seen[start:end] = [(size, time)]

    def first(self, witness: VerifierKey, index: int) -> int | None:
        """Return when the witness first cosigned a checkpoint that holds entry `index`."""
        seen = self._seen.get(witness, [])
        place = bisect_right(seen, index, key=itemgetter(0))
        return seen[place][1] if place < len(seen) else None

    def of_entry(self, index: int, witnesses: Iterable[VerifierKey]) -> Times:
        return {witness: time for witness in witnesses if (time := self.first(witness, index)) is not None}

    def among(self, witnesses: Iterable[VerifierKey]) -> "Sightings":
        """Return a copy that knows only of these witnesses."""
        copy = Sightings()
        copy._seen = {witness: list(self._seen[witness]) for witness in witnesses if witness in self._seen}
        return copy


class WitnessSet(Struct, frozen=True):
    """Witnesses count by public key, so that one under two names, or the organiser under another, adds nothing."""

    keys: tuple[VerifierKey, ...]  # Those that can count.
    size: int
    majority: int

    @classmethod
    def of(cls, keys: Sequence[VerifierKey], signer: str, quorum: int = 1) -> "WitnessSet | None":
        if not keys:
            return None
        size, own = len({key.public for key in keys}), parse_key(signer).public
        return cls(tuple(key for key in dict.fromkeys(keys) if key.public != own), size, max(size // 2 + 1, quorum))

    @classmethod
    def named_by(cls, opening: Opening) -> "WitnessSet | None":
        return cls.of([parse_key(key, WITNESS) for key in opening.witness_keys], opening.signer)

    def who_saw(self, times: Times, before: int | None = None) -> list[str]:
        """Name those who saw the entry, strictly before a time if one is given."""
        in_time = (key for key in self.keys if key in times and (before is None or times[key] < before))
        return list({key.public: key.name for key in in_time}.values())


def is_witnessed(sets: Sequence[WitnessSet], sightings: Sightings, index: int, before: int | None = None) -> bool:
    """Say whether there is a set, and in each a majority cosigned entry `index`."""
    return bool(sets) and all(
        len(one.who_saw(sightings.of_entry(index, one.keys), before)) >= one.majority for one in sets
    )
