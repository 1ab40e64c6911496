from fractions import Fraction
from itertools import permutations
from math import ceil, floor, lcm

import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from lottery import Infeasible, Unit, make_problem, read_table
from lottery.apportion.expected import expected_seats
from lottery.apportion.problem import RULES
from lottery.apportion.rounding import round_systematically
from lottery.apportion.shares import quotas
from tests.support import HOUSE, ROLLS, drawn, opened


def problem_of(populations, seats, minima=None, maxima=None, rule="quota"):
    minima, maxima = minima or [0] * len(populations), maxima or [None] * len(populations)
    columns = enumerate(zip(populations, minima, maxima, strict=True))
    return make_problem([Unit(f"u{i:03}", str(p), low, high) for i, (p, low, high) in columns], seats, rule=rule)


@st.composite
def problems(draw, units=8, population=60, seats=30, rules=RULES, maxima=True):
    populations = draw(st.lists(st.integers(0, population), min_size=1, max_size=units).filter(any))
    lows = [draw(st.sampled_from([0, 0, 1, 1, 2])) for _ in populations]
    highs = [draw(st.none() | st.integers(0, seats)) if maxima else None for _ in populations]
    return problem_of(populations, draw(st.integers(1, seats)), lows, highs, draw(st.sampled_from(rules)))


def expected_or_none(problem):
    try:
        return list(expected_seats(problem))
    except Infeasible:
        return None


def section_4(problem):
    """The paper's iteration, word for word: small units first, then those that fall below their lower quota."""
    q, least = list(quotas(problem)), [unit.min for unit in problem.units]
    fixed = {i: least[i] for i in range(len(q)) if q[i] <= least[i]}
    while free := [i for i in range(len(q)) if i not in fixed]:
        gamma = (problem.seats - sum(fixed.values())) / sum(q[i] for i in free)
        short = [i for i in free if gamma * q[i] < floor(q[i])]
        if not short:
            return [fixed.get(i, gamma * q[i]) for i in range(len(q))]
        fixed |= {i: floor(q[i]) for i in short}
    return [fixed[i] for i in range(len(q))]


def by_definition(problem):
    """The protocol's table, solved by evaluating the sum at every corner."""
    lines = []
    for unit, q in zip(problem.units, quotas(problem), strict=True):
        low, high = unit.min, 10**6 if unit.max is None else unit.max
        if problem.rule != "proportional":
            low, high = max(low, floor(q)), min(high, ceil(q))
        lines.append((floor(q), q - floor(q), low, high) if problem.rule == "remainders" else (0, q, low, high))
    if any(low > high for *_, low, high in lines):
        return None

    def at(t):
        return [min(max(base + t * slope, low), high) for base, slope, low, high in lines]

    corners = sorted({0, *((edge - base) / slope for base, slope, *edges in lines if slope for edge in edges)})
    for before, after in zip([0, *corners], corners, strict=False):
        start, end = sum(at(before)), sum(at(after))
        if start == problem.seats:
            return at(before)
        if start < problem.seats <= end:
            return at(before + (after - before) * Fraction(problem.seats - start, end - start))
    return None


@settings(max_examples=600)
@given(problems(units=12, population=500, seats=60, rules=["quota"], maxima=False))
def test_the_quota_rule_is_section_4_and_is_feasible_exactly_under_section_2(problem):
    pairs = [(unit.min, q) for unit, q in zip(problem.units, quotas(problem), strict=True)]
    feasible = all(low <= ceil(q) for low, q in pairs) and sum(max(low, floor(q)) for low, q in pairs) <= problem.seats
    assert expected_or_none(problem) == (section_4(problem) if feasible else None)


@settings(max_examples=600)
@given(problems())
def test_every_rule_meets_its_definition(problem):
    wanted = by_definition(problem)
    assert expected_or_none(problem) == wanted
    if wanted:
        assert expected_seats(problem).denominator == lcm(*(Fraction(e).denominator for e in wanted))


@settings(max_examples=250)
@given(problems(units=4, population=12, seats=9))
def test_over_every_order_and_offset_the_mean_is_exact_and_the_limits_hold(problem):
    assume(expected_or_none(problem))
    expected, quota = expected_seats(problem), quotas(problem)
    cells = expected.denominator
    for order in permutations(range(len(problem.units))):
        outcomes = [round_systematically([expected.numerators[i] for i in order], cells, k) for k in range(cells)]
        assert {sum(outcome) for outcome in outcomes} == {problem.seats}
        for i, seats in zip(order, zip(*outcomes, strict=True), strict=True):
            unit = problem.units[i]
            assert Fraction(sum(seats), cells) == expected[i]
            assert unit.min <= min(seats) <= max(seats) <= (problem.seats if unit.max is None else unit.max)
            kept = expected[i] if problem.rule == "proportional" else quota[i]
            assert set(seats) <= {floor(kept), ceil(kept)}


def test_corners_too_close_for_a_float_are_ordered_exactly():
    big = 10**18 - 1
    problem = problem_of([big, big - 1, big - 2, 1], 300_001, [100_000] * 3 + [1], rule="proportional")
    assert list(expected_seats(problem)) == [100_000, 100_000, 100_000, 1]
    problem = problem_of([big - 2, big, big - 1, big // 3], 10, maxima=[3, 3, 3, None], rule="proportional")
    assert list(expected_seats(problem)) == by_definition(problem)


def test_proportional_keeps_the_minimum_that_the_papers_first_strategy_breaks():
    assert list(expected_seats(problem_of([13, 1, 3], 6, [1, 1, 1], rule="proportional"))) == [4, 1, 1]


def test_the_house_of_2020():
    problem = make_problem(read_table(HOUSE).units, 435, minimum=1)
    expected = dict(zip((unit.name for unit in problem.units), expected_seats(problem), strict=True))
    assert sum(int(unit.population) for unit in problem.units) == 331_108_434
    assert (expected["California"], expected["Wyoming"]) == (Fraction(17097159024, 329151131), 1)


@pytest.mark.parametrize(
    ("problem", "cause", "hint"),
    [
        (problem_of([1, 1, 7], 3, [1, 1, 1]), "add up to 4", "--rule proportional"),
        (problem_of([1, 9], 10, [2, 0]), "u000's quota is 1.000, so it may get at most 1 seat", "--rule proportional"),
        (problem_of([1, 9], 10, None, [None, 8]), "u001's quota is 9.000, so it must get at least 9", "--rule"),
        (problem_of([3, 3, 4], 5, None, [1, 1, None]), "add up to only 4", "--rule proportional"),
        (problem_of([1, 1], 3, [2, 2]), "minimums add up to 4", "no rule"),
        (problem_of([1, 1], 3, None, [1, 1]), "maximums add up to only 2", "no rule"),
        (problem_of([1, 0], 3, None, [1, 5], "proportional"), "a population of 0", "no rule"),
        (problem_of([1, 1], 3, [2, 0], [1, 5]), "u000's minimum, 2, is above its maximum, 1", "no rule"),
    ],
)
def test_an_infeasible_problem_names_its_fault(problem, cause, hint):
    with pytest.raises(Infeasible, match=cause) as refusal:
        expected_seats(problem)
    assert hint in refusal.value.hint


@pytest.mark.parametrize(
    ("file", "seats", "low", "high"), [("eu_parliament_2024", 720, 6, 96), ("brazil_chamber_2022", 513, 8, 70)]
)
def test_real_bounds_need_the_proportional_rule(shared, file, seats, low, high):
    units = make_problem(
        read_table(shared / "data" / "clean" / f"{file}.csv").units, 1, minimum=low, maximum=high
    ).units
    with pytest.raises(Infeasible):
        opened(None, seats, units)
    won = drawn(None, seats, units, ROLLS, rule="proportional").result.seats.values()
    assert (sum(won), min(won), max(won)) == (seats, low, high)
