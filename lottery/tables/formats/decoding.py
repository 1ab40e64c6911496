"""From bytes to text."""

import codecs
import re
from dataclasses import dataclass

from lottery.errors import quoted
from lottery.tables.faults import TableError
from lottery.tables.formats.code_pages import choose_a_script, guess_code_page, other_scripts

# UTF-32's little-endian mark begins with UTF-16's, so it comes first.
_MARKS = {
    codecs.BOM_UTF8: "utf-8",
    codecs.BOM_UTF32_LE: "utf-32-le",
    codecs.BOM_UTF32_BE: "utf-32-be",
    codecs.BOM_UTF16_LE: "utf-16-le",
    codecs.BOM_UTF16_BE: "utf-16-be",
}
_SAVE_AGAIN = "save the table as UTF-8, or name its encoding with --encoding (such as cp1252)."
_BINARY = re.compile(rb"[\x00-\x08\x0e-\x19]")
_SAMPLE = 4096


@dataclass(frozen=True)
class Decoded:
    text: str
    encoding: str
    guessed: bool = False


def decode(data: bytes, requested: str | None) -> Decoded:
    marked = next((name for mark, name in _MARKS.items() if data.startswith(mark)), None)
    if requested is not None:
        requested = _codec_name(requested)
        if marked and not marked.startswith(requested.removesuffix("-sig")):
            raise TableError(
                f"the file's byte-order mark says {marked.upper()}, not {requested}.", "leave out --encoding."
            )
    if known := marked or requested or _unmarked_utf16(data):
        return _decode_as(data, known)
    if len(_BINARY.findall(data[:_SAMPLE])) > 8 + len(data[:_SAMPLE]) // 50 or data.startswith(b"%PDF"):
        raise TableError("the file is neither text nor a workbook.", "save the table as CSV, xlsx, ods or JSON.")
    try:
        return _finished(data.decode(), "utf-8")
    except UnicodeDecodeError:
        if _is_partly_utf8(data):
            return _decode_as(data, "utf-8")
    return _decode_as(data, guess_code_page(data), guessed=True)


def _codec_name(requested: str) -> str:
    try:
        "a".encode(requested)  # refuses codecs such as zlib, which are not for text
        return codecs.lookup(requested).name
    except (LookupError, ValueError):
        raise TableError(f"the encoding {quoted(requested)} is not known.", _SAVE_AGAIN) from None


def _unmarked_utf16(data: bytes) -> str | None:
    sample = data[:_SAMPLE]
    even, odd = sample[::2].count(0), sample[1::2].count(0)
    if max(even, odd) > max(2, len(sample) // 16, 4 * min(even, odd)):
        return "utf-16-le" if odd > even else "utf-16-be"
    return None


def _is_partly_utf8(data: bytes) -> bool:
    """A code page would garble the sound part of a file that is UTF-8 but for a few bytes."""
    sound = data.decode(errors="ignore")
    ascii_bytes = len(sound.encode("ascii", "ignore"))
    # Cyrillic and Greek code pages form a valid sequence now and then, by chance.
    return 4 * (len(sound.encode()) - ascii_bytes) >= len(data) - ascii_bytes or bool(
        re.search("[a-z][\xc0-\xff]", sound)
    )


def _decode_as(data: bytes, encoding: str, guessed: bool = False) -> Decoded:
    try:
        return _finished(data.decode(encoding), encoding, guessed)
    except UnicodeDecodeError as error:
        before = data[: error.start].decode(encoding, "replace")
        row = max(before.count("\n"), before.count("\r")) + 1
        hint = choose_a_script(fitting) if (fitting := other_scripts(data)) else _SAVE_AGAIN
        raise TableError(f"row {row} holds bytes that are not valid in {encoding}.", hint) from None
    except ValueError:
        raise TableError(f"the file is not valid in {encoding}.", _SAVE_AGAIN) from None


def _finished(text: str, encoding: str, guessed: bool = False) -> Decoded:
    # Old Windows programs end a file with Ctrl-Z.
    text = text.lstrip("\ufeff").removesuffix("\x1a")
    return Decoded(text, encoding.upper() if encoding.startswith("utf") else encoding, guessed)
