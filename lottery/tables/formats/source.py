"""Fetch a table's bytes, and tell its format by what they hold: files are often misnamed."""

import os
import re
import sys
from pathlib import Path
from typing import BinaryIO

from lottery.errors import escaped, quoted
from lottery.protocol.values.limits import MIB
from lottery.tables.faults import Findings, TableError
from lottery.tables.formats.decoding import decode
from lottery.tables.formats.delimited import read_delimited
from lottery.tables.formats.json_rows import JSON_START, read_json
from lottery.tables.grid import Grid
from lottery.tables.limits import CUT_DOWN, MAX_TABLE_BYTES
from lottery.tables.options import TableOptions

_WORKBOOK_SIGNATURES = (b"PK\x03\x04", b"PK\x05\x06", b"\xd0\xcf\x11\xe0")
_FENCE = re.compile(r"\A\s*+```\w*+")
_MARKUP = re.compile(r"\s*+<(?:\?xml|!doctype|html|table)", re.IGNORECASE)


def load_grid(path: str, options: TableOptions, weighted: bool, findings: Findings) -> tuple[Grid, str | None]:
    """Return the table's cells, and its encoding if that was a guess. A list that is not `weighted` needs no number."""
    data = _read_bytes(path)
    if data.startswith(_WORKBOOK_SIGNATURES):
        from lottery.tables.formats.workbook import read_workbook

        if options.encoding is not None:
            findings.notices.append("Ignored --encoding: a workbook states its own.")
        return read_workbook(data, options.sheet, weighted, findings), None
    if options.sheet is not None:
        raise TableError("the file is not a workbook, so it has no sheets.", "leave out --sheet.")
    decoded = decode(data, options.encoding)
    del data
    if not decoded.text or decoded.text.isspace():
        raise TableError("the table is empty.")
    if _MARKUP.match(decoded.text):
        raise TableError("the file is a web page or XML.", "open it in a spreadsheet and save it as CSV or xlsx.")
    unfenced = _FENCE.sub("", decoded.text.rstrip().removesuffix("```")) if _FENCE.match(decoded.text) else decoded.text
    if JSON_START.match(unfenced) or (path.lower().endswith(".json") and "{" in unfenced):
        grid = read_json(unfenced, decoded.encoding, findings)
    else:
        grid = read_delimited(decoded.text, decoded.encoding, weighted)
    return grid, decoded.encoding if decoded.guessed else None


def _read_bytes(path: str) -> bytes:
    try:
        if path == "-":
            if sys.stdin is None:
                raise TableError("standard input is closed.")
            return _read_within_limit(sys.stdin.buffer)
        with Path(path).open("rb") as file:
            _check_size(os.fstat(file.fileno()).st_size)
            return _read_within_limit(file)
    except (OSError, ValueError) as error:
        cause = getattr(error, "strerror", None) or str(error)
        raise TableError(f"cannot read {quoted(path, 300)}: {escaped(cause.lower())}.") from None


def _read_within_limit(stream: BinaryIO) -> bytes:
    # A pipe has no size to ask for, and may never end.
    chunks, size = [], 0
    while chunk := stream.read(MIB):
        chunks.append(chunk)
        _check_size(size := size + len(chunk))
    return b"".join(chunks)


def _check_size(size: int) -> None:
    if size > MAX_TABLE_BYTES:
        raise TableError(f"the file is past the limit of {MAX_TABLE_BYTES // MIB} MiB.", CUT_DOWN)
