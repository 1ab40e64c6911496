"""Check 2 for a ranking."""

import pytest

from lottery import make_ranking, make_receipts, open_ceremony, open_private, verify
from tests.support import opened

ROWS = {
    "Ann": {"sib": "yes", "area": "North", "home": "H1", "n": 2},
    "Ben": {"sib": "no", "area": "South", "home": "H1", "n": 1},
    "Cal": {"sib": "no", "area": "North", "home": "H2", "n": 1},
    "Dee": {"sib": "no", "area": "East", "home": "H3", "n": 1},
}
WEIGHTS = {"first": ["sib=yes"], "tickets_column": "n"}
RULES = {**WEIGHTS, "reserves": ["1:area=North"], "caps": ["1:home"]}
RENAMED = {
    name: {"sib": r["sib"], "n": r["n"], "ward": r["area"][0], "family": r["home"] * 2} for name, r in ROWS.items()
}


def edited(name, **cells):
    return {**ROWS, name: {**ROWS.get(name, ROWS["Dee"]), **cells}}


def second(announcement, **ground):
    return verify(announcement, **ground).checks[1]


CASES = [
    ({"inputs": ROWS, "places": 2, **RULES}, "pass", "same entrants"),
    ({"inputs": ROWS, **WEIGHTS}, "pass", "same entrants"),
    ({"inputs": RENAMED, **WEIGHTS, "reserves": ["1:ward=n"], "caps": ["1:family"]}, "pass", "same entrants"),
    ({"inputs": edited("Dee", area="West"), **RULES}, "pass", "same entrants"),
    ({"inputs": ROWS, "tickets_column": "n"}, "unproven", "tiers differ"),
    ({"inputs": ROWS, "first": ["sib=yes"]}, "unproven", "tickets differ"),
    ({"inputs": RENAMED, **WEIGHTS}, "unproven", "reserve"),
    ({"inputs": RENAMED, **WEIGHTS, "reserves": ["1:ward=N"]}, "unproven", "cap"),
    ({"inputs": edited("Ben", sib="yes"), **RULES}, "fail", '"Ben" has 2 here and 1 in yours'),
    ({"inputs": edited("Ann", n=1), **RULES}, "fail", "tickets of 1 entrant"),
    ({"inputs": edited("Dee", area="north")}, "fail", '"Dee"'),
    ({"inputs": edited("Dee", home="H2")}, "fail", '"Cal", "Dee"'),
    ({"inputs": edited("Ben", home="H9"), **RULES}, "fail", "No cap here"),
    ({"inputs": ROWS, "reserves": ["1:area=South"]}, "fail", "other entrants"),
    ({"inputs": edited("Eve"), **RULES}, "fail", "ntrant"),
    ({"inputs": list(ROWS)[:3]}, "fail", "has 4 entrants, and your list 3"),
    ({"inputs": [*list(ROWS)[:3], "Ann"]}, "fail", "twice"),
    ({"places": 3}, "fail", "you gave 3"),
    ({"seats": 2}, "fail", "draw of places"),
    ({"reserves": ["2:area=North"]}, "fail", "reserves hold 1"),
    ({"reserves": ["1:area=South"]}, "fail", "reserve"),
    ({"caps": ["1:area"]}, "fail", "cap"),
    ({"caps": ["1:home", "1:area"]}, "fail", "caps allow"),
    ({"first": ["sib=yes"]}, "unproven", "only with a list"),
]


@pytest.mark.parametrize("private", [False, True], ids=["plain", "coded"])
def test_each_difference_fails_and_what_is_not_settled_is_unproven(private, tmp_path):
    ranking, receipts = make_ranking(ROWS, 2, **RULES), tmp_path / "receipts.csv"
    announcement = open_private(ranking, event="e", receipts=receipts) if private else open_ceremony(ranking, event="e")
    for ground, status, words in CASES:
        check = second(announcement, **ground, receipts=receipts if private and "inputs" in ground else None)
        assert (check.status, words in check.detail) == (status, True), (ground, check.detail)
    assert second(announcement, places=2, reserves=["1:AREA=north"], caps=["1:home"]).status == "pass"
    assert second(announcement, private=True).status == ("pass" if private else "fail")


def test_a_private_list_is_opened_only_by_its_own_receipts(tmp_path):
    announcement = open_private(make_ranking(list(ROWS), 2), event="e", receipts=tmp_path / "receipts.csv")
    salts = dict(make_receipts(list(ROWS), "e").salts)
    assert second(announcement, receipts=salts).status == "pass"
    assert second(announcement, inputs=list(ROWS)).status == "unproven"
    assert second(announcement, inputs=list(ROWS), receipts={"Ann": salts["Ann"]}).status == "unproven"
    assert second(announcement, receipts=salts | {"Ann": salts["Ben"]}).status == "fail"
    assert second(announcement, receipts=make_receipts(list(ROWS), "other").salts).status == "fail"
    assert any("invented or repeated" in line for line in verify(announcement).assumes)


@pytest.mark.parametrize("ground", [{"caps": ["1:home"]}, {"private": True}, {"inputs": ["Ann"], "places": 1}])
def test_a_rankings_terms_fail_a_draw_of_seats(ground):
    assert second(opened(), **ground).status == "fail"
