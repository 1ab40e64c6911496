"""What a witness is signing. It goes to standard error, as standard output may carry the cosignature."""

import sys

from lottery.cli.console.terminal import paragraph, say, warn
from lottery.cli.views.times import with_local_time
from lottery.errors import counted, quoted
from lottery.protocol.transcript.records import ID_LENGTH, Cancel, Draw, Opening
from lottery.protocol.values.times import to_seconds, to_time
from lottery.roles.witness.cosign import Cosigning, Logged

_ENTRIES_AT_A_TERMINAL = 20
_CLOCK_TOLERANCE_SECONDS = 300
_LONGEST_TEXT = 200


def show_cosigning(cosigning: Cosigning, own_key: str, *, everything: bool) -> None:
    news = cosigning.news
    if news is None:
        new = counted(cosigning.checkpoint.size - cosigning.old_size, "new entry", "new entries")
        text = (
            f"this is a bare request. It shows that the log has only grown, by {new}, but no titles, events or times. "
            "To see what you sign, ask for the log's export."
        )
        paragraph(text, "Note: ", "  ", err=True)
        return
    since = "since you last cosigned it" if cosigning.old_size else "that you have not cosigned before"
    say(f"The log has {counted(len(news), 'entry', 'entries')} {since}.", err=True)
    if not everything and sys.stderr.isatty() and len(news) > _ENTRIES_AT_A_TERMINAL:
        say(f"Here are the last {_ENTRIES_AT_A_TERMINAL}. --all shows every one.", err=True)
        news = news[-_ENTRIES_AT_A_TERMINAL:]
    for logged in news:
        say(err=True)
        _show_entry(logged, cosigning.seconds, own_key)
    say(err=True)
    latest = max((logged.record.time for logged in cosigning.news or ()), default=None)
    if latest and to_seconds(latest) > cosigning.seconds + _CLOCK_TOLERANCE_SECONDS:
        warn(f"an entry is dated {latest}, but your clock says {to_time(cosigning.seconds)}. One of the two is wrong.")


def _show_entry(logged: Logged, now: int, own_key: str) -> None:
    record, opening = logged.record, logged.opening
    step = "Opened" if isinstance(record, Opening) else "Drawn" if isinstance(record, Draw) else "Cancelled"
    say(f"{step} {record.commitment[:ID_LENGTH]}, dated {record.time}", bold=True, err=True)
    rows = [
        ("Title", quoted(opening.title, _LONGEST_TEXT)),
        ("Event", opening.event_name or "none"),
        ("Draw at", with_local_time(opening.draw_at, now)),
    ]
    if isinstance(record, Opening) and record.notice:
        rows.append(("Notice", f"{record.notice}, which {'names' if own_key in record.witness_keys else 'omits'} you"))
    if isinstance(record, Cancel):
        rows.append(("Reason", quoted(record.reason, _LONGEST_TEXT)))
    if not isinstance(record, Draw) and now >= to_seconds(opening.draw_at):
        rows.append(("Too late", "The time of the draw has come, so you cannot vouch that this came before the seed."))
    for label, value in rows:
        paragraph(value, f"  {label:<10}", err=True)
