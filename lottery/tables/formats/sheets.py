"""Choose a workbook's sheet and load its cells. `workbook` runs this in a child process."""

import io
from collections.abc import Callable
from decimal import Decimal
from typing import TYPE_CHECKING
from zipfile import ZipFile

from msgspec import Struct

from lottery.errors import quoted
from lottery.protocol.values.limits import MAX_INTEGER
from lottery.protocol.values.text import normalised
from lottery.tables.faults import TableError, listed
from lottery.tables.formats.survey import Survey
from lottery.tables.formats.survey_xls import survey_xls
from lottery.tables.formats.survey_zip import check_unpacked_size, survey_ods, survey_xlsx_sheet
from lottery.tables.limits import MAX_SHEETS, check_limit
from lottery.tables.numerals import looks_numeric

if TYPE_CHECKING:
    from python_calamine import CalamineWorkbook

# Text, a number as (digits, None), or an unusable cell as (how it is shown, why).
Cell = str | tuple[str, str | None]


class Sheet(Struct, tag=True):
    form: str
    rows: list[tuple[Cell, ...]]
    hidden_rows: list[int]
    notices: list[str]


def read_sheet(data: bytes, wanted: str | None, weighted: bool) -> Sheet:
    from python_calamine import SheetTypeEnum, SheetVisibleEnum

    kind, book, survey_of = _open(data)
    check_limit(len(book.sheet_names), MAX_SHEETS, "sheets", "the workbook")
    worksheets = [sheet for sheet in book.sheets_metadata if sheet.typ == SheetTypeEnum.WorkSheet]
    if wanted is not None:
        return _load(book, kind, name := _find(wanted, book.sheet_names), survey_of(name))
    visible = [sheet.name for sheet in worksheets if sheet.visible == SheetVisibleEnum.Visible]
    left_out = [f"{quoted(sheet.name)} (hidden)" for sheet in worksheets if sheet.name not in visible]
    tables: list[Sheet] = []
    for name in visible:
        sheet = _load(book, kind, name, survey_of(name))
        if len(visible) == 1 or any(map(_could_be_a_unit if weighted else any, sheet.rows)):
            tables.append(sheet)
        elif any(sheet.rows):
            left_out.append(f"{quoted(name)} (no table)")
        if len(tables) > 1:
            break
    if len(tables) != 1:
        cause = "more than one sheet holds a table" if tables else "no visible sheet holds names and numbers"
        raise TableError(f"{cause}. {_choices(book.sheet_names)}", "choose one with --sheet.")
    if left_out:
        tables[0].notices.append(f"Left out other sheets: {listed(left_out, len(left_out))}.")
    return tables[0]


def _open(data: bytes) -> tuple[str, "CalamineWorkbook", Callable[[str], Survey]]:
    from python_calamine import CalamineWorkbook

    def load() -> CalamineWorkbook:
        return CalamineWorkbook.from_filelike(io.BytesIO(data))

    # Calamine loads all the sheets of an xls or ods file as it opens it, but an xlsx file's one by one.
    if not data.startswith(b"PK"):
        in_order = survey_xls(data)
        for number, survey in enumerate(in_order, 1):
            survey.check_extent(str(number))
        book = load()
        return "xls", book, dict(zip(book.sheet_names, in_order, strict=True)).__getitem__
    archive = ZipFile(io.BytesIO(data))
    check_unpacked_size(archive)
    parts = {name.lower().replace("\\", "/") for name in archive.namelist()}
    if "xl/workbook.xml" in parts:
        return "xlsx", load(), lambda name: survey_xlsx_sheet(archive, name)
    if "content.xml" not in parts:
        raise TableError("the file is a zip archive, but not xlsx or ods.", "unpack it, or save the table as CSV.")
    surveys = survey_ods(archive)
    for name, survey in surveys.items():
        survey.check_extent(name)
    return "ods", load(), surveys.__getitem__


def _choices(names: list[str]) -> str:
    return f"The workbook has {listed(map(quoted, names), len(names))}."


def _find(wanted: str, names: list[str]) -> str:
    if wanted in names:
        return wanted
    alike = [name for name in names if normalised(name).casefold() == normalised(wanted).casefold()]
    numbered = [name for number, name in enumerate(names, 1) if str(number) == wanted]
    if len(found := alike or numbered) != 1:
        raise TableError(
            f"there is no sheet {quoted(wanted)}. {_choices(names)}", "give --sheet a name, or a number from 1."
        )
    return found[0]


def _could_be_a_unit(row: tuple[Cell, ...]) -> bool:
    cells = [cell for cell in row if cell]
    return len(cells) >= 2 and any(not isinstance(cell, str) or looks_numeric(cell) for cell in cells)


def _load(book: "CalamineWorkbook", kind: str, name: str, survey: Survey) -> Sheet:
    survey.check_extent(name)
    rows = [list(map(_cell, row)) for row in book.get_sheet_by_name(name).to_python(skip_empty_area=False)]
    for (row, column), broken in survey.broken_cells.items():
        rows.extend([] for _ in range(row + 1 - len(rows)))
        rows[row].extend([""] * (column + 1 - len(rows[row])))
        rows[row][column] = broken
    hidden = [row for span in survey.hidden_rows for row in range(span.start, min(span.stop, len(rows)))]
    cells = [tuple(row) if any(row) else () for row in rows]
    return Sheet(f"sheet {quoted(name)} of an {kind} workbook", cells, hidden, [])


def _cell(value: object) -> Cell:
    if isinstance(value, str):
        return value
    if isinstance(value, bool):
        return str(value).upper(), "is a truth value"
    if not isinstance(value, int | float):
        return str(value), "is a date or a time"
    if not abs(value) <= MAX_INTEGER:
        return repr(value), "is too large for a spreadsheet's number to be exact (store it as text)"
    # repr gives the shortest decimal that is this float: what was typed.
    return str(int(value)) if value == int(value) else f"{Decimal(repr(value)):f}", None
