"""Headers, titles, footnotes and the choice of columns."""

import pytest

from lottery.apportion.problem import Unit

BODY = "A,10\nB,25\nC,40\n"
UNITS = {"A": "10", "B": "25", "C": "40"}
HEADER = "name,population\n"


@pytest.mark.parametrize(
    "table",
    [
        BODY,
        "NAME,Population\n" + BODY,
        "Bundesland,Einwohner\n" + BODY,
        "Parti,Voix\n" + BODY,
        "Área,Población\n" + BODY,
        "State,Enrolled\n" + BODY,
        "State,2020\n" + BODY,
        ",population\n" + BODY,
        "# name,population\n" + BODY,
        "State,Resident\n,Population\n" + BODY,
        HEADER + ",-\n" + BODY,
        ",Resident\nState,Population\n" + BODY,
        "Land,Einwohner\nState,Population\n" + BODY,
        "Census\nPopulation by state, 2020\nSeats,435\n\n" + HEADER + BODY,
        "# from the census, 2020\n# a, b\n" + HEADER + "A,10\n# checked\nB,25\n#ok\nC,40\n",
        "# from the census, 2020\n" + BODY,
        "Census 2020\n\n" + BODY,
        "\n,,,\n,name,,population\n,A,,10\n,,,\n,B,,25\n,C,,40\n",
        ",name,size\n7,A,10\n3,B,25\n9,C,40\n",
        "1,A,10\n2,B,25\n3,C,40\n",
        "votes,party\n10,A\n25,B\n40,C\n",
        "id,state,code,seats,size\n4,A,x,1,10\n7,B,y,1,25\n9,C,z,2,40\n",
        "name,region,population density,population\nA,x,1,10\nB,y,1,25\nC,z,2,40\n",
        HEADER + BODY + "Source: Census Bureau, 2020\n",
        "Country,France\nYear,2020\n\n" + HEADER + BODY,
        HEADER + BODY + "Total,75\nCensus Bureau\n",
        HEADER + BODY + "\nSee the website for details\n",
        HEADER + BODY + "* Provisional figure\n",
        HEADER + BODY + "\nFigures are as of April 2020\nand were not revised.\n",
    ],
)
def test_layouts(populations, table):
    assert populations(table) == UNITS


def test_everything_left_out_is_named(read):
    table = read("Census\n" + HEADER + "# checked\n" + BODY + "Total,75\nNote: provisional\n")
    assert table.notices == (
        'Left out as a title: row 1 ("Census").',
        'Left out as a comment: row 3 ("# checked").',
        'Left out as a footnote: row 8 ("Note: provisional").',
        'Left out as the total of the other rows: row 7 ("Total, 75").',
    )
    assert table.reading == (
        "Read UTF-8 text separated by commas, with the header in row 2.",
        'Took names from column 1 ("name") and populations from column 2 ("population").',
        "Found 3 units with a total population of 75.",
    )


@pytest.mark.parametrize("cell", ["", ",", ",n/a", ",-5", ",?", ",twelve", ",12 votes", ",no votes", ",1O0"])
@pytest.mark.parametrize(
    "name",
    [
        "Wyoming",
        "Country Party",
        "People Party",
        "#1 Ward",
        "Washington D.C.",
        "United Kingdom of Great Britain and Northern Ireland",
    ],
)
def test_a_spoilt_first_or_last_unit_is_refused(refusal, populations, name, cell):
    for header in ("", HEADER):
        for body in (f"{name}{cell}\n{BODY}", f"{BODY}{name}{cell}\n", f"{BODY}\n{name}{cell}\n"):
            assert name in refusal(header + body)
            assert populations(header + body, exclude=[name]) == UNITS


@pytest.mark.parametrize(
    ("table", "cause"),
    [
        ("population,x,y\nA,,?\n", "could be a header"),
        ("Z,5\n" + HEADER + BODY, "above the header"),
        ("Fylki,2020\nA,10000000\nB,25000000\n", "a header or a title with a year"),
        (HEADER + BODY + "\nPrinted 3 March, 2021\n", "a footnote with a year"),
        ("State,2020\n" + BODY + "State,2020\nD,5\n", "repeats the header"),
        (HEADER + "A,10\nThe North\nB,25\n", 'the population of "The North" is missing'),
        (HEADER + "A,10\n# B,25\nC,40\n", "a comment or a unit"),
        (HEADER + "A,10\n,25\nC,40\n", "has no name"),
        (HEADER + ",25\nA,10\nC,40\n", "has no name"),
        ("name,population,seats\nA,,1\nB,,2\n", 'the population of "A" is missing'),
        ("name,population,area\nA,1%,1\nB,2%,2\n", '"1%", is not a number'),
        ("name,population,estimate\nA,1,2\n", "could each be the population"),
        ("name,number of seats\nA,1\nB,2\n", "no column is clearly the population"),
        ("name,population,votes\nA,1,2\n", 'column 2 ("population") and column 3 ("votes") could each be'),
        ("State,2010,2020\nA,1,2\n", "could each be the population"),
        ("State,Population,\n,2010,2020\nA,1,2\n", '("Population 2020") could each be'),
        ("A,10,1\nB,25,2\n", "--population-column"),
        ("A,x,1\nB,y,2\nC,5,3\n", "--population-column"),
        ("county,state,population\nA,X,1\n", "--name-column"),
    ],
)
def test_ambiguous_layouts(refusal, table, cause):
    assert cause in refusal(table)


def test_an_unknown_header_is_settled_by_naming_a_column(refusal, populations):
    assert '--population-column "bar"' in refusal("foo,bar\n" + BODY)
    assert populations("foo,bar\n" + BODY, population_column="BAR") == UNITS
    assert populations("foo,bar\n" + BODY, population_column="2") == UNITS
    assert populations("foo,2010,2020\nA,1,10\nB,2,25\nC,3,40\n", population_column="2020") == UNITS


def test_unused_numbers_are_pointed_out(read):
    assert read("party,voters,result\nA,5,3\n").notices == ('Did not use the numbers in column 3 ("result").',)


def test_a_header_that_could_be_a_unit_is_pointed_out(read):
    assert read("Land,2007\nA,1500\nB,900\n").warnings == ('Took row 1 ("Land, 2007") for the header, not for a unit.',)


def test_populations_that_look_like_years(populations):
    assert populations("A,2000\nB,1900\nC,3000\n") == {"A": "2000", "B": "1900", "C": "3000"}


@pytest.mark.parametrize("header", ["district,population", "id,votes"])
def test_numeric_names(populations, header):
    assert populations(f"{header}\n01,10\n02,25\n") == {"01": "10", "02": "25"}


def test_name_columns_are_joined_in_the_order_given(populations):
    table = "state,county,pop\nDE,Kent,1\nMI,Kent,2\n"
    assert populations(table, name_columns=["county", "1"]) == {"Kent, DE": "1", "Kent, MI": "2"}


@pytest.mark.parametrize("column", ["people", "0", "3"])
def test_an_absent_column_is_refused_with_the_choices(refusal, column):
    assert 'column 1 ("name") and column 2' in refusal(HEADER + BODY, population_column=column)


def test_bounds(read):
    assert read("name,Min,MAX,size\nA,1,,10\nB,,3.0,25\n").units == (Unit("A", "10", 1, None), Unit("B", "25", 0, 3))
    table = "name,population,min_seats\nA,10,2\n"
    assert (read(table).units[0].min, read(table, min_column="min_seats").units[0].min) == (0, 2)
    assert "--min-column 3" in read(table).notices[0]


@pytest.mark.parametrize(("bounds", "cause"), [("1.5,", "whole"), (",x", '"x"'), ("-1,", "negative"), ("3,2", "above")])
def test_bad_bounds(refusal, bounds, cause):
    assert cause in refusal(f"name,population,min,max\nA,10,{bounds}\n")


def test_groups(read, refusal):
    table = "state,region,population\nA,North,1\nB, South ,2\n"
    assert read(table, group_column="region").groups == {"A": "North", "B": "South"}
    assert 'the group of "C" is empty' in refusal(table + "C,,3\n", group_column="region")
