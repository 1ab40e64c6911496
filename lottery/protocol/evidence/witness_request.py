"""What an organiser sends to a witness: the body of C2SP tlog-witness's add-checkpoint request.

The first line is "old N". One base64 hash a line follows, proving that the tree of size N is a prefix of the new
one; then an empty line, and the new checkpoint.
"""

import re

from msgspec import Struct

from lottery.protocol.values.encoding import from_base64, to_base64
from lottery.protocol.values.limits import MAX_PROOF_HASHES
from lottery.protocol.values.text import FormatError

_REQUEST = re.compile(rf"old (0|[1-9][0-9]{{0,15}})\n((?:[^\n]+\n){{0,{MAX_PROOF_HASHES}}})\n(.*)", re.DOTALL)


class Request(Struct, frozen=True):
    old_size: int
    proof: list[bytes]
    checkpoint: str

    def __str__(self) -> str:
        return "\n".join([f"old {self.old_size}", *map(to_base64, self.proof), "", self.checkpoint])


def parse_request(text: str) -> Request:
    if not (parts := _REQUEST.fullmatch(text)):
        raise FormatError("this is not a request to a witness.", "`lottery witness request` writes one.")
    return Request(int(parts[1]), [from_base64(line, "a hash in the proof") for line in parts[2].split()], parts[3])
