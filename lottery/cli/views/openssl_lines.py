"""Shell lines that recompute K and a ticket with openssl alone."""

import string
from collections.abc import Sequence

from lottery.protocol.values.encoding import canonical

# Every other byte is written in octal. So no quote, $, !, % or backslash reaches the shell or printf, and no locale
# or clipboard can alter an accent.
_PLAIN = frozenset((string.ascii_letters + string.digits + ' :,."[]()_/').encode())
# A terminal drops input past about 1,000 bytes a line, and a byte can take four characters.
_BYTES_A_LINE = 200


def openssl_lines(commitment: str, seeds: Sequence[str], name: str) -> list[str]:
    """Return POSIX shell lines that print K, and then the unit's ticket."""
    *first, last = _hmac(canonical(list(seeds)), commitment)
    key = [*first, last + ")"]
    key[0] = "K=$(" + key[0]
    return [*key, 'echo "$K"', *_hmac(f"ticket:{name}".encode(), '"$K"')]


def _hmac(message: bytes, key: str) -> list[str]:
    pieces = (message[start : start + _BYTES_A_LINE] for start in range(0, len(message), _BYTES_A_LINE))
    prints = [f"printf '{_spelled(piece)}'" for piece in pieces]
    if len(prints) > 1:
        prints = ["{", *prints, "}"]
    return [
        *prints[:-1],
        prints[-1] + " |",
        "  openssl dgst -sha256 -mac HMAC \\",
        f"  -macopt hexkey:{key} |",
        "  sed 's/.* //'",
    ]


def _spelled(piece: bytes) -> str:
    return "".join(chr(byte) if byte in _PLAIN else f"\\{byte:03o}" for byte in piece)
