"""Check 7: the key is the organiser's."""

from lottery.protocol.checks.ground import Ground
from lottery.protocol.transcript.records import Opening
from lottery.protocol.values.finding import Finding


def check_signer(opening: Opening, ground: Ground) -> Finding:
    if ground.signer is not None and str(ground.signer) != opening.signer:
        return "fail", f"The file's key is {opening.signer}, which is not the one you gave."
    if ground.notice not in (None, opening.notice):
        return "fail", _other_notice(opening, ground.notice or "")
    if ground.notice:
        return "pass", "The file's event, key and witnesses are those of the notice you gave."
    if ground.signer:
        return "pass", "The file's key is the one you gave."
    pin = (
        "--notice NOTICE, from the official announcement" if opening.notice else "--signer KEY, from a source you trust"
    )
    return "unproven", f"Anyone can make a key. To prove whose this is: {pin}."


def _other_notice(opening: Opening, notice: str) -> str:
    event = notice.partition("@")[0]
    if opening.event_name is None:
        return f"You gave a notice for {event}, but this ceremony names no event."
    if opening.event_name != event:
        return f"You gave a notice for {event}, but this ceremony is for {opening.event_name}."
    return f"Your notice is not this file's: it is mistyped, or {event} was opened with another key or other witnesses."
