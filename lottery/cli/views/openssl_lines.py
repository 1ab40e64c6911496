"""Shell lines that recompute K and a ticket with openssl alone."""

import string
from collections.abc import Sequence

from lottery.protocol.values.encoding import canonical

# Every other byte is written in octal. So no quote, $, !, % or backslash reaches the shell or printf, and no locale
# or clipboard can alter an accent.
_PLAIN = frozenset((string.ascii_letters + string.digits + ' :,."[](){}_/-').encode())
# A terminal drops input past about 1,000 bytes a line, and a byte can take four characters.
_BYTES_A_LINE = 200
_LAST_WORD = "  sed 's/.* //'"


def openssl_lines(commitment: str, seeds: Sequence[str], name: str) -> list[str]:
    """Return POSIX shell lines that print K, and then the unit's ticket."""
    return ticket_lines(commitment, seeds, [f"ticket:{name}"])


def ticket_lines(commitment: str, seeds: Sequence[str], labels: Sequence[str]) -> list[str]:
    """Return lines that print K, and then the block of each label."""
    *first, last = _hmac(canonical(list(seeds)), commitment)
    key = [*first, last + ")"]
    key[0] = "K=$(" + key[0]
    return [*key, 'echo "$K"', *(line for label in labels for line in _hmac(label.encode(), '"$K"'))]


def code_lines(event: str, name: str, salt: str) -> list[str]:
    """Return lines that print a private entrant's code."""
    message = canonical({"event": event, "name": name, "salt": salt})
    return [*_piped(message), "  openssl dgst -sha256 |", _LAST_WORD]


def _hmac(message: bytes, key: str) -> list[str]:
    return [*_piped(message), "  openssl dgst -sha256 -mac HMAC \\", f"  -macopt hexkey:{key} |", _LAST_WORD]


def _piped(message: bytes) -> list[str]:
    pieces = (message[start : start + _BYTES_A_LINE] for start in range(0, len(message), _BYTES_A_LINE))
    prints = [f"printf '{_spelled(piece)}'" for piece in pieces]
    if len(prints) > 1:
        prints = ["{", *prints, "}"]
    return [*prints[:-1], prints[-1] + " |"]


def _spelled(piece: bytes) -> str:
    text = "".join(chr(byte) if byte in _PLAIN else f"\\{byte:03o}" for byte in piece)
    # At the start, printf would take a hyphen for an option.
    return "\\055" + text[1:] if text.startswith("-") else text
