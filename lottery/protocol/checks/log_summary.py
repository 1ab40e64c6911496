"""What check 10 needs to know of a whole log."""

from msgspec import Struct, field

from lottery.protocol.checks.witnessing import Sightings
from lottery.protocol.evidence.merkle import Tree
from lottery.protocol.transcript.records import State
from lottery.protocol.values.keys import VerifierKey


class LoggedCeremony(Struct):
    inputs: str
    event: str | None
    draw_at: str
    opening_index: int
    closing_index: int | None = None
    state: State = "open"


class LogView(Struct):
    """A replayed log. If `fault` is set the log is unsound, and the rest covers only what came before it."""

    signer: VerifierKey
    tree: Tree = field(default_factory=Tree)
    ceremonies: dict[str, LoggedCeremony] = field(default_factory=dict)  # By commitment.
    tables: dict[str, str | None] = field(default_factory=dict)  # Each `table_digest`, by inputs.
    sightings: Sightings = field(default_factory=Sightings)
    latest_time: str = ""
    fault: str | None = None

    def leaf(self, index: int | None) -> bytes | None:
        return None if index is None else self.tree.node(0, index)
