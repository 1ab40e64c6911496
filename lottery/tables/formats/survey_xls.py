"""Survey the sheets of an xls file: a stream of records ([MS-XLS]) in a compound file ([MS-CFB])."""

from collections.abc import Iterator, Sequence
from struct import iter_unpack, unpack_from

from lottery.tables.faults import TableError
from lottery.tables.formats.survey import ERROR_CELL, UNSAVED_FORMULA, Survey

_LAST_SECTOR_NUMBER = 0xFFFFFFFA
_SMALL_STREAM, _SMALL_SECTOR, _DIRECTORY_ENTRY = 4096, 64, 128

_END, _SHEET, _ROW, _PASSWORD = 0x0A, 0x85, 0x208, 0x2F
_FORMULA, _TRUTH_OR_ERROR, _NUMBERS = 0x06, 0x205, 0xBD
_CELLS = {_FORMULA, _TRUTH_OR_ERROR, _NUMBERS, 0x203, 0x204, 0x27E, 0xFD, 0xD6}
_HIDDEN = 0x20

LOCKED = "the workbook is locked with a password.", "save a copy without one."


def survey_xls(data: bytes) -> list[Survey]:
    """Return a survey for each sheet, in the workbook's order."""
    stream = _workbook_stream(data)
    surveys = []
    for kind, body in _records(stream, 0):
        if kind == _PASSWORD:
            raise TableError(*LOCKED)
        if kind == _SHEET:
            surveys.append(_survey_sheet(stream, unpack_from("<I", body)[0]))
    return surveys


def _survey_sheet(stream: bytes, start: int) -> Survey:
    survey = Survey()
    for kind, body in _records(stream, start):
        if kind == _ROW and body[12] & _HIDDEN:
            [row] = unpack_from("<H", body)
            survey.hidden_rows.append(range(row, row + 1))
        elif kind in _CELLS:
            row, column = unpack_from("<HH", body)
            survey.reach(row, int.from_bytes(body[-2:], "little") if kind == _NUMBERS else column)
            result_type = body[6] if kind == _FORMULA and body[12:14] == b"\xff\xff" else None
            if result_type == 2 or (kind == _TRUTH_OR_ERROR and body[7]):
                survey.broken_cells[row, column] = ERROR_CELL
            elif result_type == 3:
                # Programs that do not calculate save the empty text as every formula's value.
                survey.broken_cells[row, column] = UNSAVED_FORMULA
    return survey


def _records(stream: bytes, position: int) -> Iterator[tuple[int, bytes]]:
    while (header := unpack_from("<HH", stream, position))[0] != _END:
        kind, size = header
        position += 4 + size
        yield kind, stream[position - size : position]


def _numbers(data: bytes) -> list[int]:
    return [number for (number,) in iter_unpack("<I", data)]


def _chain(sectors: bytes, size: int, table: Sequence[int], number: int) -> bytes:
    parts: list[bytes] = []
    while number <= _LAST_SECTOR_NUMBER:
        if len(parts) > len(table):
            raise ValueError("the sectors form a loop")
        parts.append(sectors[number * size : (number + 1) * size])
        number = table[number]
    return b"".join(parts)


def _workbook_stream(data: bytes) -> bytes:
    size = 1 << data[30]
    sectors = data[size:]
    directory_start, _, _, small_table_start, _, next_index, index_count = unpack_from("<7I", data, 48)
    index = _numbers(data[76:512])
    for _ in range(min(index_count, len(sectors) // size)):
        *more, next_index = _numbers(sectors[next_index * size : (next_index + 1) * size])
        index += more
    table = _numbers(b"".join(sectors[number * size : (number + 1) * size] for number in index))
    directory = _chain(sectors, size, table, directory_start)
    entries = [directory[i : i + _DIRECTORY_ENTRY] for i in range(0, len(directory), _DIRECTORY_ENTRY)]
    streams = {
        entry[:64].decode("utf-16-le", "replace").partition("\0")[0].lower(): unpack_from("<II", entry, 116)
        for entry in reversed(entries)
    }
    if "encryptedpackage" in streams:
        raise TableError(*LOCKED)
    start, length = streams.get("workbook") or streams["book"]
    if length >= _SMALL_STREAM:
        return _chain(sectors, size, table, start)
    small_sectors = _chain(sectors, size, table, unpack_from("<I", entries[0], 116)[0])
    return _chain(small_sectors, _SMALL_SECTOR, _numbers(_chain(sectors, size, table, small_table_start)), start)
