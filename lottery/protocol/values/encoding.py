"""Canonical JSON, hashes, and the strict reading of JSON and base64 (section 1)."""

import binascii
import codecs
import hashlib
import json
from collections.abc import Callable
from typing import Annotated, Any, TypeVar

import msgspec

from lottery.errors import escaped, quoted
from lottery.protocol.values.limits import (
    MAX_COLUMNS,
    MAX_EVIDENCE_BYTES,
    MAX_FILE_BYTES,
    MAX_INTEGER,
    MAX_NESTING,
    MAX_UNITS,
)
from lottery.protocol.values.text import FormatError

T = TypeVar("T")
G = TypeVar("G")

Natural = Annotated[int, msgspec.Meta(ge=0, le=MAX_INTEGER)]
Digest = Annotated[str, msgspec.Meta(pattern=r"^[0-9a-f]{64}\Z")]

NOT_TEXT = "the file is neither UTF-8 nor UTF-16 text."

_CANONICAL = msgspec.json.Encoder(order="sorted")
_NOT_PUNCTUATION = bytes(set(range(256)) - set(b'"[]{}:,-'))
# An entrant and their rank have 17 marks between them, and one more for each column. A unit has fewer.
_MAX_MARKS = (17 + MAX_COLUMNS) * MAX_UNITS + MAX_EVIDENCE_BYTES
_PIECE_BYTES = 2**20


class Strict(msgspec.Struct, frozen=True, forbid_unknown_fields=True):
    """A JSON object that has exactly its fields."""


def canonical(value: object) -> bytes:
    """C(value). Sorted keys, no spaces and raw UTF-8 are RFC 8785 on the protocol's values."""
    return _CANONICAL.encode(value)


def digest(value: object) -> str:
    """H(value)."""
    return hashlib.sha256(canonical(value)).hexdigest()


def to_base64(data: bytes) -> str:
    return binascii.b2a_base64(data, newline=False).decode()


def from_base64(text: str, what: str) -> bytes:
    """Decode base64 in its one canonical spelling."""
    try:
        data = binascii.a2b_base64(text, strict_mode=True)
    except ValueError:
        data = None
    if data is None or to_base64(data) != text:
        raise FormatError(f"{what} is not canonical base64.")
    return data


def utf16_encoding(start: bytes) -> str | None:
    """Name the kind of UTF-16 that a file's first two bytes show, if any."""
    if start.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return "utf-16"
    if 0 in start[:2]:
        return "utf-16-be" if start[0] == 0 else "utf-16-le"
    return None


def as_utf8(data: bytes) -> bytes:
    """Undo a byte-order mark or UTF-16, which editors and shells add and which change no value."""
    if not (encoding := utf16_encoding(data)):
        return data.removeprefix(codecs.BOM_UTF8)
    try:
        return data.decode(encoding).encode()
    except UnicodeError:
        raise FormatError(NOT_TEXT) from None


def decode(data: bytes, shape: type[T]) -> T:
    """Read UTF-8 JSON that has exactly the given shape, or raise `FormatError`."""
    return _decode(data, _within_limits(data), shape)


def decode_chosen(data: bytes, outline: type[G], choose: Callable[[G | None], type[T]]) -> T:
    """Decode to the shape that `choose` picks after a glance at `outline`'s fields, or at None if they do not fit."""
    marks = _within_limits(data)
    try:
        glance = msgspec.json.decode(data, type=outline)
    except ValueError:
        glance = None
    return _decode(data, marks, choose(glance))


def _within_limits(data: bytes) -> bytes:
    if len(data) > MAX_FILE_BYTES:
        raise FormatError(f"the JSON is longer than the limit of {MAX_FILE_BYTES:,} bytes.")
    if not data or data.isspace():
        raise FormatError("the file is empty.")
    return checked_punctuation(data)


def _decode(data: bytes, marks: bytes, shape: type[T]) -> T:
    try:
        value = msgspec.json.decode(data, type=shape)
    except msgspec.ValidationError as error:
        raise FormatError(f"the JSON does not have the protocol's shape: {_brief(error)}.") from None
    except msgspec.DecodeError as error:
        raise FormatError(f"the file is not whole, well-formed JSON: {_brief(error)}.") from None
    except UnicodeError:
        raise FormatError(NOT_TEXT) from None
    # The decoder lets a repeated key or "-0" through. Either leaves marks that the value does not account for.
    if len(marks) != len(_punctuation(msgspec.json.encode(value))):
        check_any_json(data)
        raise FormatError("the JSON holds -0, and an integer is written with digits alone.")
    return value


def check_any_json(data: bytes) -> None:
    """Hold well-formed JSON of any shape to UTF-8 and to unique keys."""
    try:
        json.loads(data.decode(), object_pairs_hook=_check_keys, parse_int=len, parse_float=len)
    except UnicodeError:
        raise FormatError(NOT_TEXT) from None
    except ValueError as error:
        raise FormatError(f"the file is not well-formed JSON: {_brief(error)}.") from None


def _check_keys(pairs: list[tuple[str, Any]]) -> None:
    seen = set()
    for key, _ in pairs:
        if key in seen:
            raise FormatError(f"the key {quoted(key)} appears twice in one object.")
        seen.add(key)


def _punctuation(data: bytes) -> bytes:
    """Return the brackets, colons, commas and minus signs that stand outside strings."""
    # Few files hold an escaped quote, and the search from the right is the quicker one.
    if data.rfind(b'\\"') >= 0:
        data = data.replace(b"\\\\", b"").replace(b'\\"', b"")
    # Dropping two adjacent quotes moves nothing into or out of a string, and leaves few to split at.
    marks = data.translate(None, _NOT_PUNCTUATION).replace(b'""', b"")
    outside, in_string = [], 0
    # A piece at a time, since a split makes an object of every part.
    for start in range(0, len(marks), _PIECE_BYTES):
        parts = marks[start : start + _PIECE_BYTES].split(b'"')
        outside.append(b"".join(parts[in_string::2]))
        in_string ^= (len(parts) - 1) % 2
    if sum(map(len, outside)) > _MAX_MARKS:
        raise FormatError(f"the JSON holds more values than a transcript of {MAX_UNITS:,} units, the limit.")
    return b"".join(outside)


def checked_punctuation(data: bytes) -> bytes:
    """Hold JSON to the limits before a parser sees it: where Python's recursion limit is raised, depth crashes one."""
    marks = _punctuation(data)
    brackets = marks.translate(bytes.maketrans(b"{}", b"[]"), b":,-")
    for _ in range(MAX_NESTING):
        brackets = brackets.replace(b"[]", b"")
    if b"[]" in brackets or b"[" * (MAX_NESTING + 1) in brackets:
        raise FormatError(f"the JSON nests deeper than the limit of {MAX_NESTING} levels.")
    return marks


def _brief(error: Exception) -> str:
    text = str(error)
    return escaped(text if len(text) <= 240 else f"{text[:120]}...{text[-120:]}")
