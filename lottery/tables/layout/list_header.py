"""Find the header of a list with no numbers to go by. An entrant taken for it has no chance, so it needs evidence."""

import re
from collections.abc import Sequence
from itertools import islice

from lottery.tables.faults import Findings, TableError
from lottery.tables.grid import Grid, Row, cell_at, filled, text_of
from lottery.tables.layout import vocabulary as known
from lottery.tables.layout.extent import given_header, given_rows
from lottery.tables.layout.header import HEAD_ROWS, Layout, asked_headings, heading_key, is_remark, laid_out
from lottery.tables.numerals import looks_numeric
from lottery.tables.options import TableOptions

_DATUM = re.compile(r"[0-9@]")
_SAY_WHERE = "give --header-row the header's number, or 0 if there is none. --rows A..B chooses the rows to read."


def find_list_layout(grid: Grid, options: TableOptions, labels: Sequence[str], findings: Findings) -> Layout:
    body, header = given_rows(grid, options), given_header(grid, options)
    if grid.keys is None and header is None:
        rows = (index for index, row in enumerate(grid.rows) if filled(row) and not is_remark(row))
        head = list(islice(rows, HEAD_ROWS))
        header = _header(grid, head, body, asked_headings(options, labels), findings)
    return laid_out(grid, header or [], body, lambda row: bool(filled(row)) and not is_remark(row))


def _header(grid: Grid, head: list[int], body: list[int] | None, asked: set[str], findings: Findings) -> list[int]:
    rows = grid.rows
    candidates = [index for index in head if body is None or index < body[0]]
    if named := [index for index in candidates if asked and asked.issubset(map(heading_key, rows[index]))]:
        return named[:1]
    if body is not None:
        width = max(len(filled(rows[index])) for index in body[:HEAD_ROWS])
        headers = [index for index in candidates if len(filled(rows[index])) >= width]
        if not headers and _has_header_words(rows[body[0]]):
            findings.warnings.append(f"Kept {grid.cited(body[0])}, which --rows includes, though it may be a header.")
        return [index for index in headers if _has_header_words(rows[index])][-1:] or headers[:1]
    if not head:
        return []
    width = sorted(len(filled(rows[index])) for index in head)[len(head) // 2]
    for depth, index in enumerate(head[:20]):
        below = [rows[other] for other in head[depth + 1 :]]
        if (_has_header_words(rows[index]) or _stands_out(rows[index], below)) and len(filled(rows[index])) >= width:
            # Only titles stand above a header: they are narrower, or a blank row sets them apart.
            if not depth or index - head[depth - 1] > 1 or all(len(filled(rows[i])) < width for i in head[:depth]):
                return [index]
            if all(map(known.heads_people, filter(str.strip, rows[index]))):
                raise TableError(f"{grid.cited(index)} could be a header.{grid.beginning(index)}", _SAY_WHERE)
    first = rows[head[0]]
    if len(head) > 1 and known.heads_units(first[filled(first)[0]]):
        findings.warnings.append(f"Took {grid.cited(head[0])} for the header. If it is an entry, give --header-row 0.")
        return head[:1]
    set_apart = len(head) > 2 and head[1] - head[0] > head[2] - head[1]
    is_like_the_rest = any(map(_DATUM.search, first)) and len(filled(first)) >= width
    text = text_of(first)
    is_like_a_title = text.endswith(":") or (width == 1 and known.mentions(text, known.OF_LISTS))
    if set_apart or is_like_a_title or (width > 1 and not is_like_the_rest):
        raise TableError(f"{grid.cited(head[0])} could be a header, a title or an entry.{grid.beginning()}", _SAY_WHERE)
    if width == 1:
        looks = [(" " in line, bool(_DATUM.search(line))) for line in (text_of(rows[index]) for index in head)]
        is_odd = len(head) > 2 and looks[0] == (False, False) and looks[0] not in looks[1:]
        told = findings.warnings if is_odd else findings.notices
        told.append(f"The first entry is {grid.cited(head[0])}. If that is a header, give --header-row.")
    return []


def _has_header_words(row: Row) -> bool:
    return any(map(known.heads_people, row))


def _stands_out(row: Row, below: list[Row]) -> bool:
    """Say whether a row has plain words wherever the rows below have numbers, dates or addresses."""
    contrasts = []
    for column in filled(row)[:50]:
        cells = [cell for other in below if (cell := cell_at(other, column).strip())]
        if cells and all(map(_DATUM.search, cells)):
            differs = not _DATUM.search(row[column]) or all(map(looks_numeric, cells))
            contrasts.append(differs and not looks_numeric(row[column]) and known.could_be_a_heading(row[column]))
    is_lone_name = len(filled(row)) == 1 and not known.mentions(text_of(row), known.LABEL | known.NUMBER)
    return bool(contrasts) and all(contrasts) and len(below) > 1 and not is_lone_name
