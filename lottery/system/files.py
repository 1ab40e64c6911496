"""Read files within a limit, and write them so that a failure or a crash leaves no half file."""

import errno
import os
import stat
import sys
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

from lottery.errors import LotteryError, escaped
from lottery.system.streams import write_standard_output

FilePath = str | os.PathLike[str]
STANDARD_STREAM = "-"
_CHUNK_BYTES = 2**20


class TooLarge(LotteryError):
    """A file is past the limit for its kind."""


@contextmanager
def explained(action: str, path: FilePath) -> Iterator[None]:
    """Turn an operating system's error into one that names the file."""
    try:
        _check_name(os.fspath(path))
        yield
    except BrokenPipeError:
        raise
    except OSError as error:
        cause = (error.strerror or str(error)).lower()
        raise LotteryError(f"cannot {action} {escaped(os.fspath(path))}: {cause}.") from None


def _check_name(name: str) -> None:
    """Python refuses these names with a ValueError, before the system is asked."""
    try:
        usable = b"\0" not in os.fsencode(name)
    except UnicodeError:
        usable = False
    if not usable:
        raise OSError(errno.EINVAL, "its name holds a character that no file's can")


def real_path(path: FilePath) -> Path:
    """Follow every link. Unlike `Path.resolve`, this reports a loop the same way on every Python."""
    with explained("find", path):
        try:
            Path(path).stat()
        except OSError as error:
            if error.errno == errno.ELOOP:
                raise OSError(errno.ELOOP, "it is a loop of symbolic links") from None
        return Path(os.path.realpath(path))


@contextmanager
def reading(path: FilePath) -> Iterator[BinaryIO]:
    """Open a file, or standard input for "-"."""
    if path == STANDARD_STREAM:
        if sys.stdin is None:
            raise LotteryError("cannot read standard input: it is closed.")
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
        _check_not_folder(path)
        if not _is_device(Path(path)):
            with _draft(real_path(path), [], 0o600):
                pass


def write_file(
    path: FilePath,
    content: bytes | Iterable[bytes],
    *,
    durable: bool = True,
    private: bool = False,
    before_replacing: Callable[[Path, Path], None] | None = None,
) -> None:
    """Replace the file whole or not at all. "-" is standard output. For a name that a user gave, see `replacing`.

    `before_replacing` is called with the finished draft, and the file whose place it is about to take.
    """
    chunks = [content] if isinstance(content, bytes) else content
    with explained("write", path):
        if path == STANDARD_STREAM:
            write_standard_output(chunks)
        elif _is_device(Path(path)):
            with Path(path).open("wb") as stream:
                stream.writelines(chunks)
        else:
            target = real_path(path)
            with _draft(target, chunks, 0o600 if private else 0o666, durable=durable) as draft:
                if before_replacing:
                    before_replacing(draft, target)
                draft.replace(target)
            if durable:
                _sync_folder(target.parent)


def create_private_file(path: Path, content: bytes) -> bool:
    """Create a file for its owner alone. Return False if it exists: of racing writers, one wins whole."""
    with explained("write", path):
        _check_not_folder(path)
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


def _check_not_folder(path: FilePath) -> None:
    if Path(path).is_dir():
        raise OSError(errno.EISDIR, "it is a folder")


def _is_device(path: Path) -> bool:
    return path.exists() and not stat.S_ISREG(path.stat().st_mode)


@contextmanager
def _draft(target: Path, chunks: Iterable[bytes], mode: int, *, durable: bool = True) -> Iterator[Path]:
    draft = target.parent / f".lottery-{os.urandom(8).hex()}.tmp"
    try:
        with open(draft, "xb", opener=lambda name, flags: os.open(name, flags, mode)) as stream:
            stream.writelines(chunks)
            stream.flush()
            if durable:
                os.fsync(stream.fileno())
        yield draft
    finally:
        with suppress(OSError):
            draft.unlink()


def _sync_folder(folder: Path) -> None:
    """Make a new name in the folder durable. Windows cannot open a folder, and does not need to."""
    if os.name == "posix":
        descriptor = os.open(folder, os.O_RDONLY)
        try:
            os.fsync(descriptor)
        finally:
            os.close(descriptor)
