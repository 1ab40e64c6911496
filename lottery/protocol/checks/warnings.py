"""What fails none of the ten checks, and should still give a reader pause."""

from collections.abc import Iterator

from lottery.errors import counted
from lottery.protocol.checks.ground import Pinned
from lottery.protocol.checks.log_summary import LogView
from lottery.protocol.checks.witnessing import Sightings
from lottery.protocol.seeds.sources import Drand
from lottery.protocol.transcript.document import Transcript
from lottery.protocol.values.times import to_seconds

_KNOWN_EARLY = "So the seed was known earlier than the file says, and the rules may have been written to suit it."


def clock_warnings(transcript: Transcript, now: int) -> Iterator[str]:
    draw_at = transcript.opening.record.draw_at
    is_due = to_seconds(draw_at) <= now
    if transcript.state == "open" and is_due:
        yield (
            f"the time of the draw, {draw_at}, has passed, so the seed may be known. "
            "Pinning this announcement's commitment now proves nothing."
        )
    if not is_due and _rests_on_draw_at(transcript):
        yield f"the draw is already made, but by this machine's clock its time, {draw_at}, has not come. {_KNOWN_EARLY}"


def log_warnings(transcript: Transcript, log: LogView, sightings: Sightings, pinned: Pinned) -> Iterator[str]:
    """For a sound log that holds the transcript."""
    own = log.ceremonies[transcript.commitment]
    if own.state != transcript.state:
        yield f"this file is out of date: the log shows that the ceremony has since been {own.state}."
    if own.closing_index is not None and _rests_on_draw_at(transcript):
        seen = sightings.of_entry(own.closing_index, pinned.witness_keys)
        if any(witnesses.who_saw(seen, to_seconds(own.draw_at)) for witnesses in pinned.witness_sets):
            yield f"by its own clock, a witness saw the finished draw before its time, {own.draw_at}. {_KNOWN_EARLY}"
    later = sum(
        other.event == own.event and other.opening_index > own.opening_index and other.state != "cancelled"
        for other in log.ceremonies.values()
    )
    if own.event and later:
        advice = (
            "Check that too, with its own transcript."
            if own.state == "cancelled"
            else "Only the first counts, so make sure that no later one is being acted on."
        )
        yield f"the log holds {counted(later, 'later draw')} for the same event. {advice}"


def _rests_on_draw_at(transcript: Transcript) -> bool:
    """Check 8 assumes that no seed came before `draw_at`. Only drand's is sure not to."""
    return transcript.state == "drawn" and not all(isinstance(s, Drand) for s in transcript.opening.record.sources)
