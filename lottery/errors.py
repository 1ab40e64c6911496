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


def brief(record: object) -> str:
    """A repr that stays short however large the table: plain fields are shown, and collections are counted."""
    names = getattr(record, "__struct_fields__", None) or getattr(record, "__dataclass_fields__", ())
    parts = []
    for name, value in ((name, getattr(record, name)) for name in names):
        if isinstance(value, str | int):
            parts.append(f"{name}={quoted(str(value), 30) if isinstance(value, str) else value}")
        elif isinstance(value, list | tuple | dict):
            parts.append(f"{len(value):,} {name}")
    return f"<{type(record).__name__}: {', '.join(parts)}>" if parts else f"<{type(record).__name__}>"
