"""The protocol's exact decimals: populations, and the numbers of a seed."""

import re

POPULATION = re.compile(r"(0|[1-9][0-9]{0,17})(\.[0-9]{0,17}[1-9])?")
_PLAIN_DECIMAL = re.compile(r"([0-9]+)(?:\.([0-9]+))?")


def tidy_decimal(typed: str) -> str:
    """Drop the spare zeros of a plain decimal. Anything else comes back as it was."""
    if not (parts := _PLAIN_DECIMAL.fullmatch(typed)):
        return typed
    whole, decimals = parts[1].lstrip("0") or "0", (parts[2] or "").rstrip("0")
    return f"{whole}.{decimals}" if decimals else whole
