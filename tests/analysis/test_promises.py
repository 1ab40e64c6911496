"""What docs/method.md says that the lottery does and does not promise."""

from fractions import Fraction

from hypothesis import given, settings
from hypothesis import strategies as st

from lottery.analysis.odds import odds
from lottery.apportion.expected import expected_seats
from lottery.apportion.rounding import round_systematically
from tests.analysis.enumeration import chance, exact_law
from tests.analysis.problems import problem_of

POPULATIONS = st.lists(st.integers(1, 9), min_size=2, max_size=4)


def dominates(first, second, unit):
    """The unit is at least as likely under the first law as under the second to reach any number of seats."""
    levels = {seats[unit] for seats in (*first, *second)}
    tails = [[chance(law, lambda seats, k=k: seats[unit] >= k) for law in (first, second)] for k in levels]
    return all(ours >= theirs for ours, theirs in tails)


@settings(max_examples=50)
@given(POPULATIONS, st.integers(1, 12))
def test_without_bounds_a_larger_house_is_stochastically_better_for_every_unit(populations, seats):
    smaller, larger = (exact_law(problem_of(populations, size)) for size in (seats, seats + 1))
    assert all(dominates(larger, smaller, unit) for unit in range(len(populations)))


@settings(max_examples=50)
@given(POPULATIONS, st.integers(1, 12), st.data())
def test_without_bounds_seats_stochastically_follow_people_who_move(populations, seats, data):
    moved = data.draw(st.integers(1, populations[0]))
    before = exact_law(problem_of(populations, seats))
    after = exact_law(problem_of([populations[0] - moved, populations[1] + moved, *populations[2:]], seats))
    assert dominates(before, after, 0)
    assert dominates(after, before, 1)


def test_a_coalition_can_gain_votes_and_lose_its_certain_majority():
    laws = (exact_law(problem_of(votes, 3)) for votes in ([2, 2, 1, 1], [3, 2, 1, 1]))
    assert [chance(law, lambda seats: seats[0] + seats[1] >= 2) for law in laws] == [1, Fraction(20, 21)]


def test_one_draw_is_not_house_monotone_even_with_the_same_order_and_offset():
    draws = [round_systematically([seats * size for size in (4, 2, 4)], 10, 5) for seats in (3, 4)]
    assert draws == [[1, 1, 1], [2, 0, 2]]


def test_with_a_minimum_a_larger_house_can_lower_expected_seats():
    before, after = (list(expected_seats(problem_of([1, 3, 4, 4], seats, minimum=1))) for seats in (5, 6))
    assert (before[1], after[1]) == (Fraction(12, 11), 1)


def test_the_worked_example_of_the_three_rules():
    expected = {
        rule: [str(mean) for mean in odds(problem_of([4, 29, 61, 106], 20, minimum=1, rule=rule)).expected]
        for rule in ("quota", "proportional", "remainders")
    }
    assert expected == {
        "quota": ["1", "377/135", "6", "1378/135"],
        "proportional": ["1", "551/196", "1159/196", "1007/98"],
        "remainders": ["1", "41/16", "97/16", "83/8"],
    }


def test_the_worked_example_of_the_rounding():
    problem = problem_of([17, 12, 8], 10)
    assert [str(mean) for mean in expected_seats(problem)] == ["170/37", "120/37", "80/37"]
    assert round_systematically([170, 120, 80], 37, 2) == [4, 3, 3]
