from datetime import date

import pytest

from tests.tables.formats.workbooks import ERROR, FORMULA, edited, in_short_sectors, ods, xls, xlsx

HEADER = ["name", "population"]
ROWS = [HEADER, ["A", 10], ["B", 25]]
every_format = pytest.mark.parametrize("make", [xlsx, xls, ods])


@every_format
def test_a_workbook_gives_the_units_of_its_csv(read, make):
    rows = [["Census"], [], HEADER, ["Zürich", 0.1], [7, 1.234], ["C", "1 000"], ["D", 2**53 - 1], ["E", 1e-07]]
    table = read(make(Data=rows, Empty=[], About=[["Made by hand"]], hidden=[5]))
    text = "Zürich,0.1\n7,1.234\nC,1000\nD,9007199254740991\nE,0.0000001\n"
    assert table.units == read("name,population\n" + text).units
    assert table.reading[0] == f'Read sheet "Data" of an {make.__name__} workbook, with the header in row 3.'
    assert table.notices[0] == 'Left out other sheets: "About" (no table).'
    assert table.warnings[-1] == 'Kept hidden rows as units: row 6 ("C, 1 000").'


@every_format
def test_cells_that_are_not_numbers_are_refused(refusal, make):
    rows = [["A", date(2020, 4, 1)], ["B", True], ["C", ERROR], ["D", 2.0**53], ["E", 1, FORMULA]]
    lines = refusal(make(Data=[[*HEADER, "max"], *rows, [date(2020, 3, 1), 5], ["G", 5]])).splitlines()
    causes = ["a date", "truth value", "formula's error", "too large", "never saved", "a date"]
    for number, cause in enumerate(causes, 2):
        assert lines[number - 1].startswith(f"row {number}")
        assert cause in lines[number - 1]


@every_format
def test_a_last_row_of_unsaved_formulas_is_not_taken_for_blank(refusal, make):
    assert "row 4, column 2" in refusal(make(Data=[*ROWS, [FORMULA, FORMULA]]))


def test_a_formula_gives_its_saved_value(populations):
    book = edited(xlsx(Data=[*ROWS, ["C", FORMULA]]), "<f>1+1</f><v />", "<f>1+1</f><v>2</v>")
    assert populations(book)["C"] == "2"


def test_a_placeholder_zero_is_not_a_saved_value(refusal, populations):
    book = edited(xlsx(Data=[*ROWS, ["C", FORMULA]]), "<f>1+1</f><v />", "<f>1-1</f><v>0</v>")
    assert "never saved" in refusal(book)
    assert populations(edited(book, 'fullCalcOnLoad="1"', ""))["C"] == "0"


def test_an_xls_file_small_enough_for_short_sectors(populations):
    assert populations(in_short_sectors(xls(Data=ROWS))) == {"A": "10", "B": "25"}


def test_a_total_added_in_floating_point_is_left_out(populations):
    book = ods(Data=[HEADER, ["A", 0.1], ["B", 0.2], ["Total", 0.1 + 0.2]])
    assert populations(book) == {"A": "0.1", "B": "0.2"}


def test_digits_that_a_spreadsheet_hides_are_shown(read):
    assert "0.30000000000000004" in read(ods(Data=[HEADER, ["A", 0.1 + 0.2]])).warnings[0]


@every_format
def test_several_tables_need_sheet(refusal, populations, make):
    book = make(Old=ROWS, New=[HEADER, ["C", 5]])
    assert '"Old" and "New".\nchoose one with --sheet' in refusal(book)
    assert populations(book, sheet="new") == {"C": "5"}


def test_sheet_by_number(refusal, populations):
    book = xlsx(Old=ROWS, New=[HEADER, ["C", 5]])
    assert populations(book, sheet="2") == {"C": "5"}
    assert 'no sheet "3"' in refusal(book, sheet="3")


def test_a_hidden_sheet_is_named_and_not_read(read):
    book = edited(xlsx(Old=[HEADER, ["C", 5]], New=ROWS), 'sheetId="1" state="visible"', 'sheetId="1" state="hidden"')
    table = read(book)
    assert (len(table.units), table.notices) == (2, ('Left out other sheets: "Old" (hidden).',))


@every_format
def test_a_damaged_workbook_is_refused_quietly(refusal, capfd, make):
    book = make(Data=ROWS)
    assert "damaged" in refusal(book[: len(book) // 2])
    assert capfd.readouterr().err == ""
