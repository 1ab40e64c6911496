from fractions import Fraction
from math import ceil, floor

from hypothesis import assume, given, settings
from hypothesis import strategies as st

from lottery.apportion.expected import expected_seats
from lottery.apportion.infeasible import Infeasible
from lottery.apportion.rounds import levels
from lottery.apportion.shares import quotas
from scripts.benchmarks.analysis import table_of_many_rounds
from tests.analysis.problems import bounded_problems, problem_of


def levels_of(problem):
    return levels(problem, quotas(problem), expected_seats(problem))


def is_feasible(problem):
    try:
        expected_seats(problem)
    except Infeasible:
        return False
    return True


def papers_rounds(problem):
    """Section 4 as written: return each round's factor and the units that it pins."""
    quota = list(quotas(problem))
    free = [index for index, unit in enumerate(problem.units) if quota[index] > unit.min]
    seats = problem.seats - sum(unit.min for index, unit in enumerate(problem.units) if index not in free)
    rounds = []
    while not rounds or rounds[-1][1]:
        factor = seats / sum(quota[unit] for unit in free)
        pinned = [unit for unit in free if factor * quota[unit] < floor(quota[unit])]
        rounds.append((factor, pinned))
        seats -= sum(floor(quota[unit]) for unit in pinned)
        free = [unit for unit in free if unit not in pinned]
    return rounds


@settings(max_examples=300)
@given(st.lists(st.integers(10, 120), min_size=2, max_size=9), st.lists(st.integers(1, 9), min_size=1, max_size=2))
def test_rounds_are_the_papers(others, small):
    populations = others + small
    problem = problem_of(populations, sum(populations) // 10, minimum=1)
    assume(is_feasible(problem))
    found = levels_of(problem)
    assert found.small == [unit for unit, quota in enumerate(quotas(problem)) if quota < 1]
    assert [(step.factor, step.pinned) for step in found.rounds] == papers_rounds(problem)


def test_a_table_built_for_many_rounds_takes_them():
    problem = table_of_many_rounds(200)
    rounds = levels_of(problem).rounds
    assert len(rounds) >= 25
    assert [(step.factor, step.pinned) for step in rounds] == papers_rounds(problem)


@settings(max_examples=500)
@given(bounded_problems(most_units=6, most_seats=30))
def test_the_levels_account_for_every_units_expected_seats(problem):
    assume(is_feasible(problem))
    found, quota, units = levels_of(problem), list(quotas(problem)), problem.units
    factor = found.rounds[-1].factor if found.rounds else 1
    rebuilt = [floor(q) + factor * (q % 1) if problem.rule == "remainders" else factor * q for q in quota]
    for unit in found.small:
        rebuilt[unit] = units[unit].min
    for unit in found.large:
        rebuilt[unit] = units[unit].max
    for unit in found.exact:
        rebuilt[unit] = quota[unit]
    for step in found.rounds:
        for unit in step.pinned:
            if problem.rule == "proportional":
                rebuilt[unit] = units[unit].max if step.factor > 1 else units[unit].min
            else:
                rebuilt[unit] = ceil(quota[unit]) if step.factor > 1 else floor(quota[unit])
    assert rebuilt == list(expected_seats(problem))


def test_nothing_is_listed_when_no_bound_binds():
    assert not any(levels_of(problem_of([10, 25, 65], 10, minimum=1)))


def test_a_maximum_raises_the_factor_and_pins_to_the_upper_quota():
    found = levels_of(problem_of([59, 29, 12], 10, maximum=5))
    assert found.large == [0]
    assert [(step.factor, step.pinned) for step in found.rounds] == [(Fraction(50, 41), [1]), (Fraction(5, 3), [])]
