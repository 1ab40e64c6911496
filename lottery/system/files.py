"""Read files within a limit, and write them so that a failure or a crash leaves no half file."""

import os
import stat
import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO

from lottery.errors import LotteryError, escaped

FilePath = str | os.PathLike[str]
STANDARD_STREAM = "-"
_CHUNK_BYTES = 2**20


class TooLarge(LotteryError):
    """A file is past the limit for its kind."""


@contextmanager
def explained(action: str, path: FilePath) -> Iterator[None]:
    """Turn an operating system's error into one that names the file."""
    try:
        yield
    except BrokenPipeError:
        raise
    except OSError as error:
        cause = (error.strerror or str(error)).lower()
        raise LotteryError(f"cannot {action} {escaped(os.fspath(path))}: {cause}.") from None


@contextmanager
def reading(path: FilePath) -> Iterator[BinaryIO]:
    """Open a file, or standard input for "-"."""
    if path == STANDARD_STREAM:
        yield sys.stdin.buffer
        return
    with explained("read", path):
        stream = Path(path).open("rb")  # noqa: SIM115 - errors in the caller's block are not this file's
    with stream:
        yield stream


def read_file(path: FilePath, limit: int) -> bytes:
    with reading(path) as stream, explained("read", path):
        size = 0 if path == STANDARD_STREAM else os.fstat(stream.fileno()).st_size
        chunks: list[bytes] = []
        length = 0
        # Asking for the whole limit at once would reserve that much memory for even a small file.
        while max(size, length) <= limit and (chunk := stream.read(max(size - length, _CHUNK_BYTES))):
            chunks.append(chunk)
            length += len(chunk)
    if max(size, length) > limit:
        raise TooLarge(f"{escaped(os.fspath(path))} is longer than the limit of {limit:,} bytes.")
    return b"".join(chunks)


def check_writable(path: FilePath) -> None:
    """Find out before a step that cannot be undone whether its output could be saved."""
    if path == STANDARD_STREAM:
        return
    with explained("write", path):
        if Path(path).is_dir():
            raise LotteryError(f"cannot write {escaped(os.fspath(path))}: it is a folder.")
        if not _is_device(Path(path)):
            with _draft(Path(os.path.realpath(path)), [], 0o600):
                pass


def write_file(path: FilePath, content: bytes | Iterable[bytes], *, durable: bool = True) -> None:
    """Replace the file whole or not at all. "-" is standard output."""
    chunks = [content] if isinstance(content, bytes) else content
    with explained("write", path):
        if path == STANDARD_STREAM:
            sys.stdout.flush()
            sys.stdout.buffer.writelines(chunks)
            sys.stdout.buffer.flush()
        elif _is_device(Path(path)):
            with Path(path).open("wb") as stream:
                stream.writelines(chunks)
        else:
            target = Path(os.path.realpath(path))
            with _draft(target, chunks, 0o666, durable=durable) as draft:
                draft.replace(target)
            if durable:
                _sync_folder(target.parent)


def create_private_file(path: Path, content: bytes) -> bool:
    """Create a file for its owner alone. Return False if it exists: of racing writers, one wins whole."""
    with explained("write", path):
        with _draft(path, [content], 0o600) as draft:
            try:
                os.link(draft, path)
            except FileExistsError:
                return False
            except OSError:
                # A memory stick's file system has no links. Claiming the name first still lets only one writer win.
                try:
                    path.touch(0o600, exist_ok=False)
                except FileExistsError:
                    return False
                draft.replace(path)
        _sync_folder(path.parent)
    return True


def make_private_folder(path: Path) -> None:
    with explained("make the folder", path):
        if not path.is_dir():
            path.mkdir(mode=0o700, parents=True, exist_ok=True)
            _sync_folder(path.parent)


def _is_device(path: Path) -> bool:
    return path.exists() and not stat.S_ISREG(path.stat().st_mode)


@contextmanager
def _draft(target: Path, chunks: Iterable[bytes], mode: int, *, durable: bool = True) -> Iterator[Path]:
    draft = target.with_name(f".lottery-{os.urandom(8).hex()}.tmp")
    try:
        with open(draft, "xb", opener=lambda name, flags: os.open(name, flags, mode)) as stream:
            stream.writelines(chunks)
            stream.flush()
            if durable:
                os.fsync(stream.fileno())
        yield draft
    finally:
        draft.unlink(missing_ok=True)


def _sync_folder(folder: Path) -> None:
    """Make a new name in the folder durable. Windows cannot open a folder, and does not need to."""
    if os.name == "posix":
        descriptor = os.open(folder, os.O_RDONLY)
        try:
            os.fsync(descriptor)
        finally:
            os.close(descriptor)
