from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from lottery import make_problem
from lottery.analysis.paradoxes import paradoxes
from lottery.apportion.divisors import DIVISOR_METHODS
from lottery.errors import LotteryError
from tests.analysis.problems import census, problem_of


def test_alabama_in_1880(shared):
    found = paradoxes(census(shared, "us_house_1880", 299, minimum=1), 300).methods
    assert found["hamilton"].alabama == [(299, ("Alabama", 8, 7))]
    assert not any(found[method].alabama for method in DIVISOR_METHODS)


def test_the_alabama_paradox_in_three_units():
    assert paradoxes(problem_of([6, 6, 2], 10), 11).methods["hamilton"].alabama == [(10, ("C", 2, 1))]


def test_the_population_paradox():
    found = paradoxes(problem_of([145, 340, 515], 10), against=problem_of([147, 338, 465], 10))
    assert found.methods["hamilton"].population == [
        (10, ("A", 2, 1), ("B", 3, 4), Fraction(147, 145), Fraction(338, 340))
    ]


def test_the_new_state_paradox():
    found = paradoxes(problem_of([1045, 8955], 100), against=problem_of([1045, 8955, 525], 100))
    assert found.new_units == ["C"]
    assert found.methods["hamilton"].new_state == [(100, 5, [("A", 10, 11), ("B", 90, 89)])]


SIZES = st.lists(st.integers(1, 30) | st.integers(1, 10**4), min_size=2, max_size=5)


@settings(max_examples=60)
@given(SIZES, SIZES, st.integers(5, 40), st.integers(0, 1))
def test_divisor_methods_have_no_paradox_and_always_find_room_for_new_units(earlier, later, seats, minimum):
    before, after = (problem_of(sizes, seats, minimum=minimum) for sizes in (earlier, later))
    found = paradoxes(before, seats + 3, against=after).methods
    for method in DIVISOR_METHODS:
        findings = found[method]
        assert (findings.alabama, findings.population, findings.new_state, findings.unsettled) == ([], [], [], [])


def test_ties_and_sizes_with_no_allocation_are_reported():
    found = paradoxes(problem_of([4, 4, 4], 1), 4).methods
    assert (found["hill"].skipped, found["hill"].tied) == ([1, 2], [4])
    assert (found["hamilton"].tied, found["hamilton"].alabama) == ([1, 2, 4], [])


@pytest.mark.parametrize(("up_to", "cause"), [(9, "upwards"), (10**12 + 1, "at most"), (10**9, "too long")])
def test_a_bad_range_is_refused(up_to, cause):
    with pytest.raises(LotteryError, match=cause):
        paradoxes(problem_of([1, 2], 10), up_to)


def test_a_range_whose_admissions_would_take_hours_is_refused_at_once():
    old, seats, minimum = {"a": 5, "b": 7, "c": 11}, 10**9, 24 * 10**7
    earlier, later = (make_problem(table, seats, minimum=minimum) for table in (old, old | {"new": 10**4}))
    with pytest.raises(LotteryError, match="300,001 house sizes would take too long"):
        paradoxes(earlier, seats + 300_000, against=later)
    assert paradoxes(earlier, seats + 1, against=later).new_units == ["new"]
