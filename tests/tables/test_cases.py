"""Small files, each modelled on a real one, and the hints that lead to their right readings."""

from pathlib import Path

import pytest

CASES = Path(__file__).parent / "cases"


def content(name):
    return next(CASES.glob(f"{name}.*")).read_bytes()


def size(table):
    return len(table.units), sum(int(unit.population) for unit in table.units)


@pytest.mark.parametrize(
    ("name", "told", "options", "expected"),
    [
        *((name, "--equal", {"equal": True}, (3, 3)) for name in ["phone", "zip", "application-number", "age"]),
        ("numbered-list", "--population-column", {"equal": True}, (5, 5)),
        ("ticket-number", "--equal", {"equal": True}, (4, 4)),
        ("bare-names", "--equal", {"equal": True}, (4, 4)),
        ("json-list-of-names", "--equal", {"equal": True}, (3, 3)),
        ("form-export", "--equal", {"equal": True}, (2, 2)),
        ("entrant-called-ward", "--equal", {"equal": True, "name_columns": ["firstName", "lastName"]}, (3, 3)),
        ("tickets-passed-over", '("Tickets") and column 3', {"population_column": "Tickets"}, (3, 7)),
        ("nation-and-regions", '"North, 450") and row 4', {"drop_totals": True}, (4, 1000)),
        ("nation-and-regions", "--keep-totals", {"keep_totals": True}, (7, 3000)),
        ("subtotals-by-name", "3 rows are sums", {"drop_totals": True}, (6, 1170)),
        ("unit-row-taken-for-header", '("Q4 2020") could', {"population_column": "Q4 2020"}, (3, 2_659_826)),
        ("repeated-entrant", "--add-repeats", {"add_repeats": True}, (2, 10)),
        ("header-with-ages", '("All ages")', {"name_columns": ["Name"], "population_column": "All ages"}, (3, 6600)),
        ("year-header-by-number", '("2019")', {"population_column": "3"}, (3, 29_117_762)),
        ("year-header-by-number", '("2019")', {"population_column": "2019"}, (3, 29_117_762)),
        ("arabic-digits", '--population-column "عدد السكان"', {"population_column": "2"}, (3, 5100)),
        ("hint-names-last-column", 'one of column 2 ("人口総数"), column 3', {"population_column": "2"}, (3, 6600)),
    ],
)
def test_a_refusal_leads_to_the_right_table(read, refusal, name, told, options, expected):
    assert told in refusal(content(name))
    assert size(read(content(name), **options)) == expected


@pytest.mark.parametrize(
    ("name", "options", "expected"),
    [
        ("split-header-below-total", {}, (4, 1000)),
        ("split-header-below-total", {"header_row": 4}, (4, 1000)),
        ("id-and-size", {"name_columns": ["id"]}, (3, 130)),
        ("title-with-footnote-marks", {}, (2, 1_682_471)),
        ("numbered-footnotes", {}, (2, 1_682_471)),
        ("marks-on-numbers", {}, (4, 100_354_554)),
        ("markdown-fence", {}, (2, 450)),
        ("place-called-somme", {}, (4, 3168)),
        ("nation-nearly-the-sum", {"exclude": ["Freedonia"]}, (4, 1000)),
    ],
)
def test_read_without_a_warning(read, name, options, expected):
    table = read(content(name), **options)
    assert (size(table), table.warnings) == (expected, ())


def test_what_is_told(read, refusal):
    assert 'row 2 ("Freedonia, 1002")' in read(content("nation-nearly-the-sum")).warnings[0]
    assert '"(1)" in row 2, "p" in row 3 and "[2]" in row 4' in read(content("marks-on-numbers")).notices[0]
    told = refusal(content("fraction-weights"))
    assert "scale all the weights" in told
    assert "--exclude" not in told
