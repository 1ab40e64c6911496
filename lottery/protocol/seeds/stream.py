"""The stream that a commitment and its seeds give: steps 1 and 2 of every draw."""

from collections.abc import Sequence

from cryptography.hazmat.primitives.hashes import SHA256
from cryptography.hazmat.primitives.hmac import HMAC

from lottery.protocol.values.encoding import canonical


class Stream:
    def __init__(self, commitment: str, seeds: Sequence[str]) -> None:
        # 1. K.
        self.key = _mac(HMAC(bytes.fromhex(commitment), SHA256()), canonical(list(seeds)))
        self._keyed = HMAC(self.key, SHA256())

    def block(self, label: str) -> bytes:
        # 2. B(label). A copy is five times as fast as setting the key again.
        return _mac(self._keyed.copy(), label.encode())

    def ticket(self, name: str) -> bytes:
        return self.block("ticket:" + name)


def _mac(keyed: HMAC, message: bytes) -> bytes:
    keyed.update(message)
    return keyed.finalize()
