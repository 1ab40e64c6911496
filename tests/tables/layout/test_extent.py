"""--header-row, --rows and the publisher's own figures."""

import re

import pytest

TWO_TABLES = "State,Population\nA,10\nB,25\n\nTown,Residents\nX,7\n# Y,9\nZ,2020\nSee over\n"


def test_the_user_overrides_every_guess(populations):
    assert populations(TWO_TABLES, rows="2..3") == {"A": "10", "B": "25"}
    assert populations(TWO_TABLES, header_row=5, rows="5..8") == {"X": "7", "# Y": "9", "Z": "2020"}
    assert populations(TWO_TABLES, rows="3, 6..6") == {"B": "25", "X": "7"}
    assert populations("State,2020\nA,10\n", header_row=0) == {"State": "2020", "A": "10"}
    assert populations("7,5,9\nA,10,1\n", header_row=1, population_column="5") == {"A": "10"}
    assert list(populations("Name\nAda\n", header_row=0, equal=True)) == ["Name", "Ada"]


def test_a_header_that_the_user_names_is_looked_for(populations):
    table = "State,Population\n" + "about,the survey\n" * 120 + "Staður,Alls,0,1\nA,10,4,6\nB,25,3,22\n"
    assert populations(table, name_columns=["Staður"], population_column="Alls") == {"A": "10", "B": "25"}


def test_a_unit_is_never_taken_for_the_header_that_the_user_names(refusal):
    assert 'no column "A"' in refusal("A,10\nB,25\nC,40\n", name_columns=["A"])


@pytest.mark.parametrize(
    ("table", "which"),
    [
        ("Fylki,2020\nA,10000000\nB,25000000\n", 0),
        ("name,population\nA,10\nC,3\nB,25\n\nPrinted 3 March, 2021\n", 0),
        ("name,population\nA,10\nB,25\n\nSpecial value\n:,not available\n", 0),
        ("Cast,36\nname,population\nA,10\nB,25\n", 0),
        ("State,Area,Votes\nGEO,,\nA,1,10\nB,4,25\n\nSpecial value\n", 0),
        ("Z,2020\nA,10000000\nB,25000000\n", 1),
    ],
)
def test_the_rows_that_a_hint_offers_are_right(refusal, populations, table, which):
    flag, value = re.findall(r"--(rows|header-row) ([0-9]+(?:\.\.[0-9]+)?)", refusal(table))[which]
    found = populations(table, **({"rows": value} if flag == "rows" else {"header_row": int(value)}))
    assert list(found) == re.findall("^([A-Z]),", table, re.MULTILINE)


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        *(({"rows": rows}, "not a range") for rows in ["x", "..", "3..2", "0..2", "2..99", "2 3", ""]),
        ({"rows": "4"}, "holds no row"),
        ({"header_row": 4}, 'row 2: [1] "A"  [2] "10"'),
        ({"header_row": -1}, "nothing in row -1"),
        ({"header_row": 9}, "no units"),
        ({"rows": "2..3", "expect_units": 3}, "has 2 units, but --expect-units is 3"),
        ({"rows": "2..3", "expect_total": 30}, "adds up to 35, which is 5 more"),
        ({"rows": "2..3", "expect_total": "many"}, "is not a number"),
        ({"equal": True, "population_column": "2"}, "leave out one"),
    ],
)
def test_what_does_not_fit_is_refused(refusal, options, cause):
    assert cause in refusal(TWO_TABLES, **options)


@pytest.mark.parametrize("total", [1_234_567, "1,234,567", "1.234.567", "1 234 567"])
def test_the_publishers_figures_agree(read, total):
    assert "agrees" in read("name,votes\nA,1234000\nB,567\n", expect_total=total, expect_units=2).notices[-1]
