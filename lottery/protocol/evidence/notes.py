"""C2SP signed notes, and witnesses' cosignatures on them (section 8).

A note is a text that ends with a line feed, an empty line, and one line a signature:

    — NAME base64(key ID || signature)
"""

import re

from msgspec import Struct

from lottery.protocol.values.encoding import from_base64, to_base64
from lottery.protocol.values.keys import WITNESS, SigningKey, VerifierKey, check_key_name
from lottery.protocol.values.limits import MAX_NOTE_BYTES, MAX_NOTE_SIGNATURES
from lottery.protocol.values.text import FormatError
from lottery.protocol.values.times import LAST_SECOND

_SIGNATURE_LINE = re.compile("— ([^ ]+) ([^ ]+)")


class Signature(Struct, frozen=True):
    name: str
    value: bytes  # The key's ID, then the signature itself.

    def __str__(self) -> str:
        return f"— {self.name} {to_base64(self.value)}\n"


class Note(Struct, frozen=True):
    text: str
    signatures: tuple[Signature, ...]

    def __str__(self) -> str:
        return f"{self.text}\n{''.join(map(str, self.signatures))}"

    def lines_of(self, key: VerifierKey) -> list[Signature]:
        return [line for line in self.signatures if (line.name, line.value[:4]) == (key.name, key.id)]

    def with_signature(self, signature: Signature) -> "Note":
        return Note(self.text, (*self.signatures, signature))


def parse_note(note: str) -> Note:
    if len(note.encode(errors="replace")) > MAX_NOTE_BYTES:
        raise FormatError(f"the signed note is longer than the limit of {MAX_NOTE_BYTES:,} bytes.")
    if re.search("[\x00-\x09\x0b-\x1f\ud800-\udfff]", note):
        raise FormatError("the signed note holds a control character.")
    text, gap, rest = note.rpartition("\n\n")
    if not gap or not rest.endswith("\n"):
        raise FormatError("this is not a signed note: a text, an empty line, and signature lines.")
    lines = rest[:-1].split("\n")
    if len(lines) > MAX_NOTE_SIGNATURES:
        raise FormatError(f"the signed note has more than the limit of {MAX_NOTE_SIGNATURES} signatures.")
    return Note(text + "\n", tuple(map(_parse_signature, lines)))


def signature_lines(text: str) -> tuple[Signature, ...]:
    """Read signatures that come without their note, as a witness's server returns them."""
    return parse_note(f"-\n\n{text}").signatures


def _parse_signature(line: str) -> Signature:
    parts = _SIGNATURE_LINE.fullmatch(line)
    if not parts or len(value := from_base64(parts[2], "a signature on the note")) < 5:
        raise FormatError("the signed note has a malformed signature line.")
    check_key_name(parts[1])
    return Signature(parts[1], value)


def sign_note(text: str, key: SigningKey) -> Note:
    return Note(text, (Signature(key.name, key.verifier().id + key.private.sign(text.encode())),))


def check_note(note: Note, key: VerifierKey) -> None:
    lines = note.lines_of(key)
    if not lines or not all(key.verifies(line.value[4:], note.text.encode()) for line in lines):
        raise FormatError(f"the note is not signed by {key}.")


def cosign_note(note: Note, key: SigningKey, time: int) -> Signature:
    signature = key.private.sign(_cosigned_bytes(note, time))
    return Signature(key.name, key.verifier(WITNESS).id + time.to_bytes(8) + signature)


def check_cosignature(note: Note, witness: VerifierKey) -> int:
    """Return the time, in seconds since 1970, at which the witness says that it first saw the note."""
    lines = note.lines_of(witness)
    if not lines or not all(_cosigns(witness, line, note) for line in lines):
        raise FormatError(f"the note is not cosigned by {witness}.")
    return min(map(cosignature_time, lines))


def cosignature_time(line: Signature) -> int:
    return int.from_bytes(line.value[4:12])


def _cosigns(witness: VerifierKey, line: Signature, note: Note) -> bool:
    time = cosignature_time(line)
    return time <= LAST_SECOND and witness.verifies(line.value[12:], _cosigned_bytes(note, time))


def _cosigned_bytes(note: Note, time: int) -> bytes:
    return f"cosignature/v1\ntime {time}\n{note.text}".encode()
