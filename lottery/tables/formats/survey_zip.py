"""Survey the sheets of an xlsx or ods file, streaming their XML."""

import re
from collections.abc import Callable
from functools import cache
from posixpath import join, normpath
from xml.parsers import expat
from zipfile import BadZipFile, ZipFile

from lottery.protocol.values.limits import MIB
from lottery.tables.faults import TableError
from lottery.tables.formats.survey import ERROR_CELL, UNSAVED_FORMULA, Survey
from lottery.tables.limits import CUT_DOWN, MAX_SHEETS, MAX_UNPACKED_BYTES, check_limit

Attributes = dict[str, str]
_ERROR_TEXT = re.compile(r"#N/A|#[A-Z/0]+[!?]|Err:[0-9]+")
_REFERENCE = re.compile(r"([A-Za-z]+)([0-9]+)")


def check_unpacked_size(archive: ZipFile) -> None:
    if sum(member.file_size for member in archive.infolist()) > MAX_UNPACKED_BYTES:
        raise TableError(f"the workbook unpacks to more than the limit of {MAX_UNPACKED_BYTES // MIB} MiB.", CUT_DOWN)
    # A part that understates its size fails its checksum here.
    if archive.testzip() is not None:
        raise BadZipFile


@cache
def _local(name: str) -> str:
    return name.rpartition(":")[2]


def _walk(
    archive: ZipFile,
    part: str,
    start: Callable[[str, Attributes], object],
    text: Callable[[str], None] | None = None,
) -> None:
    def refuse_doctype(*_: object) -> None:
        # Entities could expand without bound, and no spreadsheet program writes any.
        raise expat.ExpatError

    parser = expat.ParserCreate()
    parser.StartDoctypeDeclHandler = refuse_doctype
    parser.StartElementHandler = start
    parser.CharacterDataHandler = text
    spellings = {name.lower().replace("\\", "/"): name for name in archive.namelist()}
    with archive.open(spellings[part.lower()]) as stream:
        # Large pieces, since expat scans an unfinished token again with each one.
        while piece := stream.read(8 * MIB):
            parser.Parse(piece)
    parser.Parse(b"", True)


def _elements(archive: ZipFile, part: str, tag: str) -> list[Attributes]:
    found: list[Attributes] = []

    def start(name: str, attributes: Attributes) -> None:
        if _local(name) == tag:
            found.append({_local(key): value for key, value in attributes.items()})

    _walk(archive, part, start)
    return found


def survey_xlsx_sheet(archive: ZipFile, name: str) -> Survey:
    [link] = (sheet["id"] for sheet in _elements(archive, "xl/workbook.xml", "sheet") if sheet["name"] == name)
    links = _elements(archive, "xl/_rels/workbook.xml.rels", "Relationship")
    [target] = (entry["Target"] for entry in links if entry["Id"] == link)
    settings = _elements(archive, "xl/workbook.xml", "calcPr")
    walker = _XlsxWalker(any(entry.get("fullCalcOnLoad") in ("1", "true") for entry in settings))
    _walk(archive, normpath(join("/xl", target)).lstrip("/"), walker.start, walker.text)
    return walker.survey


@cache
def _column_index(letters: str) -> int:
    return sum((ord(char) - ord("A") + 1) * 26**i for i, char in enumerate(reversed(letters.upper()[:8]))) - 1


class _XlsxWalker:
    def __init__(self, uncalculated: bool) -> None:
        # Programs that do not calculate save nothing or 0 for a formula, and ask the next reader to do it.
        self.placeholders = ("", "0") if uncalculated else ("",)
        self.survey = Survey()
        self.row = self.column = -1
        self.cell_type: str | None = None
        self.tag = ""

    def start(self, name: str, attributes: Attributes) -> None:
        self.tag = tag = _local(name)
        if tag == "c":
            self.cell_type = attributes.get("t")
            if reference := _REFERENCE.fullmatch(attributes.get("r", "")):
                self.row, self.column = int(reference[2]) - 1, _column_index(reference[1])
            else:
                self.column += 1
        elif tag in ("v", "is", "f") and self.column >= 0:
            self.survey.reach(self.row, self.column)
            if self.cell_type == "e":
                self.survey.broken_cells[self.row, self.column] = ERROR_CELL
            elif tag == "f":
                self.survey.broken_cells[self.row, self.column] = UNSAVED_FORMULA
            elif self.cell_type in ("str", "inlineStr"):
                # A formula's saved value may be the empty text.
                self.survey.broken_cells.pop((self.row, self.column), None)
        elif tag == "row":
            self.row, self.column = int(attributes.get("r", self.row + 2)) - 1, -1
            if attributes.get("hidden") in ("1", "true"):
                self.survey.hidden_rows.append(range(self.row, self.row + 1))

    def text(self, text: str) -> None:
        if (
            self.tag == "v"
            and self.survey.broken_cells
            and self.cell_type != "e"
            and text.strip() not in self.placeholders
        ):
            self.survey.broken_cells.pop((self.row, self.column), None)


def survey_ods(archive: ZipFile) -> dict[str, Survey]:
    walker = _OdsWalker()
    _walk(archive, "content.xml", walker.start, walker.text)
    return walker.surveys


class _OdsWalker:
    def __init__(self) -> None:
        self.surveys: dict[str, Survey] = {}
        self.survey = Survey()
        self.rows = range(0)
        self.next_column = 0
        self.formula_cell: tuple[int, int] | None = None

    def start(self, name: str, attributes: Attributes) -> None:
        if name == "table:table":
            self.survey = self.surveys[attributes.get("table:name", "")] = Survey()
            self.rows = range(0)
            check_limit(len(self.surveys), MAX_SHEETS, "sheets", "the workbook")
        elif name == "table:table-row":
            repeats = int(attributes.get("table:number-rows-repeated", 1))
            self.rows, self.next_column = range(self.rows.stop, self.rows.stop + repeats), 0
            if attributes.get("table:visibility", "visible") != "visible":
                self.survey.hidden_rows.append(self.rows)
        elif name in ("table:table-cell", "table:covered-table-cell"):
            column = self.next_column
            self.next_column += int(attributes.get("table:number-columns-repeated", 1))
            self.formula_cell = (self.rows.start, column) if "table:formula" in attributes else None
            has_value = "office:value-type" in attributes or "office:value" in attributes
            # Blank cells repeated to the sheet's edge are normal, and cost nothing.
            if has_value or "table:formula" in attributes:
                self.survey.reach(self.rows.stop - 1, self.next_column - 1)
                if attributes.get("calcext:value-type") == "error":
                    self.survey.broken_cells[self.rows.start, column] = ERROR_CELL
                elif not has_value:
                    self.survey.broken_cells[self.rows.start, column] = UNSAVED_FORMULA

    def text(self, text: str) -> None:
        # Some programs save an error as the value 0, and only its text tells.
        if self.formula_cell and _ERROR_TEXT.fullmatch(text):
            self.survey.broken_cells[self.formula_cell] = ERROR_CELL
