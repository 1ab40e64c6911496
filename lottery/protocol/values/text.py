"""The protocol's text (section 1): what a verifier accepts, and how typed text is tidied into it."""

import re
import unicodedata
from collections.abc import Sequence

from lottery.errors import LotteryError, quoted
from lottery.protocol.values.composition import composed, is_composed
from lottery.protocol.values.limits import MAX_NAME_LENGTH, MAX_TEXT_LENGTH

# Unicode's White_Space. Python's \s would also take four control characters.
WHITE_SPACE = re.compile("[\t-\r \x85\xa0\u1680\u2000-\u200a\u2028\u2029\u202f\u205f\u3000]+")
_FORBIDDEN = re.compile("[\x00-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069\ud800-\udfff]")


class FormatError(LotteryError):
    """A value breaks a rule of the protocol."""


def text_fault(text: str, limit: int = MAX_TEXT_LENGTH) -> str | None:
    """Say why `text` is not protocol text, to follow its name in a sentence; None if it is."""
    if not text:
        return "is empty"
    if len(text) > limit:
        return f"has {len(text):,} characters, and the limit is {limit:,}"
    if found := _FORBIDDEN.search(text):
        if unicodedata.category(found[0]) == "Cs":
            return "is not valid Unicode"
        return f"holds the control character U+{ord(found[0]):04X}"
    if text[0] == " " or text[-1] == " " or "  " in text:
        return "has a space at one end, or two spaces together"
    if not is_composed(text):
        return "is not in Unicode's composed form (NFC)"
    return None


def check_text(text: str, what: str, limit: int = MAX_TEXT_LENGTH) -> None:
    if fault := text_fault(text, limit):
        raise FormatError(f"{what} {quoted(text)} {fault}.")


def check_names(names: Sequence[str], what: str = "the name") -> None:
    """Joined by a bar, sound names make one sound text, which is far faster to check. Only a doubt is traced."""
    joined = "|".join(names)
    fits = all(names) and max(map(len, names)) <= MAX_NAME_LENGTH
    if not fits or " |" in joined or "| " in joined or text_fault(joined, len(joined)):
        for name in names:
            check_text(name, what, MAX_NAME_LENGTH)


def normalised(typed: str) -> str:
    """Collapse white space, trim and compose. The result may still have a `text_fault`."""
    return composed(WHITE_SPACE.sub(" ", typed).strip(" "))


def tidy_text(typed: str, what: str, limit: int = MAX_TEXT_LENGTH) -> str:
    """Return typed text as protocol text that is safe to commit to, or raise `FormatError`."""
    text = normalised(typed)
    check_text(text, what, limit)
    # A later Unicode may give an unassigned character a place in NFC, and the transcript would stop verifying.
    if not text.isprintable() and (new := [char for char in text if unicodedata.category(char) == "Cn"]):
        raise FormatError(
            f"{what} {quoted(text)} holds U+{ord(new[0]):04X}, "
            f"which Unicode {unicodedata.unidata_version} does not define."
        )
    return text
