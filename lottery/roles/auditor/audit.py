"""Find in a log what a cheat would leave. A finding is a question for the organiser, not a proof."""

import time
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import timedelta

from lottery.errors import quoted
from lottery.protocol.kinds.known import kind_of
from lottery.protocol.log.export import Line
from lottery.protocol.log.replay import UnsoundLog
from lottery.protocol.seeds.sources import Drand
from lottery.protocol.transcript.records import ID_LENGTH, Cancel, Draw, Opening
from lottery.protocol.values.times import to_seconds
from lottery.roles.auditor.soundness import EmptyLog, OnProgress, replaying
from lottery.store.home import HomeLike, as_home
from lottery.system.files import FilePath

DEFAULT_GRACE = timedelta(hours=24)


@dataclass(frozen=True)
class Finding:
    kind: str
    ceremonies: tuple[str, ...]
    detail: str


def audit_log(
    export: FilePath | None = None,
    *,
    grace: timedelta = DEFAULT_GRACE,
    home: HomeLike = None,
    on_progress: OnProgress | None = None,
) -> list[Finding]:
    """Replay an export, or else the home's log, and return what is suspicious in it."""
    audit = Audit()
    try:
        with replaying(as_home(home) if export is None else export, (), on_progress) as (_, lines):
            for line in lines:
                audit.add(line)
    except EmptyLog:
        return []
    except UnsoundLog as error:
        unsound = Finding("unsound-log", (), f"The audit stopped early: {error}")
        return [unsound, *audit.findings(int(time.time()), grace)]
    return audit.findings(int(time.time()), grace)


class Audit:
    """Takes a sound log's lines in order."""

    def __init__(self) -> None:
        self._open: dict[str, Opening] = {}
        self._by_inputs: dict[str, list[str]] = defaultdict(list)
        self._by_populations: dict[str, dict[str, dict[str, object]]] = defaultdict(dict)
        self._by_seed: dict[str, list[str]] = defaultdict(list)
        self._previous: tuple[str, str] | None = None
        self._found: list[Finding] = []

    def add(self, line: Line) -> None:
        record = line.entry.record
        commitment = record.commitment
        id_ = commitment[:ID_LENGTH]
        if self._previous and record.time < self._previous[1]:
            detail = f"Entry {line.index} is dated {record.time}, but the one before it {self._previous[1]}."
            self._found.append(Finding("time-reversal", tuple(dict.fromkeys((self._previous[0], id_))), detail))
        self._previous = id_, record.time

        if isinstance(record, Opening):
            self._open[commitment] = record
            if record.inputs not in self._by_inputs and line.problem:
                kind = kind_of(line.problem)
                self._by_populations[kind.proportions()][record.inputs] = kind.traits()
            self._by_inputs[record.inputs].append(id_)
            return
        opening = self._open.pop(commitment)
        if isinstance(record, Cancel) and record.time >= opening.draw_at:
            detail = (
                f"Cancelled at {record.time}, when the seed could already be known (from {opening.draw_at}). "
                f"The reason given: {quoted(record.reason)}."
            )
            self._found.append(Finding("late-cancel", (id_,), detail))
        if isinstance(record, Draw):
            # A secret is public once revealed, so only drand's rounds are safe to share.
            seeded = zip(opening.sources, record.seeds, strict=True)
            for seed in dict.fromkeys(seed for source, seed in seeded if not isinstance(source, Drand)):
                self._by_seed[seed].append(id_)

    def findings(self, now: int, grace: timedelta) -> list[Finding]:
        return [*self._repeats(), *self._found, *self._overdue(now, grace)]

    def _repeats(self) -> Iterator[Finding]:
        for inputs, ids in self._by_inputs.items():
            if len(ids) > 1:
                detail = f"The same inputs ({inputs[:ID_LENGTH]}) were opened {len(ids)} times."
                yield Finding("repeated-inputs", tuple(ids), detail)
        for variants in self._by_populations.values():
            if len(variants) > 1:
                first, *others = variants.values()
                changed = [trait for trait in first if any(other[trait] != first[trait] for other in others)]
                ids = [id_ for inputs in variants for id_ in self._by_inputs[inputs]]
                detail = f"The same populations were opened with a different {' and '.join(changed)}."
                yield Finding("same-populations", tuple(ids), detail)
        for seed, ids in self._by_seed.items():
            if len(ids) > 1:
                detail = f"The seed {quoted(seed)} was used {len(ids)} times, so it may have been known in advance."
                yield Finding("reused-seed", tuple(ids), detail)

    def _overdue(self, now: int, grace: timedelta) -> Iterator[Finding]:
        for commitment, opening in self._open.items():
            if timedelta(seconds=now - to_seconds(opening.draw_at)) > grace:
                detail = f"The draw was set for {opening.draw_at}, and this log shows no draw and no cancellation."
                yield Finding("overdue", (commitment[:ID_LENGTH],), detail)
