"""What an audit can say, and what each thing means to a lay reader."""

from dataclasses import dataclass
from typing import NamedTuple


class Topic(NamedTuple):
    heading: str
    meaning: str


# Questions for the organiser.
FINDINGS = {
    "unsound-log": Topic(
        "The log does not hold together",
        "A signature, a proof or a result in it is false. The audit covers only the entries before the fault.",
    ),
    "other-signer": Topic(
        "The log is signed by another key",
        "Anyone can make a key and a log. This one says nothing about the organiser whose key you gave.",
    ),
    "reopened-event": Topic(
        "An event was opened again",
        "Only the first opening of an event counts, unless witnesses saw it cancelled before any seed was known. "
        "Otherwise the organiser may have dropped an outcome that they did not like.",
    ),
    "repeated-inputs": Topic(
        "The same draw was opened more than once",
        "These ceremonies name no event, so nothing shows which was meant. The organiser could show the better one.",
    ),
    "same-populations": Topic(
        "The same table was opened on other terms",
        "These ceremonies name no event, so nothing shows which was meant. The organiser could show the better one.",
    ),
    "open-together": Topic(
        "Similar ceremonies were open at the same time",
        "They could pass for each other. Ask which one was announced, and check it with the notice that was published.",
    ),
    "late-cancel": Topic(
        "A ceremony was cancelled when its seed could be known",
        "The organiser may have seen the outcome first. Anyone who has the seed can still work that outcome out.",
    ),
    "backdated-cancel": Topic(
        "A witness contradicts the date of a cancel",
        "Either the cancel was made later than it says, or the witness was handed an old copy of the log.",
    ),
    "weak-seed": Topic(
        "A seed could be tried in advance",
        "With few possible seeds, or with secrets that they know, an organiser can try titles until every seed suits.",
    ),
    "reused-seed": Topic("A seed was used more than once", "A seed that has been seen before is no surprise."),
    "future-entry": Topic(
        "An entry is dated in the future",
        "The organiser's clock was wrong, or was set forward to draw before the announced time.",
    ),
    "time-reversal": Topic(
        "The log's dates run backwards",
        "Entries are written in order, so a clock was wrong, or was set back to make an entry look earlier.",
    ),
    "overdue": Topic(
        "A draw is overdue",
        "An outcome may be being withheld, or your copy of the log may be old.",
    ),
}

# Limits on what the log can show. An honest log has these too.
NOTES = {
    "unwitnessed-cancel": Topic(
        "The date of a cancel is only the organiser's word",
        "It is dated before the seed could be known, but too few witnesses saw it by then to confirm that.",
    ),
    "same-table": Topic(
        "One table served several events in turn",
        "That is normal for a draw that recurs. Each event should have had its own published notice.",
    ),
    "unknown-chain": Topic(
        "A seed comes from an unknown drand chain",
        "Whoever holds that chain's key knows every round in advance. Its seeds were not checked.",
    ),
}


@dataclass(frozen=True, repr=False)
class Finding:
    """A finding or a note. `ceremonies` are IDs, and `titles` theirs."""

    kind: str
    ceremonies: tuple[str, ...]
    detail: str
    titles: tuple[str, ...] = ()

    @property
    def heading(self) -> str:
        return (FINDINGS | NOTES)[self.kind].heading

    @property
    def meaning(self) -> str:
        return (FINDINGS | NOTES)[self.kind].meaning

    def __repr__(self) -> str:
        more = len(self.ceremonies) - 3
        return f"<Finding {self.kind}: {', '.join(self.ceremonies[:3])}{f' and {more:,} more' * (more > 0)}>"

    def to_dict(self) -> dict[str, object]:
        return {**vars(self), "heading": self.heading, "meaning": self.meaning}
