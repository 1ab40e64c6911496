"""Events, their witnesses and their notices (section 3)."""

import re
import unicodedata
from collections.abc import Sequence
from itertools import pairwise

from lottery.errors import quoted
from lottery.protocol.values.encoding import digest
from lottery.protocol.values.keys import WITNESS, parse_key
from lottery.protocol.values.text import WHITE_SPACE, FormatError

MAX_EVENT_LENGTH = 64
MAX_WITNESSES = 16
NOTICE_DIGITS = 40
_EVENT = re.compile("[a-z0-9]+(-[a-z0-9]+)*")


def notice_of(event: str, signer: str, witnesses: Sequence[str]) -> str:
    return f"{event}@{digest({'event': event, 'signer': signer, 'witnesses': witnesses})[:NOTICE_DIGITS]}"


def is_event(text: str) -> bool:
    return len(text) <= MAX_EVENT_LENGTH and bool(_EVENT.fullmatch(text))


def check_event(event: str) -> None:
    if not is_event(event):
        plain = re.sub("[\u0300-\u036f]", "", unicodedata.normalize("NFKD", event[:200].casefold()))
        example = "-".join(re.findall("[a-z0-9]+", plain))[:MAX_EVENT_LENGTH].rstrip("-") or "house-2030"
        raise FormatError(
            f"the event {quoted(event)} is not a name of up to {MAX_EVENT_LENGTH} characters: a to z, digits, and "
            "single hyphens between them.",
            f"write a name such as {example}.",
        )


def check_witnesses(witnesses: Sequence[str], signer: str) -> None:
    if len(witnesses) > MAX_WITNESSES:
        raise FormatError(f"an opening names at most {MAX_WITNESSES} witnesses, not {len(witnesses):,}.")
    public_keys = {parse_key(witness, WITNESS).public for witness in witnesses}
    if len(public_keys) < len(witnesses):
        raise FormatError("two of the opening's witnesses have one public key.")
    if parse_key(signer).public in public_keys:
        raise FormatError("the signer's own key is among the opening's witnesses.")
    if any(first > second for first, second in pairwise(witnesses)):
        raise FormatError("the opening's witnesses are not in ascending order.")


def tidy_event(typed: str) -> str:
    if not isinstance(typed, str):
        raise FormatError(f"an event is named by text, not by a {type(typed).__name__}.")
    event = typed.strip().lower()
    if "@" in event and is_event(name := event.partition("@")[0]):
        raise FormatError(f"{quoted(typed)} looks like a notice.", f"its event is {name}.")
    check_event(event)
    return event


def tidy_notice(typed: str) -> str:
    notice = WHITE_SPACE.sub("", typed).lower()
    event, at, digits = notice.partition("@")
    if at and is_event(event) and re.fullmatch(f"[0-9a-f]{{{NOTICE_DIGITS}}}", digits):
        return notice
    fault = f"is not an event's name, @, and {NOTICE_DIGITS} hex digits"
    if at and is_event(event):
        stray = re.search("[^0-9a-f]", digits)
        fault = (
            f"holds {quoted(stray[0])} after the @, where only 0-9 and a-f can stand"
            if stray
            else f"has {len(digits)} digits after the @, not {NOTICE_DIGITS}"
        )
    raise FormatError(f"the notice {quoted(typed, 120)} {fault}.", "copy it whole from the official announcement.")
