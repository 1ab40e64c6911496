"""Refusals of a table, and the remarks that go with a reading."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from itertools import islice

from lottery.errors import LotteryError, counted

SHOWN = 8


class TableError(LotteryError):
    """A table cannot be read, or could be read in more than one way."""


@dataclass
class Findings:
    """What a reading has to tell. Faults are gathered, so that one refusal names several."""

    notices: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    _first_faults: list[tuple[int, str, str | None]] = field(default_factory=list)
    _fault_count: int = 0

    def fault(self, row: int, message: str, hint: str | None = None) -> None:
        self._fault_count += 1
        if len(self._first_faults) < SHOWN or row < self._first_faults[-1][0]:
            self._first_faults.append((row, message, hint))
            self._first_faults.sort(key=lambda fault: fault[0])
            del self._first_faults[SHOWN:]

    def refuse_if_faulty(self) -> None:
        if not self._fault_count:
            return
        lines = [message for _, message, _ in self._first_faults]
        if self._fault_count > 1:
            shown = f"; these are the first {SHOWN}" if self._fault_count > SHOWN else ""
            lines.insert(0, f"the table has {counted(self._fault_count, 'fault')}{shown}.")
        raise TableError("\n".join(lines), next((hint for _, _, hint in self._first_faults if hint), None))


def listed(items: Iterable[str], count: int) -> str:
    """Join the first few of `count` items, and say how many more there are."""
    shown = list(islice(items, SHOWN))
    if count > len(shown):
        shown.append(f"{count - len(shown):,} more")
    return " and ".join(filter(None, [", ".join(shown[:-1]), *shown[-1:]]))
