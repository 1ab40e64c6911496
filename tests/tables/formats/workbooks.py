"""Small workbooks for the tests. Each maker takes sheets as keywords, and the rows to hide from 0."""

import io
import struct
import zipfile
from datetime import date

import openpyxl
import xlwt
from odf.opendocument import OpenDocumentSpreadsheet
from odf.table import Table, TableCell, TableRow
from odf.text import P

ERROR, FORMULA = "#DIV/0!", "=1+1"


def _saved(save):
    save(buffer := io.BytesIO())
    return buffer.getvalue()


def xlsx(hidden=(), **sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
        for number in hidden:
            sheet.row_dimensions[number + 1].hidden = True
    return _saved(book.save)


def xls(hidden=(), **sheets):
    book = xlwt.Workbook()
    for name, rows in sheets.items():
        sheet = book.add_sheet(name)
        for number, row in enumerate(rows):
            sheet.row(number).hidden = number in hidden
            for column, value in enumerate(row):
                if value == ERROR:
                    sheet.row(number).set_cell_error(column, value)
                elif isinstance(value, date):
                    sheet.write(number, column, value, xlwt.easyxf(num_format_str="YYYY-MM-DD"))
                else:
                    sheet.write(number, column, xlwt.Formula(value[1:]) if value == FORMULA else value)
    return _saved(book.save)


def in_short_sectors(data):
    """Repack a tiny xls file as LibreOffice saves one. xlwt pads its stream to avoid the 64-byte sectors."""
    end, free = 0xFFFFFFFE, 0xFFFFFFFF

    def table(numbers):
        return struct.pack("<128I", *numbers, *[free] * (128 - len(numbers)))

    def entry(name, kind, child, length):
        label = f"{name}\0".encode("utf-16-le")
        return struct.pack("<64sHBB3I36xIQ", label, len(label), kind, 1, free, free, child, 0, length)

    header = data[:44] + struct.pack("<9I", 1, 5, 0, 4096, 6, 1, end, 0, 4) + b"\xff" * 432
    directory = (entry("Root Entry", 5, 1, 2048) + entry("Workbook", 2, free, 2048)).ljust(512, b"\0")
    sectors = table([1, 2, 3, end, 0xFFFFFFFD, end, end])
    return header + data[512:2560] + sectors + directory + table([*range(1, 32), end])


def _ods_cell(value):
    if value in (ERROR, FORMULA):
        cell = TableCell(formula="of:=1/0")
        if value == ERROR:
            cell.setAttribute("valuetype", "float")
            cell.setAttribute("value", 0)
            cell.addElement(P(text=value))
        return cell
    if isinstance(value, bool):
        return TableCell(valuetype="boolean", booleanvalue=value)
    if isinstance(value, date):
        return TableCell(valuetype="date", datevalue=value.isoformat())
    if not isinstance(value, str):
        return TableCell(valuetype="float", value=value)
    cell = TableCell(valuetype="string")
    cell.addElement(P(text=value))
    return cell


def ods(hidden=(), **sheets):
    book = OpenDocumentSpreadsheet()
    for name, rows in sheets.items():
        book.spreadsheet.addElement(sheet := Table(name=name))
        for number, row in enumerate(rows):
            sheet.addElement(cells := TableRow(visibility="collapse" if number in hidden else "visible"))
            for value in row:
                cells.addElement(_ods_cell(value))
    return _saved(book.write)


def edited(data, old, new):
    """Return a zipped workbook with some of its XML replaced."""
    with zipfile.ZipFile(io.BytesIO(data)) as source:
        parts = {name: source.read(name) for name in source.namelist()}
    assert any(old.encode() in part for part in parts.values())
    with zipfile.ZipFile(buffer := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as target:
        for name, part in parts.items():
            target.writestr(name, part.replace(old.encode(), new.encode()))
    return buffer.getvalue()
