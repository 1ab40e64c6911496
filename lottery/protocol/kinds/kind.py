"""What the store, the log, the checks and the commands ask of a problem, whatever its kind."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Sequence
from typing import ClassVar, Generic, NamedTuple, TypeVar

from lottery.apportion.shares import Shares
from lottery.protocol.kinds.terms import Terms
from lottery.protocol.values.finding import Finding

P = TypeVar("P")
R = TypeVar("R")


class Listing(NamedTuple):
    """Rows for people. `align` has an l or an r for each leading column, and `rows` may be lazy."""

    header: Sequence[str]
    rows: Iterable[Sequence[str]]
    length: int
    summary: str
    align: str = "l"


class Kind(ABC, Generic[P, R]):
    """A problem of type P, with the rules that draw a result of type R from it."""

    tag: ClassVar[str | None]  # The problem's `kind` key.
    problem_type: ClassVar[type]
    result_type: ClassVar[type]
    needs_event: ClassVar[bool]  # Whether `lottery/1` lacks this kind.
    default_title: ClassVar[str]

    def __init__(self, problem: P) -> None:
        self.problem = problem

    @property
    @abstractmethod
    def size(self) -> int:
        """How many take part."""

    @abstractmethod
    def names(self) -> Sequence[str]:
        """Return who takes part, in the problem's order."""

    @abstractmethod
    def check(self) -> None:
        """Raise `FormatError` unless the problem is well formed."""

    @abstractmethod
    def check_feasible(self) -> None:
        """Raise `Infeasible` unless a well-formed problem can be drawn."""

    @property
    def expected(self) -> Shares | None:
        """Each one's mean outcome, if the kind fixes that exactly."""
        return None

    @abstractmethod
    def draw(self, commitment: str, seeds: Sequence[str]) -> R: ...

    @abstractmethod
    def difference(self, stated: R, recomputed: R) -> str:
        """Name the first way in which a stated result is wrong."""

    @abstractmethod
    def compare(self, terms: Terms, event: str | None) -> Finding:
        """Hold the problem, committed to under this event, to what the user knows of it."""

    @abstractmethod
    def assumptions(self, terms: Terms) -> list[str]:
        """Say what `compare` leaves on trust."""

    def table_digest(self) -> str | None:
        """Identify the names and populations, if a table of them can stand for an occasion in check 10."""
        return None

    @abstractmethod
    def proportions(self) -> str:
        """Identify the problem's weights, whatever their order or scale, for the audit.

        The names are part of this only where unrelated draws could share the weights by chance.
        """

    def is_distinctive(self) -> bool:
        """Say whether equal `proportions` mean one table even if every name differs."""
        return False

    @abstractmethod
    def traits(self) -> dict[str, object]:
        """Return, by name, the ways in which two problems of the same `proportions` can differ."""

    @abstractmethod
    def describe(self) -> str:
        """Say in one line what is drawn, and on which terms."""

    @abstractmethod
    def details(self) -> Listing | None:
        """Return every term that `describe` has no room for."""

    @abstractmethod
    def listing(self, result: R) -> Listing:
        """Return the outcome as a person reads it."""

    def further_listing(self, result: R) -> Listing | None:
        """Return the part of the outcome that a person reads second, such as a waiting list."""
        return None

    @abstractmethod
    def sheet(self, result: R) -> tuple[Sequence[str], Iterable[Sequence[object]]]:
        """Return the outcome's header and rows for a spreadsheet."""

    @staticmethod
    @abstractmethod
    def json_of_member(name: str) -> str:
        """Return text that is in a problem's canonical JSON exactly when someone of this name takes part."""
