"""Dates that the log, its witnesses or the auditor's clock put in doubt."""

from collections.abc import Iterator
from datetime import timedelta
from itertools import pairwise

from lottery.errors import quoted
from lottery.protocol.transcript.records import Cancel
from lottery.protocol.values.times import to_seconds, to_time
from lottery.roles.auditor.findings import Finding
from lottery.roles.auditor.survey import Audited, Sighting, Survey, finding

# Honest clocks differ a little, and a request takes time to reach a witness.
SKEW_SECONDS = 300


def doubtful_dates(survey: Survey, now: int, grace: timedelta) -> Iterator[Finding]:
    yield from _cancels(survey)
    yield from _future_entries(survey, now)
    for index, (before, entry) in enumerate(pairwise(survey.entries), 1):
        if entry.time < before.time:
            detail = f"Entry {index} is dated {entry.time}, but the one before it {before.time}."
            yield finding("time-reversal", [before.ceremony, entry.ceremony], detail)
    for one in survey.ceremonies:
        if one.state == "open" and timedelta(seconds=now - to_seconds(one.opening.draw_at)) > grace:
            detail = f"The draw was set for {one.opening.draw_at}, and this log shows no draw and no cancellation."
            yield finding("overdue", [one], detail)


def _cancels(survey: Survey) -> Iterator[Finding]:
    latest = None
    for index, (ceremony, _, sightings) in enumerate(survey.entries):
        cancel = ceremony.closing
        if index == ceremony.closing_index and isinstance(cancel, Cancel):
            yield from _judged(survey, ceremony, cancel, latest)
        latest = max([*sightings, *([latest] if latest else [])], key=lambda seen: seen.time, default=None)


def _judged(survey: Survey, ceremony: Audited, cancel: Cancel, without_it: Sighting | None) -> Iterator[Finding]:
    """`without_it` is the latest cosignature of a log that did not yet hold the cancel."""
    draw_at, reason = ceremony.opening.draw_at, f"The reason given: {quoted(cancel.reason)}."
    cleared, seed_time = survey.is_cleared(ceremony), to_seconds(draw_at)
    # A slow witness does not outweigh a majority, unless that majority may be the organiser's puppets.
    doubted_from = seed_time if cleared else min(to_seconds(cancel.time) + SKEW_SECONDS + 1, seed_time)
    if cancel.time >= draw_at:
        detail = f"Cancelled at {cancel.time}, when the seed could already be known (from {draw_at}). {reason}"
        yield finding("late-cancel", [ceremony], detail)
    elif without_it and without_it.time >= doubted_from and not (cleared and survey.trusted):
        detail = (
            f"The cancel is dated {cancel.time}, but at {to_time(without_it.time)} {without_it.witness.name} cosigned "
            f"the log without it. The seed could be known from {draw_at}. {reason}"
        )
        yield finding("backdated-cancel", [ceremony], detail)
    elif not cleared:
        detail = f"The cancel is dated {cancel.time}, and the seed could be known from {draw_at}. {reason}"
        yield finding("unwitnessed-cancel", [ceremony], detail)


def _future_entries(survey: Survey, now: int) -> list[Finding]:
    found, earliest = [], None
    for index in reversed(range(len(survey.entries))):
        ceremony, time, sightings = survey.entries[index]
        earliest = min([*sightings, *([earliest] if earliest else [])], key=lambda seen: seen.time, default=None)
        if earliest and to_seconds(time) > earliest.time + SKEW_SECONDS:
            why = f"{earliest.witness.name} had cosigned it by {to_time(earliest.time)}"
        elif to_seconds(time) > now + SKEW_SECONDS:
            why = f"by your clock it is now {to_time(now)}"
        else:
            continue
        found.append(finding("future-entry", [ceremony], f"Entry {index} is dated {time}, but {why}."))
    return found[::-1]
