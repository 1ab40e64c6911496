"""What a ceremony's pages ask of its kind of draw."""

from abc import ABC, abstractmethod
from collections.abc import Iterator, Sequence
from typing import ClassVar

from lottery.protocol.transcript.records import State


class View(ABC):
    """One table, with a row for each who takes part. Rows are made on demand, as there can be millions."""

    # The name of the kind's folder of templates, and of its wording in assets/answers.js.
    kind: ClassVar[str]
    page_stem: ClassVar[str]
    # The rows' names, in the table's order.
    names: Sequence[str]
    is_private = False

    @staticmethod
    @abstractmethod
    def sheet_names(state: State) -> list[str]: ...

    @abstractmethod
    def sheets(self) -> Iterator[tuple[str, bytes]]:
        """Yield each of `sheet_names` with its content."""

    @abstractmethod
    def row(self, position: int) -> tuple[object, ...]:
        """Return a named tuple that starts with the name and the position. The search box is given it too."""

    @abstractmethod
    def search_facts(self) -> dict[str, object]:
        """Return what the search box needs, besides a row, to put it in words."""

    def rows(self, start: int, stop: int) -> list[tuple[object, ...]]:
        return [self.row(position) for position in range(start, min(stop, len(self.names)))]
