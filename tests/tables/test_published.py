"""Files as their publishers saved them."""

import csv
from dataclasses import replace

import pytest

from lottery.protocol.kinds.seats.problem import make_problem
from lottery.tables import TableError, TableOptions, read_table

COUNTIES = TableOptions(["CTYNAME", "STNAME"], "POPESTIMATE2019", where=["SUMLEV=50"])


def test_clean_files_need_no_option(shared):
    paths = sorted((shared / "data/clean").glob("*.csv"))
    assert paths
    for path in paths:
        rows = csv.DictReader(path.read_text(encoding="utf-8").splitlines())
        table = read_table(path)
        assert [(unit.name, unit.population) for unit in table.units] == [(r["name"], r["population"]) for r in rows]
        assert not table.warnings


@pytest.mark.parametrize(
    ("published", "clean", "options"),
    [
        ("apportionment-2020-table-1.xlsx", "us_house_2020", None),
        ("apportionment-2000-table-1.xls", "us_house_2000", None),
        ("apportionment-1990-table-1.xls", "us_house_1990", None),
        ("state-pops-1880.csv", "us_house_1880", None),
        ("eu-parliament.txt", "eu_parliament_2024", TableOptions(population_column="2")),
        ("co-est2019-alldata.csv", "us_counties_2019", COUNTIES),
        ("co-est2019-alldata.csv", "us_counties_2019", replace(COUNTIES, where=(), drop_totals=True)),
    ],
)
def test_a_published_file_gives_the_problem_of_its_clean_copy(shared, published, clean, options):
    table = read_table(shared / "data/published" / published, options)
    expected = read_table(shared / f"data/clean/{clean}.csv")
    assert make_problem(table.units, 435) == make_problem(expected.units, 435)


def test_one_year_of_resident_populations(shared):
    options = TableOptions(where=["Year=2020", "Geography Type=State"])
    units = read_table(shared / "data/published/apportionment.csv", options).units
    assert (len(units), units[0].name, units[0].population) == (52, "Alabama", "5024279")


@pytest.mark.parametrize("name", ["eu-parliament.txt", "apportionment.csv", "co-est2019-alldata.csv"])
def test_ambiguous_files_are_refused_without_options(shared, name):
    with pytest.raises(TableError):
        read_table(shared / "data/published" / name)


@pytest.mark.parametrize(
    ("name", "column", "units", "total"),
    [
        ("nst-est2019-01.xlsx", "2019", 52, 331_433_217),
        ("1710000901-eng.csv", "Q4 2020", 13, 38_008_005),
        ("2017_gesamtergebnis.csv", "4", 299, 61_688_485),
    ],
)
def test_nations_and_regions_are_not_counted_twice(shared, name, column, units, total):
    with pytest.raises(TableError, match="of other rows"):
        read_table(shared / "data/published" / name, TableOptions(population_column=column))
    table = read_table(shared / "data/published" / name, TableOptions(population_column=column, drop_totals=True))
    assert (len(table.units), sum(int(unit.population) for unit in table.units), table.warnings) == (units, total, ())
