"""Verify a transcript or a log export from files, with no database, no network and no writing."""

import io
import re
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from typing import BinaryIO, cast

from lottery.apportion.problem import Unit
from lottery.errors import LotteryError, escaped, quoted
from lottery.protocol.checks.log_summary import LogView
from lottery.protocol.checks.ten import unreadable, verify_transcript
from lottery.protocol.checks.verdict import Ground, Verdict
from lottery.protocol.evidence.attachments import check_evidence
from lottery.protocol.evidence.checkpoints import saved_note
from lottery.protocol.log.export import Header, Line, parse_log
from lottery.protocol.log.replay import Replay, UnsoundLog
from lottery.protocol.seeds.drand import Chain, parse_chain
from lottery.protocol.transcript.document import Transcript, parse_transcript
from lottery.protocol.values.encoding import NOT_TEXT, utf16_encoding
from lottery.protocol.values.keys import WITNESS, parse_key
from lottery.protocol.values.limits import MAX_FILE_BYTES, MIB
from lottery.protocol.values.text import WHITE_SPACE, FormatError
from lottery.system.files import STANDARD_STREAM, FilePath, TooLarge, explained, read_file, reading

SMALL_FILE_BYTES = 4 * MIB


def verify(
    transcript: Transcript | bytes | FilePath,
    *,
    inputs: Iterable[Unit] | None = None,
    signer: str | None = None,
    commitment: str | None = None,
    seeds: Sequence[str] = (),
    log: FilePath | None = None,
    witnesses: Sequence[str] = (),
    quorum: int = 1,
    tsa_roots: Sequence[FilePath] = (),
    chains: Sequence[Chain] = (),
) -> Verdict:
    """Run the ten checks on a transcript, its JSON or its file. The keywords are what you know from elsewhere.

    A bad transcript gives a verdict that is not `valid`. Only an unusable argument raises `LotteryError`.
    """
    if isinstance(seeds, str) or not all(isinstance(seed, str) for seed in seeds):
        raise LotteryError("the seeds must be a list of strings.")
    trusted = [parse_key(key.strip(), WITNESS) for key in witnesses]
    if not 1 <= quorum <= max(1, len(trusted)):
        raise LotteryError(f"the quorum must be from 1 to the number of witnesses given, not {quorum}.")
    ground = Ground(
        table=None if inputs is None else list(inputs),
        signer=None if signer is None else parse_key(signer.strip()),
        commitment=None if commitment is None else _tidy_commitment(commitment),
        seeds=seeds,
        witnesses=trusted,
        quorum=quorum,
        tsa_roots=[root for path in tsa_roots for root in _read_roots(path)],
        chains=chains,
        log=None if log is None else _view_of(log, chains),
    )
    if isinstance(transcript, Transcript):
        transcript = transcript.to_json()
    try:
        data = transcript if isinstance(transcript, bytes) else read_file(transcript, MAX_FILE_BYTES)
    except TooLarge as error:
        return unreadable(FormatError(f"the file {error}"))
    return verify_transcript(data, ground)


def read_chain(path: FilePath) -> Chain:
    """Read the description of a private drand chain."""
    with naming(path):
        return parse_chain(read_file(path, SMALL_FILE_BYTES))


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


def _view_of(path: FilePath, chains: Sequence[Chain]) -> LogView:
    with open_export(path) as (header, lines):
        replay = Replay(header, chains)
        try:
            for _ in replay.checked(lines):
                pass
        except UnsoundLog as error:
            replay.view.fault = str(error)
    return replay.view


def _tidy_commitment(typed: str) -> str:
    digits = WHITE_SPACE.sub("", typed).lower()
    if not re.fullmatch("[0-9a-f]{1,64}", digits):
        raise LotteryError(f"the commitment {quoted(typed)} is not 64 hex digits.")
    return digits


def _read_roots(path: FilePath) -> list[bytes]:
    from lottery.protocol.evidence.timestamps import parse_roots

    with naming(path):
        return parse_roots(read_file(path, SMALL_FILE_BYTES))
