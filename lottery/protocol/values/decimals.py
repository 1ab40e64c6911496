"""The protocol's exact decimals: populations, and the numbers of a seed."""

import re
from numbers import Integral

from lottery.protocol.values.text import FormatError

POPULATION = re.compile(r"(0|[1-9][0-9]{0,17})(\.[0-9]{0,17}[1-9])?")
_PLAIN_DECIMAL = re.compile(r"([0-9]+)(?:\.([0-9]+))?")


def tidy_decimal(typed: str) -> str:
    """Drop the spare zeros of a plain decimal. Anything else comes back as it was."""
    if not (parts := _PLAIN_DECIMAL.fullmatch(typed)):
        return typed
    whole, decimals = parts[1].lstrip("0") or "0", (parts[2] or "").rstrip("0")
    return f"{whole}.{decimals}" if decimals else whole


def whole_number(value: object, what: str) -> int:
    """Return a program's integer, such as numpy's, as Python's own."""
    if isinstance(value, bool) or not isinstance(value, Integral):
        raise FormatError(f"{what} must be a whole number, not {type(value).__name__}.")
    return int(value)
