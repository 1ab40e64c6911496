"""The one rule for a file that a user names as an output: only what can be made again is replaced.

A key, a secret, receipts, a database and a home's own files are refused. A log export gives way only to another, and
is first moved aside unless that one holds all of it. A transcript can be exported again, so it gets a warning.
"""

import codecs
import os
import re
from collections.abc import Callable, Iterable
from itertools import count
from pathlib import Path

import msgspec

from lottery.errors import LotteryError, escaped
from lottery.protocol.evidence.checkpoints import parse_checkpoint
from lottery.protocol.log.export import Line
from lottery.protocol.transcript.records import ID_LENGTH, Entry, Record
from lottery.protocol.values.encoding import as_utf8
from lottery.protocol.values.limits import MAX_FILE_BYTES, MAX_NOTE_BYTES
from lottery.system.documents import open_export
from lottery.system.files import STANDARD_STREAM, FilePath, explained, read_file, real_path, write_file

OnWarning = Callable[[str], None]

KEY_FILE = "signing-key.pem"
LOG_FILE = "log.sqlite3"
# Kept free in every folder, as the command that writes the output may be the one that makes the home.
_RESERVED = {KEY_FILE, LOG_FILE, *(f"{LOG_FILE}-{part}" for part in ("journal", "wal", "shm"))}
_IN_A_HOME = {"witnesses.json", "former-witnesses.json", "witnessed", "chains", "notices"}

_EXPORT = "a log export"
# Enough for an export's header with the longest checkpoint, in UTF-16.
_START_BYTES = 4 * MAX_NOTE_BYTES
_MARKS = {
    "a database": r"\ASQLite format 3",
    "a private key": r"(?m)^-----BEGIN [A-Z0-9 ]*PRIVATE KEY",
    "what may be a secret": r"\A(\s*+[0-9a-fA-F]){64}\s*\Z",
    "a private draw's receipts": r"(?i)\A(?=.*\bname\b)(?=.*\bcode\b)(.*[,;\t])?\"?salt\"?[,;\t\r\n]",
    _EXPORT: r'\A\s*+\{.*"format"\s*:\s*"lottery-log/',
}


def check_replaceable(path: FilePath, *, by_export: bool = False) -> None:
    """Refuse a path whose file could not be made again. `by_export` says that a log export is to be written."""
    if path == STANDARD_STREAM:
        return
    shown = escaped(os.fspath(path))
    with explained("write", path):
        target = real_path(path)
        held = _precious_content(target)
        if held and not (held == _EXPORT and by_export):
            raise LotteryError(f"{shown} holds {held}, and is kept.", "choose another name.")
        # A home's file may itself be a link, so the name counts both as given and as resolved.
        if _belongs_to_a_home(target) or _belongs_to_a_home(real_path(Path(path).parent) / Path(path).name):
            raise LotteryError(f"the name {shown} is kept for a home's own files.", "choose another name.")


def save_output(path: FilePath, content: bytes, on_warning: OnWarning, *, private: bool = False) -> None:
    """Write any output but a log export."""
    check_replaceable(path)
    lost = None if path == STANDARD_STREAM else _transcript_lost(path, content)
    write_file(path, content, private=private)
    if lost:
        on_warning(f"{escaped(os.fspath(path))} held {lost}, and was replaced. `lottery export` writes that again.")


def save_export(path: FilePath, chunks: Iterable[bytes], on_warning: OnWarning) -> None:
    """Write a log export. Nothing is moved or replaced until the new one is whole."""

    def keep_earlier(draft: Path, target: Path) -> None:
        check_replaceable(path, by_export=True)
        if _precious_content(target) == _EXPORT and not _extends(draft, target):
            aside = move_aside(target)
            on_warning(
                f"{escaped(os.fspath(path))} held an export that the new one does not extend: another log, a later "
                f"state of this one, or more evidence. It is kept as {escaped(str(aside))}."
            )

    check_replaceable(path, by_export=True)
    write_file(path, chunks, before_replacing=keep_earlier)


def _belongs_to_a_home(path: Path) -> bool:
    # Windows and macOS ignore the case of a name.
    return path.name.lower() in _RESERVED or any(
        part.name.lower() in _IN_A_HOME
        and any(part.with_name(name).exists() for name in (KEY_FILE, LOG_FILE, "witnessed"))
        for part in (path, *path.parents)
    )


def _precious_content(path: Path) -> str | None:
    start = _start_of(path)
    return next((what for what, mark in _MARKS.items() if re.search(mark, start)), None)


def _start_of(path: Path) -> str:
    """Read the start of a file as text, however an editor or a shell has saved it."""
    if not path.is_file():
        return ""
    with path.open("rb") as stream:
        start = stream.read(_START_BYTES)
    for mark in (codecs.BOM_UTF8, codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE, codecs.BOM_UTF32_BE):
        start = start.removeprefix(mark)
    # The marks are ASCII, which UTF-16 and UTF-32 only pad with zeros.
    return start.replace(b"\0", b"").decode(errors="replace")


def _extends(new: Path, old: Path) -> bool:
    try:
        with open_export(new) as (new_header, new_lines), open_export(old) as (old_header, old_lines):
            last = None
            for line in old_lines:
                if not _holds(next(new_lines, None), line):
                    return False
                last = line.checkpoint
            # A backup that was cut short still has its header, which may be the only trace of a longer log.
            head = old_header.checkpoint
            known = head in (last, new_header.checkpoint) or parse_checkpoint(head).size == 0
            return known and new_header.signer == old_header.signer
    except LotteryError:
        return False


def _holds(new: Line | None, old: Line) -> bool:
    return (
        new is not None
        and (new.entry, new.checkpoint) == (old.entry, old.checkpoint)
        and set(old.timestamps) <= set(new.timestamps)
        and set(old.cosignatures) <= set(new.cosignatures)
    )


def move_aside(path: Path) -> Path:
    for number in count(1):
        aside = path.with_name(f"{path.stem}.kept-{number}{path.suffix}")
        try:
            aside.touch(exist_ok=False)
        except FileExistsError:
            continue
        break
    return path.replace(aside)


class _Entries(msgspec.Struct):
    """The part of a transcript that says whose it is. The rest, which may be huge, is skipped."""

    opening: Entry[Record]
    closing: Entry[Record] | None = None


def _transcript_lost(path: FilePath, content: bytes) -> str | None:
    with explained("write", path):
        if not _start_of(Path(path)).lstrip().startswith("{") or Path(path).stat().st_size > MAX_FILE_BYTES:
            return None
    if (old := _entries(read_file(path, MAX_FILE_BYTES))) is None:
        return None
    new = _entries(content)
    if new and new.opening == old.opening and old.closing in (None, new.closing):
        return None
    id_ = old.opening.record.commitment[:ID_LENGTH]
    return f"the {'transcript' if old.closing else 'announcement'} of ceremony {id_}"


def _entries(data: bytes) -> _Entries | None:
    try:
        return msgspec.json.decode(as_utf8(data), type=_Entries)
    except (ValueError, RecursionError, LotteryError):
        return None
