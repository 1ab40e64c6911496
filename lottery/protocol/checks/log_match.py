"""Lay a transcript against the user's log, and gather the cosignatures that both hold."""

from lottery.protocol.checks.ground import Pinned
from lottery.protocol.checks.log_summary import LogView
from lottery.protocol.checks.witnessing import Sightings, Times
from lottery.protocol.evidence.attachments import Shown
from lottery.protocol.evidence.merkle import leaf_hash
from lottery.protocol.transcript.document import Transcript
from lottery.protocol.values.encoding import canonical
from lottery.protocol.values.finding import Finding


def log_mismatch(transcript: Transcript, shown: Shown, log: LogView) -> Finding | None:
    """Give check 10 for a log that is unsound, foreign, forked or too short (section 9)."""
    if str(log.signer) != transcript.opening.record.signer:
        return "fail", f"The log you gave belongs to another key, {log.signer}."
    if log.fault:
        return "fail", f"The log you gave is damaged or false: {log.fault}"
    size = log.tree.size
    other_roots = any(point.size <= size and point.root != log.tree.root(point.size) for point in shown.checkpoints)
    if other_roots or any(index < size and log.leaf(index) != leaf for leaf, index in shown.positions.items()):
        return "fail", "The log disagrees with a checkpoint in this file: the signer has forked or rewritten it."

    own = log.ceremonies.get(transcript.commitment)
    logged = (own.opening_index, own.closing_index) if own else (None, None)
    for what, entry, index in zip(("opening", "closing"), transcript.entries, logged, strict=False):
        if index is None and log.latest_time <= entry.record.time:
            return "unproven", "The log you gave ends too early for this file. Get a newer one."
        if index is None:
            return "fail", f"The log does not hold this {what}, although it holds later entries."
        if log.leaf(index) != leaf_hash(canonical(entry)):
            return "fail", f"The log holds a different {what} for this commitment."
    return None


def sightings_of_opening(transcript: Transcript, shown: Shown, log: LogView | None, pinned: Pinned) -> Times:
    """For check 8, any tree that holds the opening will do. `log` is None unless it holds the transcript."""
    times: Times = {}
    if log:
        times = log.sightings.of_entry(log.ceremonies[transcript.commitment].opening_index, pinned.witness_keys)
    for witness, _, time in shown.cosigned:
        times[witness] = min(time, times.get(witness, time))
    return times


def sightings_of_log(shown: Shown, log: LogView, pinned: Pinned) -> Sightings:
    """For check 10, only this log's checkpoints count: a larger one may be of a fork."""
    sightings = log.sightings.among(pinned.witness_keys)
    for witness, checkpoint, time in shown.cosigned:
        if checkpoint.size <= log.tree.size and checkpoint.root == log.tree.root(checkpoint.size):
            sightings.add(witness, checkpoint.size, time)
    return sightings
