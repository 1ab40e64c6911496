import pytest

from tests.analysis.problems import write_table


@pytest.fixture
def table(tmp_path):
    return write_table(tmp_path / "t.csv", [6, 6, 2])


def test_a_range_of_seats(lottery, table):
    out = " ".join(lottery("paradoxes", table, "--seats", "2..11").out.split())
    assert "Alabama 10 -> 11 C 2 -> 1" in out
    assert "Hill has no allocation at 2 seats." in out
    assert "Population needs --against" in out
    found = lottery("paradoxes", table, "--seats", "10..11", "--json").json
    assert found["methods"]["hamilton"]["alabama"] == [{"seats": 10, "name": "C", "before": 2, "after": 1}]


@pytest.mark.parametrize(
    ("before", "after", "seats", "kind", "words"),
    [
        (
            [145, 340, 515],
            [147, 338, 465],
            10,
            "population",
            "A 2 -> 1 (population +1.38%); B 3 -> 4 (population -0.59%)",
        ),
        ([1045, 8955], [1045, 8955, 525], 100, "new_state", "A 10 -> 11; B 90 -> 89"),
    ],
)
def test_two_tables(lottery, tmp_path, before, after, seats, kind, words):
    first, second = write_table(tmp_path / "a.csv", before), write_table(tmp_path / "b.csv", after)
    arguments = "paradoxes", first, "--seats", seats, "--against", second
    assert words in lottery(*arguments).out
    assert len(lottery(*arguments, "--json").json["methods"]["hamilton"][kind]) == 1


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        (["--seats", "many"], "not a range"),
        (["--seats", "9..3"], "upwards"),
        (["--seats", "0..3"], "from 1 to"),
        (["--seats", "5"], "nothing to compare"),
        (["--seats", "1..1000000000"], "too long"),
        (["--seats", "3..5", "--min", 2], "minimums add up to 6"),
    ],
)
def test_refusals(lottery, table, options, cause):
    assert cause in lottery("paradoxes", table, *options, status=2).err
