"""Read the protocol's own files: chains, notes, checkpoints and log exports."""

import io
from collections.abc import Iterator
from contextlib import contextmanager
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
        return saved_note(read_file(path, SMALL_FILE_BYTES))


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
            while line := text.readline(MAX_FILE_BYTES + 1):
                yield line.encode(errors="surrogateescape")
        except UnicodeError:
            raise FormatError(NOT_TEXT) from None
