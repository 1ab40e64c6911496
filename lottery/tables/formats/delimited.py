"""Text with commas, semicolons, tabs or bars between its cells."""

import csv
import io
import re
from array import array
from collections.abc import Iterator
from contextlib import suppress
from itertools import islice

from lottery.errors import quoted
from lottery.tables.faults import TableError
from lottery.tables.grid import Grid, Row, filled
from lottery.tables.limits import MAX_CELLS, MAX_COLUMNS, MAX_ROWS, check_limit
from lottery.tables.numerals import looks_numeric

# In order of precedence: "A;1,5" splits as well at its comma, which is far likelier to be part of a cell.
_DELIMITERS = {"\t": "tabs", ";": "semicolons", "|": "bars", ",": "commas"}
_DECLARATION = re.compile(r'"?sep=([^\r\n"\w])"?[,;\t ]*(?=[\r\n])', re.IGNORECASE)
_SAMPLE_CHARACTERS = 2**18
_SAMPLE_ROWS = 1000
_MEND_QUOTES = 'close the quotation mark. Inside a quoted cell, write a quotation mark twice ("").'


def read_delimited(text: str, encoding: str, weighted: bool) -> Grid:
    if declared := _DECLARATION.match(text):
        delimiter, text = declared[1], text[declared.end() :]
    else:
        sample = text[:_SAMPLE_CHARACTERS]
        delimiter = max(_DELIMITERS, key=lambda candidate: _fit(sample, candidate))
        if not weighted and _is_one_name_a_line(sample, delimiter):
            delimiter = "\t"
    lines = text.count("\n") + text.count("\r") - text.count("\r\n")
    check_limit(lines, MAX_ROWS, "rows")
    check_limit(lines + text.count(delimiter), MAX_CELLS, "cells")
    text = _without_padding(text, delimiter)
    try:
        rows, numbers = _split(text, delimiter)
    except TableError:
        rows, numbers = _split(_with_titles_quoted(text, delimiter), delimiter)
    check_limit(max(map(len, rows), default=0), MAX_COLUMNS, "columns")
    form = f"{encoding} text separated by {_DELIMITERS.get(delimiter) or quoted(delimiter)}"
    if delimiter not in text:
        form = f"{encoding} text in one column"
    return Grid(rows, numbers, form, delimiter)


def _lines(text: str) -> Iterator[str]:
    # StringIO would hold four bytes for each character.
    data = io.BytesIO(text.encode(errors="surrogatepass"))
    return io.TextIOWrapper(data, encoding="utf-8", errors="surrogatepass", newline="")


def _fit(sample: str, delimiter: str) -> int:
    """Count the rows that split, and again those that give a number."""
    score = 0
    with suppress(csv.Error):
        for row in islice(csv.reader(_lines(sample), delimiter=delimiter, skipinitialspace=True), _SAMPLE_ROWS):
            if len(columns := filled(tuple(row[:100]))) < 2:
                continue
            # A tab beside another delimiter only lines the cells up.
            first, second = (row[column].strip() for column in columns[:2])
            if delimiter != "\t" or not (first.endswith((",", ";", "|")) or second.startswith((",", ";", "|"))):
                score += 1 + any(map(looks_numeric, row))
    return score


def _is_one_name_a_line(sample: str, delimiter: str) -> bool:
    """Say whether the delimiter is only part of some names, as in "Bo Marsh, Jr."."""
    lines = [line for line in sample.splitlines()[:_SAMPLE_ROWS] if line.strip()]
    split = [line for line in lines if delimiter in line]
    return 2 * len(split) <= len(lines) and all(line.count(f"{delimiter} ") == line.count(delimiter) for line in split)


def _without_padding(text: str, delimiter: str) -> str:
    """Drop the blanks around quoted cells. The csv module would refuse them, or keep the quotes."""
    blank = "[ \xa0]" if delimiter == "\t" else "[ \t\xa0]"
    if '"' not in text or delimiter == " " or not re.search(f'"(?:{blank}|(?<=[\t\xa0]"))', text):
        return text
    edge = f"{re.escape(delimiter)}\r\n"
    return re.sub(f'(?<![^{edge}]){blank}*+("[^"]*+(?:""[^"]*+)*+"){blank}*+(?![^{edge}])', r"\1", text)


def _with_titles_quoted(text: str, delimiter: str) -> str:
    """Make one cell of a line such as `"Population, quarterly" 1 2`, whose footnote marks follow its quotes."""
    mark = re.escape(delimiter)
    title = rf'(?<![^\r\n])"([^"\r\n]*+)"( [^"\r\n{mark}]++)(?={mark}*+(?![^\r\n]))'
    return re.sub(title, r'"""\1""\2"', text)


def _split(text: str, delimiter: str) -> tuple[list[Row], "array[int]"]:
    reader = csv.reader(_lines(text), delimiter=delimiter, skipinitialspace=delimiter != " ", strict=True)
    rows: list[Row] = []
    numbers, line = array("l"), 1
    try:
        for row in reader:
            if reader.line_num > line:
                _check_nothing_swallowed(row, delimiter, line)
            rows.append(tuple(row))
            numbers.append(line)
            line = reader.line_num + 1
    except csv.Error as error:
        if "field limit" in str(error) and reader.line_num == line:
            raise TableError(f"row {line} has a cell past the limit of 131,072 characters.") from None
        start = quoted(next(islice(_lines(text), line - 1, None), "").rstrip())
        raise TableError(
            f"row {line} ({start}) opens a quotation mark that does not close at the end of a cell.", _MEND_QUOTES
        ) from None
    return rows, numbers


def _check_nothing_swallowed(row: list[str], delimiter: str, line: int) -> None:
    """Two stray quotation marks make one valid cell of all the rows between them."""
    # Delimiters inside the row's other quoted cells do not part anything.
    cells = (cell if "\n" in cell or "\r" in cell else cell.replace(delimiter, "") for cell in row)
    lines = [text.split(delimiter) for text in delimiter.join(cells).splitlines()]
    numeric = [len(parts) >= 2 and any(map(looks_numeric, parts)) for parts in lines]
    # Prose has a space after its commas.
    like_rows = [
        parts
        for parts, has_number in zip(lines, numeric, strict=True)
        if has_number or (len(parts) == len(row) >= 2 and not any(part.startswith(" ") for part in parts))
    ]
    if len(like_rows) >= 2 and any(numeric) and any(len(parts) >= len(row) for parts in like_rows):
        swallowed = quoted(delimiter.join(like_rows[1]))
        raise TableError(
            f"a quotation mark in row {line} runs on over what looks like another row, {swallowed}.", _MEND_QUOTES
        )
