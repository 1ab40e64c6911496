"""From a list and typed rules to a problem, and the problems that check 1 refuses."""

import copy
import json

import pandas
import pytest

from lottery import LotteryError, make_ranking, open_ceremony, verify
from lottery.protocol.kinds.ranking.codes import coded
from lottery.protocol.seeds.stream import Stream
from lottery.ranking.problem import Cap, Entrant, Reserve
from tests.support import ROOT

ROWS = {
    "Ann": {"sibling": "Yes", "area": "North", "home": "1 High St", "n": 2, "pet": "cat"},
    "Ben": {"sibling": " yes", "area": "north", "home": "1  high st", "n": "1.0"},
    "Cal": {"sibling": "no", "area": "North", "home": "", "n": 1},
    "Dee": {"area": "South", "home": "2 Low St", "n": 3},
}
RULES = {"tickets_column": "N", "first": ["sibling=YES"], "reserves": ["1", "1:Area = NORTH"], "caps": ["1:home"]}
VECTOR = json.loads((ROOT / "conformance" / "lottery-2.json").read_bytes())[3]["transcript"]


def test_alike_values_match_and_the_problem_holds_only_what_its_rules_need():
    problem = make_ranking(ROWS, 3, **RULES)
    assert (problem.columns, problem.caps) == (("area", "home"), (Cap("home", None, 1),))
    assert problem.reserves == (Reserve(None, None, 1), Reserve("area", "North", 1))
    assert problem.entrants == (
        Entrant("Ann", 1, 2, ("North", "1 high st")),
        Entrant("Ben", 1, 1, ("North", "1 high st")),
        Entrant("Cal", 2, 1, ("North", None)),
        Entrant("Dee", 2, 3, (None, "2 Low St")),
    )


def test_one_list_has_one_problem_whatever_its_shape_or_order():
    records = [{"name": name, **row} for name, row in ROWS.items()]
    shapes = ROWS, records, records[::-1], pandas.DataFrame(records), ROWS.items()
    assert len({make_ranking(shape, 3, **RULES) for shape in shapes}) == 1


def test_the_first_priority_that_fits_counts_and_a_blank_tier_comes_last():
    assert [e.tier for e in make_ranking(ROWS, 1, first=["area=South", "sibling=yes", "area=North"]).entrants] == [
        2,
        2,
        3,
        1,
    ]
    assert [e.tier for e in make_ranking({"A": {"t": 5}, "B": {}, "C": {"t": 2}}, 1, tier_column="t").entrants] == [
        5,
        6,
        2,
    ]


def test_coding_numbers_every_value_under_a_cap_on_each_even_one_that_a_rule_names():
    problem = make_ranking(ROWS, 3, reserves=["1:home=2 Low St"], caps=["1:home"])
    hidden = coded(problem, dict(zip(ROWS, "dbca", strict=True)))
    assert [(e.name, *e.values) for e in hidden.entrants] == [("a", "1"), ("b", "2"), ("c", None), ("d", "2")]
    assert hidden.reserves == (Reserve("home", "1", 1),)


@pytest.mark.parametrize(
    ("rows", "rules", "cause"),
    [
        (ROWS, {"first": ["sibling=ja"]}, 'nobody has "ja"'),
        (ROWS, {"reserves": ["1:area=East"]}, 'nobody has "East"'),
        (ROWS, {"caps": ["1:area=East"]}, 'nobody has "East"'),
        (ROWS, {"first": ["area=North", "sibling=yes"]}, "not in a better tier"),
        (ROWS, {"caps": ["1:street"]}, 'no column "street"'),
        (ROWS, {"caps": ["1:home", "2:Home"]}, "two caps"),
        (ROWS, {"caps": ["0:home"]}, "from 1 to"),
        (ROWS, {"caps": ["home"]}, "not N:COLUMN"),
        (ROWS, {"caps": ["1:home="]}, "not N:COLUMN"),
        (ROWS, {"reserves": ["1:area"]}, "not N:COLUMN=VALUE"),
        (ROWS, {"reserves": ["2", "2:area=North"]}, "hold 4 places"),
        (ROWS, {"first": ["sibling"]}, "not COLUMN=VALUE"),
        (ROWS, {"first": "sibling=yes"}, "must be"),
        (ROWS, {"first": ["sibling=yes"], "tier_column": "n"}, "not from both"),
        (ROWS, {"tickets_column": "pet"}, 'tickets of "Ann"'),
        ({"A": {"n": "1.000"}}, {"tickets_column": "n"}, "whole number"),
        ({"A": {"n": 10_001}}, {"tickets_column": "n"}, "1 to 10,000"),
        ({f"A{n}": {"n": 10_000} for n in range(2001)}, {"tickets_column": "n"}, "limit is 20,000,000"),
        ({"A": {"h": ""}}, {"caps": ["1:h"]}, "is empty"),
        ({"A": {"h": "1 12 Rd"}, "B": {"h": "11 2 Rd"}}, {"caps": ["1:h"]}, "only by spaces"),
        ({"A": {"d": "North East"}, "B": {"d": "northeast"}}, {"first": ["d=NorthEast"]}, "only by spaces"),
        ({"A": dict.fromkeys("abcdefghijklmnopq", 1)}, {"caps": [f"1:{c}" for c in "abcdefghijklmnopq"]}, "16 columns"),
        ({"Ann": 2}, {}, "never guessed"),
        (["Ann", " Ann"], {}, "appears twice"),
        ([], {}, "1 to 2,000,000 entrants"),
    ],
)
def test_a_rule_that_is_unclear_or_matches_nobody_is_refused(rows, rules, cause):
    with pytest.raises(LotteryError) as refusal:
        make_ranking(rows, 3, **rules)
    assert cause in f"{refusal.value} {refusal.value.hint}"


def test_a_ranking_needs_an_event():
    with pytest.raises(LotteryError, match="needs an event"):
        open_ceremony(make_ranking(["A"], 1))


def crowd(size, tickets):
    return [{"name": f"{n:05}", "tier": 1, "tickets": tickets, "values": [None, None]} for n in range(size)]


@pytest.mark.parametrize(
    ("path", "value", "cause"),
    [
        ("places", 0, "the places"),
        ("places", 2_000_001, "the places"),
        ("places", 1, "reserves hold"),
        ("names", "coded", "64 lower-case"),
        ("kind", "queue", "shape"),
        ("columns", ["household", "district"], "out of order"),
        ("reserves.0.value", None, "or neither"),
        ("reserves.0.column", "area", "not one of the columns"),
        ("reserves", [{"column": None, "value": None, "places": 1}] * 1001, "1,000 reserves"),
        ("caps", [{"column": "district", "value": str(n), "most": 1} for n in range(1001)], "1,000 caps"),
        ("caps.0.most", 0, "a cap must"),
        ("entrants", [], "entrants"),
        ("entrants", crowd(2001, 10_000), "20,000,000"),
        ("entrants.0.name", "A-01", "twice"),
        ("entrants.0.tier", 1001, "the tier"),
        ("entrants.0.tickets", 10**15, "the tickets"),
        ("entrants.0.tickets", True, "shape"),
        ("entrants.0.values", ["North"], "1 value for 2 columns"),
        ("entrants.0.values", ["", None], "is empty"),
    ],
)
def test_a_malformed_ranking_fails_check_1_before_any_ticket_is_computed(monkeypatch, path, value, cause):
    monkeypatch.setattr(Stream, "block", lambda *_: pytest.fail("a ticket was computed"))
    transcript = copy.deepcopy(VECTOR)
    *parents, last = ["problem", *(int(key) if key.isdigit() else key for key in path.split("."))]
    holder = transcript
    for key in parents:
        holder = holder[key]
    holder[last] = value
    first = verify(json.dumps(transcript).encode()).checks[0]
    assert (first.status, cause.lower() in first.detail.lower()) == ("fail", True), first.detail


@pytest.mark.parametrize(
    ("edit", "cause"),
    [
        (lambda ranking: ranking.reverse(), "rank 1 should be"),
        (lambda ranking: ranking[-1].update(stage=7), "not a place in stage 7"),
        (lambda ranking: ranking.pop(), "should list 14"),
    ],
)
def test_an_edited_result_fails_check_6(edit, cause):
    transcript = copy.deepcopy(VECTOR)
    edit(transcript["result"]["ranking"])
    sixth = verify(json.dumps(transcript).encode()).checks[5]
    assert (sixth.status, cause in sixth.detail) == ("fail", True), sixth.detail
