"""How each ceremony stands with its witnesses: who has cosigned which step, and by when the rest must."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal

from sqlalchemy import Connection

from lottery.protocol.checks.witnessing import Times
from lottery.protocol.values.times import to_seconds
from lottery.roles.organiser.witnesses import Witness, known_witnesses, list_witnesses
from lottery.store.home import Home
from lottery.store.queries import Ceremony
from lottery.store.transcripts import cosigned_sizes, first_sightings

Step = Literal["opening", "draw", "cancel"]


@dataclass(frozen=True)
class Tally:
    """One entry of the log. A cosignature counts only if it was made strictly before the `deadline`, if it has one."""

    step: Step
    deadline: str | None
    in_time: tuple[Witness, ...]
    late: tuple[Witness, ...]
    missing: tuple[Witness, ...]

    @property
    def size(self) -> int:
        return len(self.in_time) + len(self.late) + len(self.missing)

    @property
    def needed(self) -> int:
        return self.size // 2 + 1

    @property
    def has_majority(self) -> bool:
        return len(self.in_time) >= self.needed

    def to_dict(self) -> dict[str, object]:
        groups = {"in_time": self.in_time, "late": self.late, "missing": self.missing}
        keys = {name: [witness.key for witness in group] for name, group in groups.items()}
        return {"step": self.step, "deadline": self.deadline, "majority": self.has_majority, **keys}


@dataclass(frozen=True)
class Standing:
    ceremony: Ceremony
    opening: Tally
    closing: Tally | None

    def to_dict(self) -> dict[str, object]:
        closing = self.closing and self.closing.to_dict()
        names = {"id": self.ceremony.id, "event": self.ceremony.event}
        return {**names, "opening": self.opening.to_dict(), "closing": closing}


class Roll:
    """The home's witnesses, and the size of the log that each has cosigned."""

    def __init__(self, home: Home, connection: Connection) -> None:
        self._connection, self._known = connection, known_witnesses(home)
        self.sizes = cosigned_sizes(connection)
        # A home with no list may still have had its log cosigned.
        self.current = list_witnesses(home=home) or self._find(sorted(self.sizes.keys() - self._known.keys()))

    def of(self, ceremony: Ceremony) -> list[Witness]:
        """Return those whom the opening names. If it names none, verifiers can only choose among the home's."""
        return self._find(ceremony.opening.record.witness_keys) or self.current

    def is_pending(self, ceremony: Ceremony) -> bool:
        """Say whether the ceremony is open, or a majority has yet to cosign its closing."""
        witnesses, last = self.of(ceremony), ceremony.closing_index
        return last is None or 2 * sum(self.sizes.get(one.key, 0) > last for one in witnesses) <= len(witnesses)

    def standings(self, ceremonies: Iterable[Ceremony]) -> tuple[Standing, ...]:
        return tuple(self._standing(ceremony) for ceremony in ceremonies if self.of(ceremony))

    def _standing(self, ceremony: Ceremony) -> Standing:
        def tally(step: Step, index: int, deadline: str | None) -> Tally:
            return _tally(step, deadline, self.of(ceremony), first_sightings(self._connection, index))

        draw_at, last = ceremony.opening.record.draw_at, ceremony.closing_index
        closing = None
        if last is not None:
            closing = tally("draw", last, None) if ceremony.state == "drawn" else tally("cancel", last, draw_at)
        return Standing(ceremony, tally("opening", ceremony.opening_index, draw_at), closing)

    def _find(self, keys: Iterable[str]) -> list[Witness]:
        return [self._known.get(key) or Witness(key, None) for key in keys]


def _tally(step: Step, deadline: str | None, witnesses: list[Witness], times: Times) -> Tally:
    seen = {str(key): seconds for key, seconds in times.items()}
    signed = [witness for witness in witnesses if witness.key in seen]
    late = tuple(witness for witness in signed if deadline and seen[witness.key] >= to_seconds(deadline))
    in_time = tuple(witness for witness in signed if witness not in late)
    return Tally(step, deadline, in_time, late, tuple(witness for witness in witnesses if witness not in signed))
