"""The standard streams, and what Windows and its shells do differently with them."""

import errno
import io
import json
import os
import re
import shlex
import stat
import sys
from collections.abc import Iterable
from typing import TextIO

_NOT_ASCII = re.compile("[^\x00-\x7e]+")
_PLAIN_ON_WINDOWS = re.compile(r"[\w.:\\/+-]+")
# What cmd or PowerShell acts on even between double quotes. PowerShell takes curly quotes for straight ones.
_LIVE_IN_DOUBLE_QUOTES = re.compile('["$`%\u201c-\u201e]')


def _descriptor(stream: TextIO) -> int | None:
    """The streams of an editor's console, or of a program that captures ours, have none."""
    try:
        return stream.fileno()
    except io.UnsupportedOperation:
        return None


def is_terminal(stream: TextIO | None) -> bool:
    if stream is None or not stream.isatty():
        return False
    if sys.platform == "win32":
        import ctypes
        import msvcrt

        if (descriptor := _descriptor(stream)) is None:
            return False
        # Every character device is a "tty" there, NUL included. Only a console has a mode.
        handle, mode = ctypes.c_void_p(msvcrt.get_osfhandle(descriptor)), ctypes.c_ulong()
        return bool(ctypes.windll.kernel32.GetConsoleMode(handle, ctypes.byref(mode)))
    return True


def prepare_streams() -> None:
    """Write text as its reader will decode it. What that encoding lacks is spelled out, never dropped."""
    for name in ("stdout", "stderr"):
        if getattr(sys, name) is None:
            setattr(sys, name, open(os.devnull, "w"))  # noqa: PTH123, SIM115 - it stands in until the process ends
        if isinstance(stream := getattr(sys, name), io.TextIOWrapper):
            chosen = os.environ.get("PYTHONIOENCODING") or sys.flags.utf8_mode
            stream.reconfigure(encoding=None if chosen else _windows_encoding(stream), errors="backslashreplace")


def _windows_encoding(stream: TextIO) -> str | None:
    """Python's choice is the ANSI code page, which no shell reads. PowerShell decodes a pipe as the console does."""
    if sys.platform == "win32":
        import codecs
        import ctypes

        descriptor = _descriptor(stream)
        piped = descriptor is not None and stat.S_ISFIFO(os.fstat(descriptor).st_mode)
        if piped and (page := ctypes.windll.kernel32.GetConsoleOutputCP()):
            try:
                return codecs.lookup(f"cp{page}").name
            except LookupError:
                return "ascii"
        return "utf-8"
    return None


def may_be_recoded() -> bool:
    """Say whether a shell may read UTF-8 on standard output as something else."""
    return sys.platform == "win32" and _windows_encoding(sys.stdout) != "utf-8"


def is_closed_pipe(error: OSError) -> bool:
    # Windows reports a write to a pipe that nobody reads as an invalid argument.
    invalid = sys.platform == "win32" and error.errno == errno.EINVAL and error.filename is None
    return invalid or isinstance(error, BrokenPipeError)


def discard_output() -> None:
    """Python flushes standard output on its way out, and would report the same failure again."""
    if (descriptor := _descriptor(sys.stdout)) is not None:
        os.dup2(os.open(os.devnull, os.O_WRONLY), descriptor)


def write_standard_output(chunks: Iterable[bytes]) -> None:
    """Write a file's bytes. JSON, whose chunks are whole values, goes out as ASCII, which no shell's decoding harms."""
    try:
        sys.stdout.flush()
        for chunk in chunks:
            sys.stdout.buffer.write(_ascii_json(chunk) if chunk.startswith(b"{") else chunk)
        sys.stdout.buffer.flush()
    except OSError as error:
        if is_closed_pipe(error):
            raise BrokenPipeError from None
        raise


def _ascii_json(data: bytes) -> bytes:
    if data.isascii():
        return data
    return _NOT_ASCII.sub(lambda run: json.dumps(run[0])[1:-1], data.decode()).encode()


def shell_word(text: str) -> str:
    """Quote an argument so that it can be pasted into this system's shell."""
    return windows_word(text) if sys.platform == "win32" else shlex.quote(text)


def windows_word(text: str) -> str:
    """Quote for both cmd and PowerShell where one spelling serves, and else for PowerShell."""
    if _PLAIN_ON_WINDOWS.fullmatch(text):
        return text
    if not _LIVE_IN_DOUBLE_QUOTES.search(text):
        # A backslash just before the closing quote would escape it.
        return '"' + re.sub(r"(\\+)$", r"\1\1", text) + '"'
    return "'" + re.sub("(['\u2018-\u201b])", r"\1\1", text) + "'"
