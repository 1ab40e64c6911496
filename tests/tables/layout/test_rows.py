"""Totals, names, --where and --exclude."""

import pytest

HEADER = "name,population\n"
BODY = "A,10\nB,25\nC,40\n"
YEARS = "name,level,year,population\nA,050,2010,1\nA,050,2020,2\nB,050,2020,3\nNorth,040,2020,n/a\n"


@pytest.mark.parametrize(
    "label", ["Total", "TOTAL:", "Grand total", "Total votes¹", "Insgesamt", "Bavaria total", "All states", ""]
)
def test_a_total_that_adds_up_is_left_out(read, label):
    for body in (f"{label},75\n{BODY}", f"{BODY}{label},75\n"):
        table = read(HEADER + body)
        assert [unit.name for unit in table.units] == ["A", "B", "C"]
        assert "total of the other rows" in table.notices[0]


def test_totals_at_both_ends(populations):
    assert list(populations(f"{HEADER}Total,75\n{BODY}Total,75\n")) == ["A", "B", "C"]


def test_a_total_may_include_excluded_rows(populations):
    assert list(populations(f"{HEADER}{BODY}Total,75\n", exclude=["B"])) == ["A", "C"]


@pytest.mark.parametrize(
    ("body", "name", "cause"),
    [
        (BODY + "Total,76\n", "Total", "add up to 75"),
        ("Total,74\n" + BODY, "Total", "add up to 75"),
        ("A,10\nB,25\nSubtotal,35\nC,40\n", "Subtotal", "neither first nor last"),
        ("A,10\nB,25\nYhteensä,35\nC,40\n", "Yhteensä", "neither first nor last"),
        (BODY + "Total Bavaria,75\n", "Total Bavaria", "their total or a unit"),
    ],
)
def test_a_doubtful_total_is_refused_until_excluded(refusal, populations, body, name, cause):
    assert cause in refusal(HEADER + body)
    assert list(populations(HEADER + body, exclude=[name])) == ["A", "B", "C"]


@pytest.mark.parametrize(
    "name", ["Total Recall", "Totalia", "Sum 41", "Ensemble", "Razem", "NA", "null", "#MeToo", "State", "Note", "0"]
)
def test_real_units_stay_in(populations, name):
    for table in (f"{HEADER}{name},7\n{BODY}", f"{HEADER}{BODY}{name},7\n", f"{name},7\n{BODY}"):
        assert populations(table, population_column="2") == {"A": "10", "B": "25", "C": "40", name: "7"}


def test_a_unit_that_equals_the_sum_stays_in_with_a_warning(read):
    table = read(HEADER + BODY + "D,75\n")
    assert len(table.units) == 4
    assert "equals the sum of the others" in table.warnings[0]


@pytest.mark.parametrize(
    ("body", "cause"),
    [
        ("León,1\nB,2\n Leo\u0301n,3\n", 'row 4: the name "León" is also in row 2.'),
        ("A\x1b[2J,1\n", "U+001B"),
        ("A\tx,1\nB,2\n", "U+0009"),
        ("A\u202e,1\n", "U+202E"),
        ("Le\ufffdn,1\n", "wrong encoding"),
        ("\u200b,1\n", "no name"),
        ("#N/A,1\n", "formula's error"),
        ("x" * 201 + ",1\n", "limit is 200"),
        ("A,0\nB,0.0\n", "every population"),
    ],
)
def test_refused_units(refusal, body, cause):
    assert cause in refusal(HEADER + body)


def test_the_first_several_faults_come_at_once_in_order(refusal):
    lines = refusal(HEADER + "A,1\nA,2\n" + "".join(f"U{i},-1\n" for i in range(20))).splitlines()
    assert lines[:3] == [
        "the table has 21 faults; these are the first 8.",
        'row 3: the name "A" is also in row 2.',
        'row 4, column 2: the population of "U0", "-1", is negative.',
    ]


@pytest.mark.parametrize(
    ("name", "warning"),
    [
        ("KENT", "differ only by letter case"),
        ("Ke\u200bnt", "differ only by letter case or invisible"),
        ("LeÃ³n", "another encoding"),
        ('"New\nKent"', "line break"),
        ("<b>Essex</b>", "holds HTML"),
        ("#Essex", "not as a comment"),
    ],
)
def test_doubtful_names_are_kept_with_a_warning(read, name, warning):
    table = read(f"{HEADER}Kent,1\n{name},2\n")
    assert len(table.units) == 2
    assert warning in table.warnings[-1]


def test_adding_repeats_is_not_offered_across_years(refusal, populations):
    table = "name,year,population\nA,2010,1\nB,2010,5\nA,2020,2.5\nB,2020,3\n"
    assert "--where 2=VALUE" in refusal(table)
    assert "--add-repeats" not in refusal(table)
    assert populations(table, add_repeats=True) == {"A": "3.5", "B": "8"}


def test_where(read, populations):
    assert populations(YEARS, where=["level=50", "YEAR=2020"]) == {"A": "2", "B": "3"}
    assert populations(YEARS, where=["name=A", "name=B", "3=2020"]) == {"A": "2", "B": "3"}
    notices = read(YEARS, where=["year=2010"]).notices
    assert notices[-1] == 'Left out 3 rows where column 3 ("year") is not "2010".'


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"where": ["year=2021"]}, '--where can match "2010" and "2020"'),
        ({"where": ["year"]}, "COLUMN=VALUE"),
        ({"exclude": ["north"]}, 'matches no row: "north".\nthe table has "North"'),
        ({"exclude": ["A", "B", "North"]}, "no row of the table is left"),
    ],
)
def test_a_selection_that_misses_is_refused(refusal, options, cause):
    assert cause in refusal(YEARS, **options)
