"""C2SP checkpoints: a signed note whose lines are the log's origin, its size and its base64 root."""

import re

from msgspec import Struct

from lottery.errors import quoted
from lottery.protocol.evidence.merkle import HASH_SIZE
from lottery.protocol.evidence.notes import Note, check_note, parse_note, sign_note
from lottery.protocol.values.encoding import NOT_TEXT, as_utf8, from_base64, to_base64
from lottery.protocol.values.keys import SigningKey, VerifierKey
from lottery.protocol.values.limits import MAX_INTEGER
from lottery.protocol.values.text import FormatError

_CHECKPOINT = re.compile(r"([^\n]+)\n(0|[1-9][0-9]{0,15})\n([^\n]+)\n(?:[^\n]+\n)*")


class Checkpoint(Struct, frozen=True):
    origin: str
    size: int
    root: bytes
    note: Note


def sign_checkpoint(size: int, root: bytes, key: SigningKey) -> str:
    return str(sign_note(f"{key.name}\n{size}\n{to_base64(root)}\n", key))


def parse_checkpoint(text: str) -> Checkpoint:
    """Read a checkpoint without checking who signed it."""
    note = parse_note(text)
    lines = _CHECKPOINT.fullmatch(note.text)
    if lines and int(lines[2]) <= MAX_INTEGER:
        root = from_base64(lines[3], "the checkpoint's root")
        if len(root) == HASH_SIZE:
            return Checkpoint(lines[1], int(lines[2]), root, note)
    raise FormatError("the note is not a checkpoint: an origin, a size and a root, one a line.")


def check_checkpoint(text: str, signer: VerifierKey) -> Checkpoint:
    """Read a checkpoint of the signer's log, or raise `FormatError`."""
    checkpoint = parse_checkpoint(text)
    if checkpoint.origin != signer.name:
        raise FormatError(f"the checkpoint is of the log {quoted(checkpoint.origin)}, not of {signer.name}.")
    check_note(checkpoint.note, signer)
    return checkpoint


def saved_note(data: bytes) -> str:
    """Undo what an editor, a shell or an email does to a note that was saved in a file."""
    try:
        text = as_utf8(data).decode()
    except UnicodeError:
        raise FormatError(NOT_TEXT) from None
    return "\n".join(line.rstrip(" \t") for line in re.split("\r\n?|\n", text.strip())) + "\n"
