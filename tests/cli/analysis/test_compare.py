import csv
import io

from tests.analysis.problems import write_table


def test_json_holds_what_is_certain_and_the_tie(lottery, tmp_path):
    found = lottery("compare", write_table(tmp_path / "t.csv", [19, 19, 12]), "--seats", 4, "--json").json
    hamilton = found["methods"]["hamilton"]
    assert list(found["methods"]) == ["adams", "dean", "hill", "webster", "jefferson", "hamilton"]
    assert (hamilton["seats"], hamilton["tied"], hamilton["tied_seats"]) == ({"A": 1, "B": 1, "C": 1}, ["A", "B"], 1)
    assert found["units"][2] == {"name": "C", "population": "12", "quota": "24/25", "expected": "24/25"}


def test_the_report_marks_violations_and_gives_a_divisor(lottery, tmp_path):
    out = " ".join(lottery("compare", write_table(tmp_path / "t.csv", [88, 5, 4, 3]), "--seats", 10).out.split())
    assert "A 8.800 8.800 7* 7* 7* 9 10* 9" in out
    assert "Jefferson 8.1 1 -100.00%" in out


def test_a_method_that_cannot_apply_says_why_and_the_others_print(lottery, tmp_path):
    table = write_table(tmp_path / "t.csv", [4, 4, 4])
    out = lottery("compare", table, "--seats", 2).out
    assert "Hill gives a seat to every unit" in out
    assert "Webster: 3 units tie for 2 more seats: A; B; C." in out
    hill = lottery("compare", table, "--seats", 2, "--json").json["methods"]["hill"]
    assert hill["seats"] is None
    assert "takes 3 seats" in hill["reason"]


def test_it_prints_when_the_lotterys_rule_is_infeasible(lottery, tmp_path):
    table = write_table(tmp_path / "t.csv", [1, 1, 7])
    ran = lottery("compare", table, "--seats", 3, "--min", 1)
    assert "Hamilton" in ran.out
    assert "add up to 4" in ran.err
    found = lottery("compare", table, "--seats", 3, "--min", 1, "--json").json
    assert (found["units"][0]["expected"], found["methods"]["hill"]["violations"]) == (None, ["C"])
    assert "add up to 4" in found["lottery"]["reason"]
    assert "minimums add up" in lottery("compare", table, "--seats", 2, "--min", 1, status=2).err


def test_csv_does_not_hide_a_tie(lottery, tmp_path):
    ran = lottery("compare", write_table(tmp_path / "t.csv", [2, 1, 1]), "--seats", 2, "--csv")
    first = next(csv.DictReader(io.StringIO(ran.out)))
    assert (first["jefferson"], first["hill"], first["tied_in"], first["breaks_quota_in"]) == ("1", "", "jefferson", "")
    assert "Jefferson: 3 units tie" in ran.err
