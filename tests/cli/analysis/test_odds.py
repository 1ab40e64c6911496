import csv
import io

import pytest

from lottery.cli.console import long_json, terminal
from lottery.wording import per_seat, percent, seats_text
from tests.analysis.problems import write_table
from tests.support import HOUSE


@pytest.fixture
def table(tmp_path):
    return write_table(tmp_path / "table.csv", [4, 29, 61, 106])


def test_the_house(lottery):
    ran = lottery("odds", HOUSE, "--seats", 435, "--min", 1, "--json")
    units = {unit["name"]: unit for unit in ran.json["units"]}
    assert (units["California"]["expected"], units["Wyoming"]["expected"]) == ("17097159024/329151131", "1")
    assert (units["California"]["lower_seats"], units["California"]["population"]) == (51, "39576757")
    assert ran.json["levels"]["small"] == ["Alaska", "Vermont", "Wyoming"]
    assert "50 units" in ran.err


def test_the_report_shows_the_reading_the_chances_and_the_rounds(lottery, table):
    out = " ".join(lottery("odds", table, "--seats", 20, "--min", 1).out.split())
    assert "4 units" in out
    assert "B 29 2.900 2.793 2 or 3 79.26% 10.38" in out
    assert "Small: 1 unit raised to the minimum: A." in out
    assert "Round 1: 19 seats for 3 units, at 0.969388 times each quota: a population of 10.32 per" in out
    assert "Pinned to the lower quota: C. Round 2: 13 seats for 2 units, at 0.962963" in out


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ([], "No bound binds"),
        (["--rule", "proportional"], "No draw can break"),
        (["--min", 1, "--rule", "remainders"], "0.625000 times the fractional part"),
        (["--min", 1, "--rule", "proportional"], "breaks some quota is 8.67% (exactly 17/196)"),
        (["--max", 7, "--rule", "proportional"], "Large: 1 unit cut to the maximum: D"),
        (["--min", 5, "--rule", "proportional"], "Pinned to the minimum: C"),
    ],
)
def test_each_rule_is_described(lottery, table, options, words):
    assert words in lottery("odds", table, "--seats", 20, *options).out


def test_the_risks_in_json(lottery, table):
    found = lottery("odds", table, "--seats", 20, "--min", 1, "--rule", "proportional", "--json").json
    assert found["quota_risks"] == [{"name": "C", "side": "below", "chance": "17/196"}]
    assert (found["quota_risk_bound"], found["quota_risk_bound_is_exact"]) == ("17/196", True)


def test_csv_keeps_a_formula_as_text(lottery, tmp_path):
    table = write_table(tmp_path / "t.csv", {"=1+1": 1, "B": 2, "C": 0})
    rows = list(csv.DictReader(io.StringIO(lottery("odds", table, "--seats", 2, "--csv").out)))
    assert [(row["name"], row["expected"], row["population_per_seat"]) for row in rows] == [
        ("'=1+1", "0.666666667", "1.500000000"),
        ("B", "1.333333333", "1.500000000"),
        ("C", "0.000000000", ""),
    ]
    assert "Odds for" in lottery("odds", table, "--seats", 2, "--csv", "odds.csv").out
    assert (tmp_path / "odds.csv").read_text().startswith("name,population,quota")


def test_refusals(lottery, table):
    assert "already one of" in lottery("odds", table, "--seats", 5, "--csv", table, status=2).err
    assert "--rule proportional" in lottery("odds", table, "--seats", 20, "--min", 2, status=2).err


@pytest.mark.parametrize("page", [1, 3, 4])
def test_long_output_comes_whole_in_pages(lottery, table, monkeypatch, page):
    whole = lottery("odds", table, "--seats", 20, "--json").json
    monkeypatch.setattr(long_json, "_PAGE_ROWS", page)
    monkeypatch.setattr(terminal, "_PAGE_ROWS", page)
    assert lottery("odds", table, "--seats", 20, "--json").json == whole
    assert lottery("odds", table, "--seats", 20).out.count(" or ") == 4


def test_rounding_never_makes_a_number_look_whole_certain_or_impossible():
    assert [seats_text(n, 10**6) for n in (9_999_700, 10**7, 10_000_001)] == ["9.999", "10.000", "10.001"]
    assert [percent(n, 10**6) for n in (0, 1, 999_999, 10**6)] == ["0%", "<0.01%", ">99.99%", "100%"]
    assert [per_seat(*pair) for pair in [(1, 3000), (10**7, 3), (0, 1), (1, 0)]] == ["0.0003333", "3,333,333", "0", "-"]
