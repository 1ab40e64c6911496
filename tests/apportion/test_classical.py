import csv
from fractions import Fraction
from itertools import combinations, product
from math import ceil, floor, inf

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from msgspec.structs import replace

from lottery.apportion import divisors
from lottery.apportion.classical import METHODS, Classical
from lottery.apportion.expected import expected_seats
from lottery.apportion.infeasible import Infeasible
from lottery.apportion.outcome import NotApplicable
from lottery.apportion.shares import quotas
from lottery.errors import LotteryError
from lottery.protocol.kinds.seats.problem import make_problem
from tests.analysis.problems import bounded_problems, census, problem_of

# The squares of the signposts in the paper's Table 2.
SQUARES = {
    "adams": lambda b: Fraction(b) ** 2,
    "dean": lambda b: (2 / (Fraction(1, b) + Fraction(1, b + 1))) ** 2 if b else Fraction(0),
    "hill": lambda b: Fraction(b * (b + 1)),
    "webster": lambda b: (b + Fraction(1, 2)) ** 2,
    "jefferson": lambda b: Fraction(b + 1) ** 2,
}


def allocations(problem):
    """Every way to share the seats within the bounds."""
    ranges = [
        range(unit.min, 1 + (unit.min if unit.population == "0" else problem.seats if unit.max is None else unit.max))
        for unit in problem.units
    ]
    return [(*first, last) for first in product(*ranges[:-1]) if (last := problem.seats - sum(first)) in ranges[-1]]


def squared_divisors(problem, method, seats):
    """Return the least and the most square of a divisor that rounds to these seats."""
    least, most = 0, inf
    for unit, held in zip(problem.units, seats, strict=True):
        if size := Fraction(unit.population) ** 2:
            if held != unit.max:
                least = max(least, size / signpost if (signpost := SQUARES[method](held)) else inf)
            if held != unit.min:
                most = min(most, size / signpost if (signpost := SQUARES[method](held - 1)) else inf)
    return least, most


def is_valid(problem, method, seats):
    least, most = squared_divisors(problem, method, seats)
    return least <= most and least != inf


def resolutions(outcome):
    return {
        tuple(seats + (unit in winners) for unit, seats in enumerate(outcome.seats))
        for winners in combinations(outcome.tied, outcome.tied_seats)
    }


def outcomes(problem, method):
    try:
        outcome = Classical(problem).apportion(method)
    except (Infeasible, NotApplicable):
        return set()
    assert 0 < outcome.tied_seats < len(outcome.tied) or (outcome.tied, outcome.tied_seats) == ([], 0)
    if method in SQUARES and not outcome.tied:
        least, most = squared_divisors(problem, method, outcome.seats)
        assert least < outcome.divisor**2 < most
    return resolutions(outcome)


@pytest.mark.parametrize(
    ("method", "populations", "seats", "certain", "tied", "tied_seats"),
    [
        ("hamilton", [19, 19, 12], 4, [1, 1, 1], [0, 1], 1),
        ("hill", [1, 6], 10, [1, 8], [0, 1], 1),
        ("webster", [4, 4, 4], 2, [0, 0, 0], [0, 1, 2], 2),
        ("adams", [4, 12], 5, [1, 3], [0, 1], 1),
        ("jefferson", [250, 0, 100], 3, [2, 0, 1], [], 0),
    ],
)
def test_hard_cases(method, populations, seats, certain, tied, tied_seats):
    assert Classical(problem_of(populations, seats)).apportion(method)[:3] == (certain, tied, tied_seats)


@settings(max_examples=300)
@given(bounded_problems(most_units=4, most_seats=9))
def test_divisor_methods_give_exactly_the_allocations_that_some_divisor_gives(problem):
    candidates = allocations(problem)
    for method in SQUARES:
        assert outcomes(problem, method) == {seats for seats in candidates if is_valid(problem, method, seats)}


@settings(max_examples=200)
@given(bounded_problems(most_units=4, most_seats=9))
def test_hamilton_gives_exactly_the_allocations_nearest_the_shares(problem):
    candidates = allocations(problem)
    if not candidates:
        assert not outcomes(problem, "hamilton")
        return
    try:
        shares = list(expected_seats(replace(problem, rule="remainders")))
    except Infeasible:
        shares = list(expected_seats(replace(problem, rule="proportional")))
    distance = {seats: sum((a - b) ** 2 for a, b in zip(seats, shares, strict=True)) for seats in candidates}
    nearest = min(distance.values())
    assert outcomes(problem, "hamilton") == {seats for seats in candidates if distance[seats] == nearest}


@given(st.lists(st.integers(1, 10**17), min_size=1, max_size=8), st.integers(8, 60) | st.integers(8, 10**12))
def test_jefferson_keeps_lower_quota_and_adams_upper_quota(populations, seats):
    problem = problem_of(populations, seats)
    classical, quota = Classical(problem), list(quotas(problem))
    assert all(held >= floor(q) for held, q in zip(classical.apportion("jefferson").seats, quota, strict=True))
    assert all(held <= ceil(q) for held, q in zip(classical.apportion("adams").most(), quota, strict=True))
    for method in SQUARES:
        assert all(sum(found) == seats and is_valid(problem, method, found) for found in outcomes(problem, method))


@pytest.mark.parametrize("method", SQUARES)
@pytest.mark.parametrize("sizes", [["7"] * 100, ["0.000000000000000001"] * 99 + ["999999999999999999"]])
@pytest.mark.parametrize("bounds", [{}, {"minimum": 10**9}, {"maximum": 2 * 10**10}])
def test_the_correction_is_under_one_seat_a_unit(monkeypatch, method, sizes, bounds):
    steps, correct = [], divisors._correct
    monkeypatch.setattr(divisors, "_correct", lambda *given: steps.append(given[1]) or correct(*given))
    problem = make_problem({f"u{index}": size for index, size in enumerate(sizes)}, 10**12 - 37, **bounds)
    outcome = Classical(problem).apportion(method)
    assert sum(outcome.seats) + outcome.tied_seats == problem.seats
    assert sum(steps) < len(sizes)


def test_populations_that_no_float_tells_apart_do_not_tie():
    classical = Classical(problem_of([10**18 - 2, 10**18 - 1], 3))
    assert {tuple(classical.apportion(method).seats) for method in METHODS} == {(1, 2)}


def test_a_method_that_cannot_apply_says_why():
    classical = Classical(problem_of([5, 3, 2], 2))
    with pytest.raises(NotApplicable, match="takes 3 seats, and the house has 2"):
        classical.apportion("hill")
    with pytest.raises(LotteryError, match="no method"):
        classical.apportion("dhondt")


@pytest.mark.parametrize(
    ("name", "seats", "method", "options"),
    [
        *((f"us_house_{year}", 435, "hill", {"minimum": 1}) for year in range(1940, 2021, 10)),
        ("us_house_1930", 435, "webster", {"minimum": 1}),
        ("us_house_1910", 433, "webster", {"minimum": 1}),
        ("us_house_1790", 105, "jefferson", {}),
        ("germany_bundestag_2021_laender", 598, "webster", {}),
        ("germany_bundestag_2021_cdu_lists", 152, "webster", {"min_column": "min_seats"}),
        ("austria_nationalrat_2019", 183, "jefferson", {}),
        ("israel_knesset_22", 120, "jefferson", {}),
    ],
)
def test_official_seats_reproduce(shared, name, seats, method, options):
    problem = census(shared, name, seats, **options)
    with (shared / "data" / "clean" / f"{name}.csv").open(encoding="utf-8") as stream:
        official = {row["name"]: int(row["official_seats"]) for row in csv.DictReader(stream)}
    found = Classical(problem).apportion(method).seats
    assert {unit.name: held for unit, held in zip(problem.units, found, strict=True)} == official
