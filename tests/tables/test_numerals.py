from decimal import Decimal

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from lottery.protocol.values.decimals import POPULATION
from lottery.tables import TableError
from lottery.tables.grid import StoredNumber
from lottery.tables.numerals import parse_number, read_numbers

seeded = settings(derandomize=True, database=None, deadline=None, max_examples=300)


def written(whole, decimals, mark, group, indian):
    digits = str(whole)
    groups, rest, size = [digits[-3:]], digits[:-3], 2 if indian else 3
    while rest:
        groups, rest = [rest[-size:], *groups], rest[:-size]
    separator = {".": ",", ",": "."}[mark] if group == "other mark" else group
    return separator.join(groups) + (mark + decimals if decimals else "")


figures = st.tuples(st.integers(0, 999_999) | st.integers(0, 10**18 - 1), st.text("0123456789", max_size=5))
groupings = st.sampled_from(["", "other mark", " ", "\xa0", "\u202f", "\u2009", "'", "’"])


@seeded
@given(st.lists(figures, min_size=1, max_size=4), st.sampled_from(".,"), groupings, st.booleans())
def test_a_column_is_read_rightly_or_the_mark_is_asked_for(column, mark, group, indian):
    cells = [written(whole, decimals, mark, group, indian) for whole, decimals in column]
    told = read_numbers(cells, mark).values
    assert list(map(Decimal, told)) == [Decimal(f"{whole}.{decimals}") for whole, decimals in column]
    try:
        inferred = read_numbers(cells).values
    except TableError as error:
        inferred = "asked" if "--decimal" in error.hint else None
    other = read_numbers(cells, "," if mark == "." else ".")
    assert inferred == ("asked" if not other.faults and other.values != told else told)


@seeded
@given(st.text("0123456789.,' -+eE\xa0٣²", max_size=12), st.sampled_from(".,"))
def test_any_cell_gives_a_protocol_decimal_or_a_reason(cell, mark):
    column = read_numbers([cell], mark)
    assert bool(POPULATION.fullmatch(column.values[0])) != bool(column.faults)


@pytest.mark.parametrize(
    ("cell", "value"),
    [
        (" 007 ", "7"),
        ("+5", "5"),
        (".50", "0.5"),
        ("0.0", "0"),
        ("4.402E+03", "4402"),
        ("1e-05", "0.00001"),
        ("１２", "12"),
        ("١٬٢٠٠٫٥", "1200.5"),
        ("१२३", "123"),
        *((cell, "9061") for cell in ["9,061*", "9061 (1)", "9061[a]", "9061²", "9061 p", "9061 bp", "(r) 9,061"]),
    ],
)
def test_spellings(cell, value):
    assert parse_number(cell, ".") == value


@pytest.mark.parametrize(
    ("cell", "reason"),
    [
        ("", "missing"),
        ("-5", "negative"),
        ("−5", "negative"),
        ("(5)", "negative"),
        ("1.23E+06", "scientific"),
        ("1" * 19, "18 digits"),
        ("0." + "1" * 19, "18 digits"),
        ("1,5", "if the decimal mark is a point"),
        *(
            (cell, "not a number")
            for cell in ["1,23,4", "1 234,567.0", "5.", "12%", "1_000", "nan", "5²", "5 b", "5 k", "5m", "+", "1 2"]
        ),
    ],
)
def test_refused_cells(cell, reason):
    with pytest.raises(TableError, match=reason):
        parse_number(cell, ".")


@pytest.mark.parametrize(
    ("cell", "decimal", "value"), [("1.234", "comma", "1234"), ("1.234", "dot", "1.234"), ("1,234", ".", "1234")]
)
def test_decimal_settles_an_open_column(populations, refusal, cell, decimal, value):
    table = f"name;votes\nA;{cell}\nB;5000\n"
    assert f'"{cell}" in row 2 could be' in refusal(table)
    assert populations(table, decimal=decimal) == {"A": value, "B": "5000"}


def test_another_cell_settles_the_column_and_is_named(read):
    table = read("name;votes\nA;1.234\nB;1.234.567\n")
    assert table.units[0].population == "1234"
    assert table.notices == ('Read "1.234" in row 2 as 1234, going by "1.234.567" in row 3.',)


def test_two_conventions_are_refused(refusal):
    assert '"1.5" in row 2 and "2,5" in row 3' in refusal("name;votes\nA;1.5\nB;2,5\n")


def test_a_stored_number_keeps_its_point():
    assert read_numbers([StoredNumber("1.234"), "2,5"]).values == ["1.234", "2.5"]


def test_a_column_half_converted_on_import_is_refused():
    with pytest.raises(TableError, match="thousands mark"):
        read_numbers([StoredNumber("736.081"), "5.030.053"])


def test_an_unknown_decimal_mark_is_refused(refusal):
    assert "--decimal point" in refusal("A,1\n", decimal=";")
