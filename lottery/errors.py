"""Refusals that a user can act on, and safe ways to show untrusted text in them."""

import unicodedata

_UNSAFE_CATEGORIES = {"Cc", "Cs", "Zl", "Zp"}
_DIRECTION_CONTROLS = set("\u202a\u202b\u202c\u202d\u202e\u2066\u2067\u2068\u2069")


class LotteryError(Exception):
    """Unusable input or a refused step. The message gives the cause, and `hint` the way out."""

    def __init__(self, message: str, hint: str | None = None) -> None:
        super().__init__(message)
        self.hint = hint


class CheckFailed(LotteryError):
    """Something that was checked proved false, as opposed to unusable."""


def escaped(text: str) -> str:
    """Spell out every character that could move a cursor, break a line or reverse one."""
    if text.isprintable():
        return text
    return "".join(ascii(char)[1:-1] if _is_unsafe(char) else char for char in text)


def _is_unsafe(char: str) -> bool:
    return char in _DIRECTION_CONTROLS or unicodedata.category(char) in _UNSAFE_CATEGORIES


def quoted(text: str, limit: int = 80) -> str:
    """Show untrusted text inside a message: escaped, shortened and in quotes."""
    return f'"{escaped(text[:limit])}{"..." if len(text) > limit else ""}"'


def counted(number: int, singular: str, plural: str | None = None) -> str:
    """Return "1 seat" or "1,200 seats"."""
    return f"{number:,} {singular if number == 1 else plural or singular + 's'}"
