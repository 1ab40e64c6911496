"""Read the protocol's own files: chains, notes, checkpoints and log exports."""

import io
from collections import deque
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import BinaryIO, cast

from lottery.errors import escaped
from lottery.protocol.evidence.attachments import check_evidence
from lottery.protocol.evidence.checkpoints import saved_note
from lottery.protocol.log.export import Header, Line, parse_log
from lottery.protocol.seeds.drand import Chain, parse_chain
from lottery.protocol.transcript.document import parse_transcript
from lottery.protocol.values.encoding import NOT_TEXT, utf16_encoding
from lottery.protocol.values.keys import parse_key
from lottery.protocol.values.limits import MAX_FILE_BYTES, MIB
from lottery.protocol.values.text import FormatError
from lottery.system.files import STANDARD_STREAM, FilePath, explained, read_file, reading

SMALL_FILE_BYTES = 4 * MIB
_LONG_LINE = 16 * MIB
_CONSOLE_PAGES = [f"cp{page}" for page in (437, 850, 852, 857, 866, 737, 775, 862, 720, 1252)]


def read_chain(path: FilePath) -> Chain:
    """Read the description of a private drand chain."""
    with naming(path):
        return parse_chain(read_file(path, SMALL_FILE_BYTES))


def read_roots(path: FilePath) -> list[bytes]:
    """Read the certificates of timestamp authorities, as DER."""
    # ASN.1 and X.509 take longer to import than most transcripts take to verify.
    from lottery.protocol.evidence.authorities import parse_roots

    with naming(path):
        return parse_roots(read_file(path, SMALL_FILE_BYTES))


def read_note(path: FilePath) -> str:
    with naming(path):
        return _undo_shell(saved_note(read_file(path, SMALL_FILE_BYTES)))


def _undo_shell(note: str) -> str:
    """PowerShell reads a note's UTF-8 in the console's code page before it saves it. The dash shows which."""
    for page in _CONSOLE_PAGES if "—" not in note else ():
        with suppress(UnicodeError):
            if f"\n{'—'.encode().decode(page)} " in f"\n{note}":
                return note.encode(page).decode()
    return note


def read_checkpoint(path: FilePath) -> str:
    """Read a saved checkpoint, or take the one from a transcript's evidence."""
    if path == STANDARD_STREAM or not starts_as_json(path):
        return read_note(path)
    with naming(path):
        checkpoints = check_evidence(parse_transcript(read_file(path, MAX_FILE_BYTES))).checkpoints
        if not checkpoints:
            raise FormatError("this transcript carries no checkpoint.")
    return str(max(checkpoints, key=lambda checkpoint: checkpoint.size).note)


def starts_as_json(path: FilePath) -> bool:
    with reading(path) as stream, explained("read", path):
        # Past a byte-order mark, and the zero bytes of UTF-16.
        return stream.read(64).lstrip(b"\xef\xbb\xbf\xff\xfe\x00 \t\r\n").startswith(b"{")


@contextmanager
def open_export(path: FilePath) -> Iterator[tuple[Header, Iterator[Line]]]:
    """Stream a log export. Nothing is verified until the lines pass through a `Replay`."""
    with reading(path) as stream:
        with naming(path):
            header, lines = parse_log(_text_lines(stream, path))
            parse_key(header.signer)
        yield header, lines


@contextmanager
def naming(path: FilePath) -> Iterator[None]:
    """Say which file a format error is about."""
    try:
        yield
    except FormatError as error:
        raise FormatError(f"{escaped(str(path))}: {error}", error.hint) from None


def _text_lines(stream: BinaryIO, path: FilePath) -> Iterator[bytes]:
    with explained("read", path):
        buffered = io.BufferedReader(cast("io.RawIOBase", stream))
        # A shell on Windows saves redirected output as UTF-16. Stray bytes pass through, to be blamed on their line.
        text = io.TextIOWrapper(buffered, utf16_encoding(buffered.peek(2)) or "utf-8-sig", "surrogateescape")
        try:
            while start := text.readline(_LONG_LINE):
                if not start.endswith("\n") and text.seekable():
                    # Measured before it is held, so that a line past the limit costs no memory.
                    place = text.tell()
                    deque(_pieces_of_line(start, text), maxlen=0)
                    text.seek(place)
                yield b"".join(_pieces_of_line(start, text))
        except UnicodeError:
            raise FormatError(NOT_TEXT) from None


def _pieces_of_line(piece: str, text: io.TextIOWrapper) -> Iterator[bytes]:
    length = 0
    while piece:
        data = piece.encode(errors="surrogateescape")
        length += len(data) - piece.endswith("\n")
        if length > MAX_FILE_BYTES:
            raise FormatError(f"a line is longer than the limit of {MAX_FILE_BYTES:,} bytes.")
        yield data
        piece = "" if piece.endswith("\n") else text.readline(_LONG_LINE)
