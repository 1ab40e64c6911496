"""Replay a whole log, trusting nothing but the signer's key: signatures, tree and every draw (section 9)."""

from collections.abc import Iterator, Sequence
from typing import cast

from lottery.apportion.infeasible import Infeasible
from lottery.errors import CheckFailed
from lottery.protocol.checks.consistency import (
    check_inputs,
    check_seeds,
    check_signatures,
    check_timeline,
)
from lottery.protocol.checks.ground import Ground
from lottery.protocol.checks.log_summary import LoggedCeremony, LogView
from lottery.protocol.evidence.attachments import check_timestamps
from lottery.protocol.evidence.checkpoints import check_checkpoint
from lottery.protocol.evidence.notes import check_cosignature
from lottery.protocol.kinds.known import kind_of
from lottery.protocol.log.export import Header, Line, log_format
from lottery.protocol.seeds.drand import Chain
from lottery.protocol.transcript.document import check_problem_of
from lottery.protocol.transcript.records import Cancel, Closing, Draw, Entry, Opening, check_record, state_after
from lottery.protocol.values.encoding import canonical, digest
from lottery.protocol.values.finding import Finding
from lottery.protocol.values.keys import WITNESS, parse_key
from lottery.protocol.values.text import FormatError


class UnsoundLog(CheckFailed):
    """A log fails its replay. `index` is the first bad entry, or None if the fault is the log's as a whole."""

    def __init__(self, fault: str, index: int | None = None) -> None:
        super().__init__(fault if index is None else f"entry {index} of the log is bad: {fault}")
        self.index = index


class Replay:
    def __init__(self, header: Header, chains: Sequence[Chain] = ()) -> None:
        self.header = header
        self.view = LogView(parse_key(header.signer))
        self.draws_on_unknown_chains = 0
        self._ground = Ground(chains=chains)
        self._open: dict[str, Entry[Opening]] = {}

    def checked(self, lines: Iterator[Line]) -> Iterator[Line]:
        """Yield each line once it has passed, and raise `UnsoundLog` at the first that does not."""
        tree = self.view.tree
        while True:
            index = tree.size
            try:
                if (line := next(lines, None)) is None:
                    break
                self._check_line(line)
            except (FormatError, Infeasible) as error:
                raise UnsoundLog(str(error).replace("\n", " "), index) from None
            yield line
        try:
            head = check_checkpoint(self.header.checkpoint, self.view.signer)
        except FormatError as error:
            raise UnsoundLog(f"the log's own checkpoint is bad: {error}") from None
        if head.size > tree.size:
            raise UnsoundLog(f"it is missing, as the log's checkpoint counts {head.size} entries.", tree.size)
        if head.size < tree.size:
            raise UnsoundLog("it lies past the end of the log's checkpoint.", head.size)
        if head.root != tree.root():
            raise UnsoundLog("the log's own checkpoint is of another tree.")
        due = log_format(any(ceremony.event for ceremony in self.view.ceremonies.values()))
        if self.header.format != due:
            raise UnsoundLog(f"the export's format is {self.header.format}, but its entries make it {due}.")

    def _check_line(self, line: Line) -> None:
        view, record = self.view, line.entry.record
        if line.index != view.tree.size:
            raise FormatError(f"it is missing, and entry {line.index} stands in its place.")
        check_record(record)
        if (line.problem is None) != isinstance(record, Cancel) or (
            line.timestamps and not isinstance(record, Opening)
        ):
            raise FormatError("it lacks its problem, or has an attachment that does not belong to it.")
        if isinstance(record, Opening):
            self._check_opening(cast("Entry[Opening]", line.entry), line)
        else:
            self._check_closing(cast("Entry[Closing]", line.entry), line)

        view.tree.append(canonical(line.entry))
        view.latest_time = max(view.latest_time, record.time)
        checkpoint = check_checkpoint(line.checkpoint, view.signer)
        if (checkpoint.size, checkpoint.root) != (view.tree.size, view.tree.root()):
            raise FormatError("it is not the entry that the signed checkpoint has in this place.")
        for item in line.cosignatures:
            witness = parse_key(item.witness, WITNESS)
            time = check_cosignature(checkpoint.note.with_signature(item.line()), witness)
            view.sightings.add(witness, checkpoint.size, time)

    def _check_opening(self, entry: Entry[Opening], line: Line) -> None:
        commitment = entry.record.commitment
        if entry.record.signer != self.header.signer:
            raise FormatError("it names another signer than the log's.")
        if commitment in self.view.ceremonies:
            raise FormatError("it repeats an earlier opening.")
        self._check_ceremony(entry, None, line)
        check_timestamps(line.timestamps, commitment)
        self._open[commitment] = entry
        opening = entry.record
        self.view.ceremonies[commitment] = LoggedCeremony(
            opening.inputs, opening.event_name, opening.draw_at, line.index
        )

    def _check_closing(self, entry: Entry[Closing], line: Line) -> None:
        if (opening := self._open.pop(entry.record.commitment, None)) is None:
            closed = entry.record.commitment in self.view.ceremonies
            raise FormatError("it closes a ceremony " + ("for the second time." if closed else "that was not opened."))
        self._check_ceremony(opening, entry, line)
        ceremony = self.view.ceremonies[entry.record.commitment]
        ceremony.closing_index, ceremony.state = line.index, state_after(entry.record)

    def _check_ceremony(self, opening: Entry[Opening], closing: Entry[Closing] | None, line: Line) -> None:
        """Run checks 1 to 6. A cancel has no problem, and needs only checks 3 and 4."""
        _require(check_signatures(opening, closing))
        _require(check_timeline(opening.record, closing.record if closing else None, self._ground))
        if line.problem is None:
            return
        kind = kind_of(line.problem)
        check_problem_of(opening.record, kind)
        _require(check_inputs(kind, opening.record, self._ground))
        kind.check_feasible()
        if closing and isinstance(closing.record, Draw):
            seeds = check_seeds(opening.record, closing.record, self._ground)
            _require(seeds)
            self.draws_on_unknown_chains += seeds[0] == "unproven"
            result = kind.draw(closing.record.commitment, closing.record.seeds)
            if digest(result) != closing.record.result:
                raise FormatError("its result is not what its seed gives.")


def summarise(header: Header, lines: Iterator[Line], chains: Sequence[Chain]) -> LogView:
    """Replay a log for check 10. An unsound one gives a view with a `fault`."""
    replay = Replay(header, chains)
    tables = replay.view.tables
    try:
        for line in replay.checked(lines):
            record = line.entry.record
            if isinstance(record, Opening) and line.problem and record.inputs not in tables:
                tables[record.inputs] = kind_of(line.problem).table_digest()
    except UnsoundLog as error:
        replay.view.fault = str(error)
    return replay.view


def _require(finding: Finding) -> None:
    status, detail = finding
    if status == "fail":
        raise FormatError(detail[:1].lower() + detail[1:])
