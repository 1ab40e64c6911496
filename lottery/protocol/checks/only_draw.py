"""Check 10: no other ceremony could have taken this one's place."""

from lottery.errors import counted
from lottery.protocol.checks.ground import Pinned
from lottery.protocol.checks.log_summary import LoggedCeremony, LogView
from lottery.protocol.checks.witnessing import Sightings, is_witnessed
from lottery.protocol.transcript.document import Transcript
from lottery.protocol.transcript.records import ID_LENGTH
from lottery.protocol.values.finding import Finding
from lottery.protocol.values.times import to_seconds

NO_LOG: Finding = "unproven", "The organiser could have run other draws and shown only this one. To check: --log FILE."
_RIVALS_NAMED = 5


class OnlyDraw:
    """A transcript in a sound log that holds it."""

    def __init__(self, transcript: Transcript, log: LogView, sightings: Sightings, pinned: Pinned) -> None:
        self.transcript, self.log, self.sightings, self.pinned = transcript, log, sightings, pinned
        self.own = log.ceremonies[transcript.commitment]

    def check(self, table_matched: bool) -> Finding:
        status, detail = self._first_that_holds(table_matched)
        return status, f"{detail} {self._scope()}"

    def _first_that_holds(self, table_matched: bool) -> Finding:
        """The rows of the protocol's table, in order."""
        pinned, rivals = self.pinned, self._rivals()
        if pinned.event and (live := [key for key, rival in rivals.items() if rival.state != "cancelled"]):
            return (
                "fail",
                f"The event was opened before, as {self._named(live)}, and the first opening is the one that counts.",
            )
        if doubtful := [key for key, rival in rivals.items() if not self._is_cleared(rival)]:
            return "unproven", self._doubt(doubtful)
        cleared = f" Cancelled in time, before witnesses: {self._named(list(rivals))}." if rivals else ""
        if pinned.commitment and not pinned.witness_sets:
            return "pass", "The log holds the ceremony whose commitment you gave, and no rival to it."
        if not (pinned.event or pinned.commitment or table_matched):
            return "unproven", self._no_occasion()
        if not self._witnessed(self.own.opening_index, before=self.own.draw_at):
            return "unproven", self._no_early_witness()
        if not (self.transcript.draw and self._witnessed(self.own.closing_index)):
            return "unproven", self._no_late_witness()
        return (
            "pass",
            f"No rival stands. The witnesses saw this opening before {self.own.draw_at}, and its draw.{cleared}",
        )

    def _rivals(self) -> dict[str, LoggedCeremony]:
        others = ((key, other) for key, other in self.log.ceremonies.items() if other is not self.own)
        return {
            key: other
            for key, other in others
            if self._is_earlier_opening(other) or (not self.pinned.event and self._has_same_table(other))
        }

    def _is_earlier_opening(self, other: LoggedCeremony) -> bool:
        return (
            other.event is not None and other.event == self.own.event and other.opening_index < self.own.opening_index
        )

    def _has_same_table(self, other: LoggedCeremony) -> bool:
        table = self.log.tables[self.own.inputs]
        return other.inputs == self.own.inputs or (table is not None and table == self.log.tables[other.inputs])

    def _is_cleared(self, rival: LoggedCeremony) -> bool:
        deadline = min(rival.draw_at, self.own.draw_at)
        return rival.state == "cancelled" and self._witnessed(rival.closing_index, before=deadline)

    def _witnessed(self, index: int | None, before: str | None = None) -> bool:
        deadline = None if before is None else to_seconds(before)
        return index is not None and is_witnessed(self.pinned.witness_sets, self.sightings, index, deadline)

    def _named(self, commitments: list[str]) -> str:
        named = [f"{key[:ID_LENGTH]} ({self.log.ceremonies[key].state})" for key in commitments[:_RIVALS_NAMED]]
        more = len(commitments) - len(named)
        return ", ".join(named) + f" and {more:,} more" * (more > 0)

    def _doubt(self, commitments: list[str]) -> str:
        rivals = [self.log.ceremonies[key] for key in commitments]
        what = "event" if all(map(self._is_earlier_opening, rivals)) else "table"
        detail = f"The same {what} was also opened as {self._named(commitments)}."
        if any(rival.state == "cancelled" for rival in rivals):
            detail += " A cancel counts only if pinned witnesses saw it before either seed could be known."
        if self.own.event and not self.pinned.event:
            detail += " To say which occasion you mean: --notice NOTICE."
        return detail

    def _no_occasion(self) -> str:
        pin = (
            "--notice NOTICE"
            if self.own.event
            else "--commitment HEX as you saw it beforehand, or --inputs TABLE with --witness KEY"
        )
        return (
            "Nothing you gave says which draw is meant, so one with a slightly different table could have been shown. "
            f"To say: {pin}."
        )

    def _no_early_witness(self) -> str:
        if not self.pinned.witness_sets:
            pin = (
                "--notice NOTICE"
                if self.transcript.opening.record.witness_keys
                else "--witness KEY, or --commitment HEX as you saw it beforehand"
            )
            return f"With no witness, the organiser could keep one log for each outcome. To rule that out: {pin}."
        return (
            f"Too few witnesses cosigned the opening before {self.own.draw_at}, so the organiser could have kept one "
            f"log for each outcome. {self._majorities()}"
        )

    def _no_late_witness(self) -> str:
        if not self.transcript.draw:
            return "There is no draw for the witnesses to have seen."
        return (
            "Too few witnesses have cosigned the draw, so the log could have been cut back past a cancel. "
            f"{self._majorities()} Ask the organiser for a newer log."
        )

    def _majorities(self) -> str:
        return f"It takes {' and '.join(f'{one.majority} of {one.size}' for one in self.pinned.witness_sets)}."

    def _scope(self) -> str:
        scope = (
            f"This speaks for one log, up to its checkpoint of {counted(self.log.tree.size, 'entry', 'entries')}; "
            f"it holds {counted(len(self.log.ceremonies) - 1, 'other ceremony', 'other ceremonies')}."
        )
        if self.own.state != self.transcript.state:
            scope += f" The log shows that this ceremony has since been {self.own.state}."
        return scope
